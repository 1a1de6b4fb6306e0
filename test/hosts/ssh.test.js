import fc from 'fast-check';
import { quote } from 'shlex';
import { parseAddress } from '../../dist/hosts/transports/address.js';
import { hostileText } from '../support/arbitraries.js';
import { run } from '../support/sandbox.js';

test('any text is one word for the remote shell', () => {
  const words = fc.sample(hostileText, 200);
  expect(
    run(['sh', '-c', `printf '%s\\0' ${words.map(quote).join(' ')}`])
      .stdout.split('\0')
      .slice(0, -1),
  ).toEqual(words);
});

test('addresses', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(undefined, 'root', 'a.b@corp'),
      fc.constantFrom('host', 'a-b.example', '192.0.2.1', '::1', 'fe80::1%eth0'),
      fc.constantFrom(undefined, 22, 65_535),
      (user, host, port) => {
        const text = `${user ? `${user}@` : ''}${port && host.includes(':') ? `[${host}]` : host}${port ? `:${port}` : ''}`;
        expect(parseAddress(text)).toEqual({ user, host, port });
      },
    ),
  );
  for (const text of ['', '-oProxyCommand=x', 'a b', 'h:70000', '@h'])
    expect(() => parseAddress(text)).toThrow(/not of the form/);
});
