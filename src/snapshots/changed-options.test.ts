import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { build, eventLists, runs, slidingWindows } from '../../testing/arbitraries.js';
import { clock, element, end, eventMachine, fold, opened, watermark } from '../../testing/machine.js';
import * as lib from '../index.js';

/** Saves after the events under one set of options, and goes on under another. */
function across(shared, [before, events], [after, laterEvents]) {
  const [saver, opener] = [before, after].map((options) => eventMachine({ ...shared, ...options }));
  const first = fold(saver, events);
  return [first, fold(opener, laterEvents, opened(opener, lib.encodeSnapshot(saver, first.state)))];
}

const summary = ({ panes }) => panes.map(({ window, value }) => `[${window.start}, ${window.end}) ${value}`);
const counted = { aggregate: lib.countOf(), watermark: lib.boundedOutOfOrderness(0) };

describe('a restore', () => {
  it('with less allowedLateness does not fire a sliding window again', () => {
    const shared = { ...counted, window: lib.sliding(10, 5) };
    const [first, second] = across(shared, [{ allowedLateness: 20 }, [7, 10]], [{ allowedLateness: 0 }, [end]]);
    expect(summary(first)).toEqual(['[0, 10) 1']);
    expect(summary(second)).toEqual(['[5, 15) 2', '[10, 20) 1']);
  });

  it.each([3, 40])('with less allowedLateness does not fire a session with a gap of %i again', (gap) => {
    const shared = { ...counted, window: lib.session(gap) };
    const [first, second] = across(shared, [{ allowedLateness: 30 }, [6, 7, gap + 18]], [{}, [gap + 19, end]]);
    expect(summary(first)).toEqual([`[6, ${gap + 7}) 2`]);
    expect(summary(second)).toEqual([`[${gap + 18}, ${2 * gap + 19}) 2`]);
  });

  describe('with a function in place of a constant fill', () => {
    const shared = { ...counted, window: lib.tumbling(10) };
    const constant = { emptyWindows: { for: 50, fill: 7 } };
    const carried = { emptyWindows: { for: 50, fill: (previous) => previous } };

    it.each([
      ['a pane', [1, 2, watermark(9)], 2],
      ['the constant', [1, 2, watermark(19)], 7],
    ])('gives it the value of %s', (_name, events, value) => {
      const [, second] = across(shared, [constant, events], [carried, [watermark(39)]]);
      expect(second.values.slice(-2)).toEqual([value, value]);
    });

    it('gives it undefined for a value that cannot be stored, which fails no save', () => {
      const aggregate = { ...lib.countOf(), result: (count) => () => count };
      const [, second] = across({ ...shared, aggregate }, [constant, [1, watermark(9)]], [carried, [watermark(19)]]);
      expect(second.values).toEqual([undefined]);
    });
  });

  it('with more allowedLateness does not reopen a window that has closed', () => {
    const shared = { ...counted, window: lib.tumbling(10) };
    const [first, second] = across(shared, [{}, [1, 2, 3, 12]], [{ allowedLateness: 50 }, [4, end]]);
    expect([summary(first), summary(second)]).toEqual([['[0, 10) 3'], ['[10, 20) 1']]);
    expect(second.dropped).toMatchObject([{ reason: 'late', element: 4 }]);
  });

  it('with idleAfter added does not take a partition for silent', () => {
    const from = (source, at) => element({ source, at }, 1.7e12);
    const partitioned = (options) => ({
      watermark: lib.boundedOutOfOrderness(0, { partition: ({ source }) => source, ...options }),
    });
    const [, second] = across(
      { ...counted, window: lib.tumbling(10) },
      [partitioned(), [from('slow', 1), from('fast', 25)].map(({ value }) => value)],
      [partitioned({ idleAfter: '1h' }), [clock(1.7e12), from('fast', 26), from('slow', 2), end]],
    );
    expect([summary(second), second.dropped]).toEqual([['[0, 10) 2', '[20, 30) 2'], []]);
  });
});

const DAY = 86_400_000;
const between = (min, max) => fc.integer({ min, max });

/** Each with the length of a tick of the input, and whether it puts an element in just one window. */
const windowKinds = [
  ['tumbling', between(2, 12).map((size) => ['tumbling', size]), 1, true],
  ['sliding', slidingWindows, 1, false],
  ['session', between(1, 7).map((gap) => ['session', gap]), 1, true],
  ['dynamic session', fc.constant(['session', ({ value }) => value + 1]), 1, true],
  ['global', fc.constant(['globalWindow']), 1, true],
  ['calendar', fc.constant(['calendar', 'day', { timeZone: 'UTC' }]), DAY / 8, true],
  ['custom', between(2, 6).map((size) => ['nested', size]), 1, false],
];

const changeable = fc.record({
  allowedLateness: fc.constantFrom(0, 0, 1, 4, 12, 50),
  strategy: fc.constantFrom('bounded', 'bounded', 'bounded', 'manual', 'punctuated'),
  bound: between(0, 6),
  idleAfter: fc.option(between(1, 15), { freq: 2 }),
  isPartitioned: fc.boolean(),
});

function optionsFrom({ allowedLateness, strategy, bound, idleAfter, isPartitioned }, tick) {
  const watermarks = {
    manual: lib.manualWatermarks(),
    punctuated: lib.punctuated(({ at }) => at - bound * tick),
    bounded: lib.boundedOutOfOrderness(bound * tick, {
      ...(idleAfter && { idleAfter: idleAfter * tick }),
      ...(isPartitioned && { partition: ({ value }) => value % 3 }),
    }),
  };
  return { allowedLateness: allowedLateness * tick, watermark: watermarks[strategy] };
}

function scaled(event, tick) {
  if (event.type === 'element') return element({ ...event.value, at: event.value.at * tick }, event.now * tick);
  return event.type === 'timer' ? { ...event, time: event.time * tick } : event;
}

const ids = { initial: [], add: (list, { id }) => [...list, id] };
const ways = {
  'kept elements': {},
  'an aggregate that merges': { aggregate: { ...ids, merge: (a, b) => [...a, ...b], commutative: true } },
  'a purging trigger': { aggregate: ids, trigger: lib.purgingTrigger(lib.eventTimeTrigger()) },
  'early firings': { trigger: lib.earlyAndLate({ early: lib.countTrigger(2) }) },
};

/** The watermark, as the report of a very old element gives it. The state that this leads to is thrown away. */
const watermarkOf = (machine, state, now) =>
  machine.step(state, element({ at: -1e12, value: 0 }, now)).dropped.find(({ element }) => element)?.watermark ??
  -Infinity;

/** Plays the events through one set of options after another. `closedBefore` says how far windows had closed when each element came. */
function play(shared, stages, events, tick) {
  const panes = [];
  const dropped = [];
  const closedBefore = new Map();
  let [text, now, closedUpTo] = [undefined, 0, -Infinity];
  stages.forEach((stage, at) => {
    const options = optionsFrom(stage, tick);
    const machine = eventMachine({ ...shared, ...options, flushOnClose: true });
    let state = text ? opened(machine, text) : machine.initial;
    const share = events.length / stages.length;
    for (const event of events.slice(Math.round(at * share), Math.round((at + 1) * share))) {
      const step = machine.step(state, event);
      state = step.state;
      closedBefore.set(event.value?.id, closedUpTo);
      panes.push(...step.emissions);
      dropped.push(...step.dropped);
      if (event.type === 'end') return;
      now = event.now ?? (event.domain === 'processing' ? event.time : now);
      if (event.type === 'element')
        closedUpTo = Math.max(closedUpTo, watermarkOf(machine, state, now) - options.allowedLateness);
    }
    text = lib.encodeSnapshot(machine, state);
  });
  return { panes, dropped, closedBefore };
}

const idsIn = (pane) => pane.value.map((each) => each.id ?? each);

describe.each(windowKinds)(
  '%s windows, restored under other lateness and watermarks,',
  (_kind, windows, tick, isSingle) => {
    it.each(Object.entries(ways))('count nothing twice and reopen nothing, with %s', (_, way) => {
      const stagesOfOptions = fc.array(changeable, { minLength: 2, maxLength: 5 });
      const property = fc.property(windows, stagesOfOptions, eventLists, (window, stages, drafts) => {
        const events = [...drafts.filter(({ type }) => type !== 'flush').map((event) => scaled(event, tick)), end];
        const sent = new Map(events.filter(({ type }) => type === 'element').map(({ value }) => [value.id, value]));
        const { panes, dropped, closedBefore } = play({ window: build(window), ...way }, stages, events, tick);

        const earlier = new Map();
        const purged = new Set();
        for (const pane of panes) {
          const { start, end } = pane.window;
          const held = idsIn(pane);
          expect(
            held.filter((id) => end - 1 <= closedBefore.get(id)),
            'taken by a closed window',
          ).toEqual([]);
          expect([new Set(held).size, pane.count]).toEqual([held.length, held.length]);
          expect(held.filter((id) => sent.get(id).at < start || sent.get(id).at >= end)).toEqual([]);

          const name = `${pane.key} ${start} ${end}`;
          const last = earlier.get(name);
          earlier.set(name, pane);
          expect([pane.index, last?.isFinal ?? false]).toEqual([last ? last.index + 1 : 0, false]);
          if (last?.result === 'FIRE') expect(held).toEqual(expect.arrayContaining(idsIn(last)));

          const places = held.map((id) => (isSingle ? id : `${id} in ${name}`));
          expect(places.filter((place) => purged.has(place))).toEqual([]);
          if (pane.result === 'FIRE_AND_PURGE' || pane.isFinal) for (const place of places) purged.add(place);
        }

        const accounted = [...new Set(panes.flatMap(idsIn)), ...dropped.map(({ element }) => element?.id)];
        expect(accounted.sort()).toEqual([...sent.keys()].sort());
      });
      fc.assert(property, runs(60));
    });
  },
);
