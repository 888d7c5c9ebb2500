import fc from 'fast-check';
import { Subject } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { runs } from '../../testing/arbitraries.js';
import { arrivals, elementsOf, foldWithRestarts, timingOf } from '../../testing/arrivals.js';
import { recountAlerts, recountMatches, recountProcess, recountSort } from '../../testing/keyed-recounts.js';
import { element, end, fold, key, watermark } from '../../testing/machine.js';
import { record } from '../../testing/subscription.js';

const between = (min, max) => fc.integer({ min, max });
const optional = (fields) => fc.record(fields, { requiredKeys: [] });
const named = (choices) => fc.constantFrom(...Object.keys(choices));

const TIES = {
  arrival: undefined,
  number: ({ value }) => -value,
  bigint: ({ id }) => BigInt(id),
  text: ({ id }) => `e${id}`,
};

const TESTS = {
  low: ({ value }) => value < 4,
  high: ({ value }) => value > 5,
  even: ({ value }) => value % 2 === 0,
  nine: ({ value }) => value === 9,
  any: () => true,
  rising: ({ value }, soFar = []) => soFar.every((each) => each.value < value),
};
const plainTests = fc.constantFrom('low', 'high', 'even', 'any');
const OUTCOMES = ['advanced', 'matched', 'timedOut', 'cancelled', 'superseded', 'unfinished'];

/** Sums a key's values. Its deadline may be due already, comes back a few times, and forgets the key at last. */
const summing = ({ wait = 3, repeats = 0 }) => ({
  onElement: (state, { id, value }, { time }) =>
    value === 9
      ? { state: undefined, emit: [`reset by ${id}`, `from ${state?.sum}`] }
      : { state: { sum: (state?.sum ?? 0) + value, due: value ? time + wait + value : undefined, left: repeats } },
  deadline: ({ due }) => due,
  onDeadline: ({ sum, due, left }, { key, time }) => ({
    state: left ? { sum, due: due + 3, left: left - 1 } : undefined,
    emit: [`${key} has ${sum} at ${time}`],
  }),
  onEnd: ({ sum }) => ({ emit: [`ends with ${sum}`] }),
});

const KINDS = {
  process: {
    drafts: optional({ wait: between(-8, 8), repeats: between(0, 3) }),
    optionsOf: summing,
    parts: [lib.createProcessMachine, lib.processByEventTime, recountProcess],
  },
  alert: {
    drafts: fc.tuple(plainTests, optional({ until: plainTests, for: between(0, 8), maxGap: between(1, 10) })),
    optionsOf: ([when, { until, ...times }]) => ({ when: TESTS[when], until: TESTS[until], ...times }),
    parts: [lib.createAlertMachine, lib.alertByEventTime, recountAlerts],
  },
  ...Object.fromEntries(
    ['overlap', 'race', 'ignore', 'restart'].map((again) => [
      `match, with again: '${again}'`,
      {
        drafts: fc.record({
          steps: fc.array(named(TESTS), { minLength: 2, maxLength: 4 }),
          within: between(1, 24),
          unless: fc.option(named(TESTS), { freq: 2 }),
          outcomes: fc.oneof(fc.constant(OUTCOMES), fc.constantFrom(OUTCOMES, undefined, ['timedOut', 'unfinished'])),
        }),
        optionsOf: ({ steps, unless, ...rest }) => ({
          ...rest,
          again,
          steps: steps.map((name) => TESTS[name]),
          unless: TESTS[unless],
        }),
        parts: [lib.createMatchMachine, lib.matchByEventTime, recountMatches],
      },
    ]),
  ),
};

const LONG = { minLength: 700, maxLength: 800, maxDelay: 1200, restartOneIn: 400, watermarkOneIn: 150 };

/** What comes out of the operator after each event. */
function throughOperator(operator, options, { events }) {
  const [source, watermarks, holdWhile] = [new Subject(), new Subject(), new Subject()];
  const { panes, errors } = record(source.pipe(operator({ ...options, watermarks, holdWhile })));
  const outputs = events.map((event) => {
    if (event.type === 'element') source.next(event.value);
    else if (event.type === 'timer') watermarks.next(event.time);
    else if (event.type === 'hold') holdWhile.next(event.isHeld);
    else source.complete();
    return panes.splice(0);
  });
  expect(errors).toEqual([]);
  return outputs;
}

const print = (result) => JSON.stringify(result, (_name, value) => value?.id ?? value);

describe.each(Object.entries(KINDS))('%s', (_name, { drafts, optionsOf, parts: [machineOf, operator, recount] }) => {
  const forAll = (count, streams, check) =>
    fc.assert(
      fc.asyncProperty(drafts, named(TIES), streams, async (draft, tie, stream) => {
        await check({ ...optionsOf(draft), ...timingOf(stream), key, thenBy: TIES[tie] }, stream);
      }),
      runs(count),
    );

  function equalsRecount(options, stream) {
    const machine = machineOf(options);
    const { results, dropped } = foldWithRestarts(machine, stream);
    const sorted = recountSort(elementsOf(stream), options);
    expect(dropped).toEqual([]);
    // The recount goes key by key, and has no view on the order within a millisecond.
    expect(results.map(print).sort()).toEqual(recount(sorted, options, stream.stop).map(print).sort());
    const times = results.map(({ time }) => time);
    expect(times).toEqual(times.toSorted((a, b) => a - b));

    const inOneGo = [...sorted.map((each) => element(each)), watermark(Math.max(stream.stop.watermark, -99)), end];
    expect(results.map(print)).toEqual(fold(machine, inOneGo).panes.map(print));
  }

  it('gives the results of the sorted stream, however it arrives and wherever it restarts', () =>
    forAll(80, arrivals(), equalsRecount));

  it('does so with hundreds of elements waiting', () => forAll(1, arrivals(LONG), equalsRecount));

  it('emits as an operator what a fold of step does, event by event', () =>
    forAll(30, arrivals(), (options, stream) => {
      const { steps } = fold(machineOf(options), stream.events);
      expect(throughOperator(operator, options, stream)).toEqual(steps.map(({ emissions }) => emissions));
    }));

  it('leaves out repeats under distinctBy, as if they had not been sent', () =>
    forAll(20, arrivals(), (options, stream) => {
      // Each element comes again two events later, when it is either waiting or late.
      const events = stream.events.flatMap((event, at) => [
        ...(stream.events[at - 2]?.type === 'element' ? [element({ ...stream.events[at - 2].value })] : []),
        event,
      ]);
      const once = fold(machineOf(options), stream.events);
      const twice = foldWithRestarts(machineOf({ ...options, distinctBy: ({ id }) => id }), {
        events,
        restarts: stream.events.some(({ type }) => type === 'hold') ? [] : stream.restarts,
      });
      expect(twice.results).toEqual(once.panes);
      expect(twice.dropped.filter(({ reason }) => reason !== 'late')).toEqual([]);
    }));
});

describe('sortByEventTime', () => {
  it.each([
    ['short streams', arrivals(), 80],
    ['long streams', arrivals(LONG), 3],
  ])('emits %s in order, each element as soon as the watermark has reached it', (_name, streams, count) => {
    fc.assert(
      fc.property(named(TIES), streams, (tie, stream) => {
        const options = { ...timingOf(stream), thenBy: TIES[tie] };
        const outputs = throughOperator(lib.sortByEventTime, options, stream);
        expect(outputs.flat()).toEqual(recountSort(elementsOf(stream), options));
        expect(outputs.at(-1).filter(({ at }) => at <= stream.stop.watermark)).toEqual([]);
        expect(
          outputs
            .slice(0, -1)
            .flat()
            .filter(({ at }) => at > stream.stop.watermark),
        ).toEqual([]);
      }),
      runs(count),
    );
  });
});

describe('panesOf', () => {
  // All wait for the last element, whose one step then places them and passes their deadlines.
  const early = Array.from({ length: 3000 }, (_, id) => ({ id, key: id % 700, at: (id * 37) % 101, value: id % 10 }));
  const options = { ...timingOf({ bound: 200 }), key };

  describe.each([
    ['a watermark', [...early, { id: -1, key: 0, at: 1000, value: 0 }]],
    ['the end of input', early],
  ])('in a step that %s makes long enough to pause', (_name, elements) => {
    it.each([
      ['a process', () => lib.createProcessMachine({ ...options, ...summing({ repeats: 2 }) })],
      ['an alert', () => lib.createAlertMachine({ ...options, when: TESTS.any, maxGap: 5 })],
      [
        'a pattern',
        () => lib.createMatchMachine({ ...options, steps: [TESTS.any, TESTS.low], within: 40, outcomes: OUTCOMES }),
      ],
      [
        'windows in order',
        () => lib.createWindowMachine({ ...options, timeDomain: 'event', window: lib.sliding(10, 5), order: true }),
      ],
    ])('gives what a fold of step gives for %s', async (_kind, create) => {
      const results = [];
      for await (const result of lib.panesOf(create(), elements)) results.push(result);
      expect(results.length).toBeGreaterThan(2000);
      expect(results.map(print)).toEqual(fold(create(), [...elements, end]).panes.map(print));
    });
  });
});
