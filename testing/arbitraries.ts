import fc from 'fast-check';
import * as lib from '../src/index.js';
import { clock, element, flush, watermark } from './machine.js';

/** Seeded, so that a failure comes back on every run. FUZZ=n tries n times as many cases from a new seed. */
export const runs = (numRuns) =>
  process.env.FUZZ
    ? { numRuns: numRuns * Number(process.env.FUZZ) }
    : {
        numRuns: process.env.MUTATING ? Math.ceil(numRuns / 5) : numRuns,
        seed: 20261220,
        endOnFailure: Boolean(process.env.MUTATING),
      };

const between = (min, max) => fc.integer({ min, max });

/** Parts are described as [function name, ...arguments], so that a failure prints something readable. */
export function build(description) {
  if (Array.isArray(description)) return { ...lib, ...customParts }[description[0]](...description.slice(1).map(build));
  if (typeof description !== 'object' || description === null) return description;
  return Object.fromEntries(Object.entries(description).map(([name, value]) => [name, build(value)]));
}

const part = (name, ...args) =>
  fc.tuple(fc.constant(name), ...args.map((arg) => (arg instanceof fc.Arbitrary ? arg : fc.constant(arg))));

const valueOf = ({ value }) => value;
const isHigh = ({ value }) => value > 7;
const distance = (a, b) => Math.abs(a.value - b.value);

const customParts = {
  /** Sets a timer for every element, and deletes none. */
  echo: (delay) => ({
    initial: 0,
    onElement: (_state, _element, { timeDomain, timestamp }) => ({
      timers: [
        (timeDomain === 'event' ? lib.registerEventTimeTimer : lib.registerProcessingTimeTimer)(timestamp + delay),
      ],
    }),
    onEventTime: () => 'FIRE',
    onProcessingTime: () => 'FIRE',
    onMerge: () => ({}),
  }),
  /** Two windows of different lengths, the longer one first. */
  nested: (size) => ({
    assign: (_element, time) => [2 * size, size].map((length) => lib.tumbling(length).assign(null, time)[0]),
  }),
};

export const slidingWindows = part('sliding', between(2, 14), between(1, 7), fc.record({ offset: between(-3, 3) }));

export const windows = fc.oneof(
  part('tumbling', between(2, 12)),
  slidingWindows,
  part('session', between(1, 7)),
  // Long enough for check-ups to be coarser than a millisecond.
  part('session', between(17, 70)),
  part('session', ({ value }) => value + 1),
  part('globalWindow'),
  part('nested', between(2, 6)),
);

export function triggers(timeDomain) {
  const leaves = [
    part('countTrigger', between(1, 4)),
    part('neverTrigger'),
    part('processingTimeTrigger'),
    part('elementTrigger', isHigh),
    part('closeOn', isHigh),
    part('deltaTrigger', between(1, 5), distance),
    part('delayTrigger', between(1, 12), fc.record({ after: fc.constantFrom('first', 'last') })),
    part('countOrTimeoutTrigger', between(1, 4), between(1, 12)),
    part('continuousProcessingTimeTrigger', between(2, 9)),
    part('echo', between(0, 6)),
    ...(timeDomain === 'event' ? [part('eventTimeTrigger'), part('continuousEventTimeTrigger', between(2, 6))] : []),
  ];
  const tree = (depth) => {
    if (!depth) return fc.oneof(...leaves);
    const child = tree(depth - 1);
    return fc.oneof(
      child,
      part('anyOf', child, child),
      part('allOf', child, child),
      part('purgingTrigger', child),
      part('earlyAndLate', fc.record({ early: child, late: child }, { requiredKeys: [] })),
      part(
        'processingTimeoutTrigger',
        child,
        between(1, 12),
        fc.record({ resetOnElement: fc.boolean(), clearOnTimeout: fc.boolean() }),
      ),
    );
  };
  return fc.oneof(tree(0), tree(1), tree(3));
}

const when = fc.record({ when: fc.constantFrom('before', 'after', 'both') });

const evictors = fc.oneof(
  part('countEvictor', between(1, 3), when),
  part('timeEvictor', between(1, 6), when),
  part('deltaEvictor', between(1, 5), distance, when),
);

export const aggregates = fc.oneof(
  // Tenths round differently when they are summed in another order.
  part('sumOf', ({ value }) => value / 10),
  part('combine', { distinct: ['countDistinctOf', valueOf], first: ['firstOf', valueOf], last: ['lastOf', valueOf] }),
  part('folding', '', (text, { id }) => `${text} ${id}`),
  part('reducing', (a, b) => ({ ...a, value: a.value + b.value })),
);

const watermarks = fc.oneof(
  part('manualWatermarks'),
  part('boundedOutOfOrderness', between(0, 6)),
  part(
    'boundedOutOfOrderness',
    between(0, 6),
    fc.record(
      { idleAfter: between(1, 15), partition: fc.constant(({ value }) => value % 3), maxAhead: between(20, 60) },
      { requiredKeys: [] },
    ),
  ),
);

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

/** Descriptions of machine options, on either clock. `fixed` gives arbitraries to use instead. */
export const machines = (fixed = () => ({})) =>
  fc.oneof(
    ...['event', 'event', 'processing'].map((timeDomain) =>
      fc.record({
        timeDomain: fc.constant(timeDomain),
        window: windows,
        trigger: maybe(triggers(timeDomain)),
        evictor: fc.oneof(fc.constant(undefined), maybe(evictors)),
        aggregate: maybe(aggregates),
        flushOnClose: fc.constantFrom(false, false, true, 'always'),
        ...(timeDomain === 'event' && { watermark: watermarks, allowedLateness: fc.constantFrom(0, 1, 4, 12) }),
        ...fixed(timeDomain),
      }),
    ),
  );

export const optionsOf = (description) => ({
  ...build(description),
  key: ({ key }) => key,
  ...(description.timeDomain === 'event' && { timestamp: ({ at }) => at }),
});

/** Out-of-order elements, with moves of both clocks and flushes between them. It has no `end`. */
export const eventLists = fc
  .array(
    fc.record({
      kind: fc.constantFrom(...'eeeeeeeeeewwccf'),
      pause: fc.constantFrom(0, 0, 1, 2, 3, 5, 20),
      behind: fc.oneof(fc.constant(0), between(0, 15)),
      key: fc.constantFrom('a', 'a', 'b', 1),
      value: between(0, 9),
    }),
    { maxLength: 40, size: 'max' },
  )
  .map((drafts) => {
    let now = 0;
    return drafts.flatMap(({ kind, pause, behind, key, value }, id) => {
      now += pause;
      if (kind === 'e') return [element({ id, key, value, at: now - behind }, now)];
      return [clock(now), ...({ w: [watermark(now - behind)], f: [flush] }[kind] ?? [])];
    });
  });
