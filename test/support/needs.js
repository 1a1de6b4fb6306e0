import { spawnSync } from 'node:child_process';

const probes = {
  root: '[ "$(id -u)" = 0 ]',
  namespaces: '[ "$(id -u)" = 0 ] && unshare --mount --net --pid --fork true',
  debian: '[ -s /var/lib/dpkg/status ]',
};

/** `test`, if the machine has these tools. Otherwise the test is skipped and names them, or in CI, fails. */
export function needs(...tools) {
  const missing = tools
    .filter((tool) => spawnSync('sh', ['-c', probes[tool] ?? `command -v ${tool}`]).status !== 0)
    .join(', ');
  if (!missing) return test;
  const standIn = (name) => {
    if (process.env.CI) {
      test(name, () => {
        throw new Error(`missing: ${missing}`);
      });
    } else {
      process.stderr.write(`skipped for lack of ${missing}: ${name}\n`);
      test.skip(`${name} (needs ${missing})`, () => {});
    }
  };
  return Object.assign(standIn, { each: () => standIn });
}

/** A command prefix for a mount namespace that nothing else sees. */
export const privateMounts = ['unshare', '--mount', '--propagation', 'private'];
export const asNobody = ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups'];
