// The readings as the manual words them, one millisecond at a time, and random streams to try them on.
import fc from 'fast-check';
import * as lib from '../src/index.js';

const isMissing = (value) => value === null || value === undefined || Number.isNaN(value);
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const instantsOf = ({ start, end }, until, unit) =>
  Array.from({ length: Math.max(Math.min(end, until) - start, 0) / unit }, (_, n) => start + n * unit);

function valuesInForce(sorted, window, maxGap, until, unit) {
  return instantsOf(window, until, unit).flatMap((time) => {
    const last = sorted.findLast(({ at }) => at <= time);
    return last && time - last.at < maxGap && !isMissing(last.value) ? [last.value] : [];
  });
}

/** Each step that counts, with its size. */
export function stepsOf(sorted, maxGap) {
  const known = sorted.filter(({ value }) => !isMissing(value));
  return known.slice(1).flatMap(({ at: to, value: after }, index) => {
    const { at: from, value: before } = known[index];
    const size = before - after > Math.abs(before) / 10 ? after : after - before;
    return to - from > maxGap ? [] : [{ from, to, size }];
  });
}

const sharesOf = (sorted, window, maxGap, unit) =>
  stepsOf(sorted, maxGap).flatMap(({ from, to, size }) =>
    from === to
      ? [size].filter(() => window.start <= to && to < window.end)
      : instantsOf(window, to, unit).flatMap((time) => (time >= from ? [(size * unit) / (to - from)] : [])),
  );

const valueOf = ({ value }) => value;

/** Each part: how to build it, and what reaches a window and what that comes to. */
const PARTS = {
  mean: {
    build: (maxGap) => lib.timeWeightedMeanOf(valueOf, { maxGap }),
    reaching: valuesInForce,
    result: (values) => sum(values) / values.length,
  },
  integral: {
    build: (maxGap, unit) => lib.integralOf(valueOf, { maxGap, per: 2 * unit }),
    reaching: valuesInForce,
    result: (values) => sum(values) / 2,
  },
  increase: {
    build: (maxGap) => lib.increaseOf(valueOf, { maxGap }),
    reaching: (sorted, window, maxGap, _until, unit) => sharesOf(sorted, window, maxGap, unit),
    result: (shares) => (shares.length ? sum(shares) : NaN),
  },
};

const QUARTER = 15 * 60_000;
const BEFORE_CLOCKS_GO_BACK = Date.parse('2024-10-26T22:00Z');

/** Times are multiples of `unit` from `origin`, which keeps a recount of hours as short as one of milliseconds. */
const WINDOWS = {
  'tumbling(5)': { build: () => lib.tumbling(5) },
  'tumbling(1)': { build: () => lib.tumbling(1) },
  'sliding(10, 4)': { build: () => lib.sliding(10, 4) },
  'sliding(3, 7)': { build: () => lib.sliding(3, 7) },
  'local hours': {
    build: () => lib.calendar('hour', { timeZone: 'Europe/Berlin' }),
    unit: QUARTER,
    origin: BEFORE_CLOCKS_GO_BACK,
  },
  'two local hours': {
    build: () => lib.calendar('hour', { timeZone: 'Europe/Berlin', every: 2 }),
    unit: QUARTER,
    origin: BEFORE_CLOCKS_GO_BACK,
  },
};

const gap = fc.integer({ min: 1, max: 25 });

/** `delay` is how far behind its turn a reading arrives. */
export const scenarios = fc.record({
  window: fc.constantFrom(...Object.keys(WINDOWS)),
  gaps: fc.record({ mean: gap, integral: gap, increase: gap }),
  shape: fc.constantFrom('mean', 'integral', 'increase', 'combined', 'combined with a fold'),
  readings: fc.array(
    fc.record({
      key: fc.constantFrom('a', 'b'),
      at: fc.oneof(fc.nat(12), fc.nat(60)),
      value: fc.oneof({ weight: 5, arbitrary: fc.integer({ min: -5, max: 40 }) }, fc.constantFrom(null, NaN)),
      delay: fc.nat(6),
    }),
    { minLength: 1, maxLength: 25, size: 'max' },
  ),
});

const windowsCache = new Map();

/** What a scenario runs, and what it must give. */
export function setUp({ window: name, gaps, shape, readings: given }) {
  const { build, unit = 1, origin = 0 } = WINDOWS[name];
  const window = build();
  const readings = given.map((each, id) => ({ ...each, id, at: origin + each.at * unit, delay: each.delay * unit }));
  if (!windowsCache.has(name)) {
    const all = Array.from({ length: 220 }, (_, n) => window.assign(null, origin + (n - 60) * unit)).flat();
    windowsCache.set(name, [...new Map(all.map((each) => [each.end, each])).values()]);
  }

  const names = shape in PARTS ? [shape] : Object.keys(PARTS);
  const built = Object.fromEntries(names.map((part) => [part, PARTS[part].build(gaps[part] * unit, unit)]));
  const total = shape === 'combined' ? lib.sumOf(({ id }) => id) : lib.folding(0, (sofar, { id }) => sofar + id);
  const aggregate =
    built[shape] ??
    lib.combine({
      total,
      mean: built.mean,
      inner: lib.combine({ increase: built.increase, integral: built.integral }),
    });

  /** The count and value of a key's window, or nothing if it has no pane. Ties keep the order of `all`. */
  function recount(all, key, span, until) {
    const sorted = all.filter((each) => each.key === key).sort((a, b) => a.at - b.at);
    const inside = sorted.filter(({ at }) => span.start <= at && at < span.end);
    const reaching = names.map((part) => PARTS[part].reaching(sorted, span, gaps[part] * unit, until, unit));
    if (!inside.length && !reaching.flat().length) return undefined;
    const results = Object.fromEntries(names.map((part, at) => [part, PARTS[part].result(reaching[at])]));
    const { mean, ...inner } = results;
    return { count: inside.length, value: results[shape] ?? { total: sum(inside.map(({ id }) => id)), mean, inner } };
  }

  return { window, windows: windowsCache.get(name), aggregate, readings, unit, origin, recount };
}

/** Rounds every number in it, since the order of a sum moves its last digits. */
export function rounded(value) {
  if (typeof value === 'number') return Number.isInteger(value) ? value + 0 : Math.round(value * 1e6 + 0.123) / 1e6 + 0;
  if (typeof value !== 'object' || value === null) return value;
  return Array.isArray(value)
    ? value.map(rounded)
    : Object.fromEntries(Object.entries(value).map(([name, each]) => [name, rounded(each)]));
}
