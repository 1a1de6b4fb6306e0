import fc from 'fast-check';

// prettier-ignore
const traps = [
  '%', '%0A', '%25', '\t', '\n', '\r', '\x1e', '\x01', '\x7f', '\\', '\\n', '\\c', '&', '&amp;', '&#10;', '&foo;', '<', ']]>', '"', "'",
  '\x1b[31m', '\x1b', '$(touch pwned)', '`touch pwned`', '*', '-n', '--', ' ', 'ž', '😀', '\ufffe', 'PASS', 'FAIL', '#', '</script>', '%s',
];

/** Text that is hard on quoting and escaping. It has no NUL, which bash cannot hold. */
export const hostileText = fc
  .array(fc.oneof(fc.constantFrom(...traps), fc.string({ maxLength: 6 })), { maxLength: 6 })
  .map((parts) => parts.join(''));

/** The same with bytes that are not UTF-8, and now and then long enough to be split. */
export const hostileBytes = fc
  .tuple(
    fc.array(
      fc.oneof(
        hostileText.map((text) => Buffer.from(text)),
        fc.uint8Array({ min: 1, maxLength: 4 }),
      ),
      { maxLength: 3 },
    ),
    fc.constantFrom(1, 1, 1, 1, 40, 400),
  )
  .map(([parts, times]) => Buffer.concat(Array(times).fill(parts).flat()));

/** Bytes or text as a bash word. */
export const word = (value) => `$'${Buffer.from(value).toString('hex').replace(/../g, '\\x$&')}'`;
