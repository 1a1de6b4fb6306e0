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

const text = hostileText.map((value) => `x${value}x`);
const time = fc.integer({ min: 1_700_000_000, max: 1_700_000_100 }).map((seconds) => seconds * 1000);
const leaf = fc.oneof(
  fc.record({
    kind: fc.constant('assert'),
    time,
    passed: fc.boolean(),
    message: text,
    command: text,
    file: text,
    line: fc.integer({ min: 1, max: 99 }),
    output: text,
  }),
  fc.record({ kind: fc.constant('message'), time, severity: text, text }),
  fc.record({
    kind: fc.constant('metric'),
    time,
    type: fc.constantFrom('low', 'high'),
    name: text,
    value: fc.integer(),
    tolerance: fc.constant(0.2),
  }),
  fc.record({ kind: fc.constant('file'), time, name: text }),
);
const phase = (depth) =>
  fc.record({
    kind: fc.constant('phase'),
    name: text,
    type: fc.constantFrom('FAIL', 'WARN'),
    result: fc.constantFrom('PASS', 'PASS', 'SKIP', 'ERROR'),
    start: fc.constant(1_700_000_000_000),
    end: time,
    entries: fc.array(depth ? fc.oneof(leaf, leaf, phase(depth - 1)) : leaf, { maxLength: 4 }),
  });

/** Journals full of hostile text, as a file in Burette's JSON. */
export const journalsAsJson = fc
  .array(
    fc.record({
      name: text,
      facts: fc.constant([]),
      start: time,
      end: fc.constant(1_700_000_200_000),
      zone: fc.constant({ name: 'CET', offset: 60 }),
      entries: fc.array(phase(1), { maxLength: 3 }),
    }),
    { minLength: 1, maxLength: 2 },
  )
  .map((journals) => Buffer.from(JSON.stringify({ format: 'burette-journals', version: 1, journals })));
