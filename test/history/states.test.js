import fc from 'fast-check';
import { measureOfDurations, worseningOf } from '../../dist/history/trends.js';
import { addNight, journalOf, randomOf } from '../support/history.js';
import { burette, path } from '../support/sandbox.js';

const judged = () => JSON.parse(burette(['history', 'h', '--to', 'json']).stdout);

/** Each test has a letter for each night, or a space if that lacks it. */
function addNights(tests, factsOf = (night) => ({ subject: `b${night}` })) {
  const nights = Math.max(...Object.values(tests).map(({ length }) => length));
  for (let night = 0; night < nights; night++) {
    const present = Object.entries(tests).filter(([, letters]) => letters.padStart(nights)[night] !== ' ');
    const facts = factsOf(night);
    addNight(
      path('h'),
      present.map(([name, letters]) => journalOf(name, letters.padStart(nights)[night], { night, facts })),
    );
  }
}

test('each test and each phase gets its state', () => {
  const expected = {
    '...........': ['passing', null],
    '..........F': ['newly-failing', 'b10'],
    '          F': ['newly-failing', 'b10'],
    '........FsF': ['newly-failing', 'b10'],
    '.......FFFF': ['failing', 'b7'],
    '.......F  F': ['failing', 'b7'],
    '........FF.': ['fixed', null],
    '.......FF..': ['passing', null],
    '.........Fs': ['skipped', null],
    '.........F ': ['missing', null],
    '..........r': ['flaky', null],
    '.......r.FF': ['flaky', 'b9'],
    'r..........': ['passing', null],
    '....F..F...': ['flaky', null],
    '....F.....F': ['newly-failing', 'b10'],
    'F.F.......F': ['newly-failing', 'b10'],
    '...s.s.s.s.': ['passing', null],
  };
  addNights(Object.fromEntries(Object.keys(expected).map((letters) => [letters, letters])));
  const { version, runs, tests } = judged();
  expect([version, runs.length, runs[0].name]).toEqual([1, 11, 'b0']);
  expect(Object.fromEntries(tests.map(({ name, state, since }) => [name, [state, since]]))).toEqual(expected);
  for (const { name, state, phases } of tests) expect([name, phases[0].state]).toEqual([name, state]);
  expect(tests.find(({ name }) => name === '.......F  F').results.slice(-5)).toEqual([
    'PASS',
    'FAIL',
    null,
    null,
    'FAIL',
  ]);
});

test('both results for one subject are flaky, and runs with no subject are named by their time', () => {
  addNights({ torn: '..F.', steady: '.FFF' }, (night) => (night > 1 ? { subject: 'same' } : {}));
  const { runs, tests } = judged();
  expect(tests.map(({ name, state, since }) => [name, state, since])).toEqual([
    ['steady', 'failing', '2026-01-02 02:00:00 UTC'],
    ['torn', 'flaky', null],
  ]);
  expect(runs.at(-1).name).toBe('same');
});

test('a streak whose failed assert changes is marked', () => {
  addNights({ hiding: 'C.AABB', same: 'B.AAAA' });
  expect(judged().tests.map(({ name, since, changedIn }) => [name, since, changedIn])).toEqual([
    ['hiding', 'b2', 'b4'],
    ['same', 'b2', undefined],
  ]);
  expect(burette(['history', 'h']).stdout).toContain('its failure changed in b4');
});

test('scenarios and architectures stay apart, but a test that reached no machine stays with its own', () => {
  const nights = [
    ['.', { scenario: 'fips', arch: 'x86_64' }],
    ['F', { arch: 's390x' }],
    ['.', { arch: 'x86_64' }],
    ['F', { arch: 's390x' }],
    ['F', { scenario: 'fips' }],
  ];
  nights.forEach(([letter, facts], night) => addNight(path('h'), [journalOf('t', letter, { night, facts })]));
  expect(judged().tests.map(({ scenario, arch, state }) => [scenario, arch, state])).toEqual([
    ['fips', 'x86_64', 'newly-failing'],
    [undefined, 's390x', 'failing'],
    [undefined, 'x86_64', 'passing'],
  ]);
  burette(['history', 'h', '--keep', '1']);
  expect(judged().runs).toHaveLength(3);
});

test('a test and a metric that have become worse are named, and one that got better is not', () => {
  [10, 11, 9, 10, 12, 25].forEach((value, night) => {
    addNight(path('h'), [
      journalOf('slow', '.', { night, duration: value * 1010 }),
      journalOf('hungry', '.', { night, metrics: { memory: value, better: -value } }),
    ]);
  });
  expect(judged().worse).toEqual([
    { name: 'hungry', metric: 'memory', now: 25, median: 10 },
    { name: 'slow', now: 25_250, median: 10_100 },
  ]);
});

describe('on generated series', () => {
  const normal = (random) => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const noises = {
    steady: (random) => 1 + 0.05 * normal(random),
    wide: (random) => 1 + 0.2 * normal(random),
    skewed: (random) => Math.exp(0.2 * normal(random)),
    spiky: (random) => (random() < 0.1 ? 3 : 1) + 0.05 * normal(random),
  };

  /** The share of 2,000 series of 31 durations that is named, if the last is `factor` times as long. */
  function shareNamed(noise, factor) {
    const random = randomOf(99);
    const isNamed = () => {
      const durations = Array.from({ length: 31 }, (_, run) => 60_000 * noise(random) * (run === 30 ? factor : 1));
      return worseningOf(durations, measureOfDurations(durations)) !== undefined;
    };
    return Array.from({ length: 2000 }, isNamed).filter(Boolean).length / 2000;
  }

  test.each(Object.keys(noises))('%s noise is named in under 1% of them', (name) => {
    expect(shareNamed(noises[name], 1)).toBeLessThan(0.01);
  });

  test.each([
    ['steady', 2],
    ['wide', 4],
    ['skewed', 4],
    ['spiky', 6],
  ])('with %s noise, %d times the duration is named in over 95%', (name, factor) => {
    expect(shareNamed(noises[name], factor)).toBeGreaterThan(0.95);
  });

  test('a step stays named for a while, and a second more in whole seconds never is', () => {
    const isNamed = (durations) => worseningOf(durations, measureOfDurations(durations)) !== undefined;
    expect(isNamed([...Array(20).fill(5100), ...Array(5).fill(9100)])).toBe(true);
    expect([isNamed([0, 0, 0, 0, 0, 1000]), isNamed([10, 12, 11, 10, 90])]).toEqual([false, false]);
  });

  test('a value that is no worse than the median is never named', () => {
    fc.assert(
      fc.property(fc.array(fc.integer(), { minLength: 1, maxLength: 30 }), (values) => {
        expect(worseningOf([...values, Math.min(...values)], { type: 'low', tolerance: 0, floor: 0 })).toBeUndefined();
        expect(worseningOf([...values, Math.max(...values)], { type: 'high', tolerance: 0, floor: 0 })).toBeUndefined();
      }),
    );
  });
});
