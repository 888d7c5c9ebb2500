import fc from 'fast-check';
import { EMPTY, Subject } from 'rxjs';
import { expect, it } from 'vitest';
import { runs } from '../../testing/arbitraries.js';
import { virtualTime } from '../../testing/batcher.js';
import { piped } from '../../testing/subscription.js';
import * as lib from '../index.js';

const between = (min, max) => fc.integer({ min, max });

const setups = fc.record({
  timeDomain: fc.constantFrom('event', 'event', 'processing'),
  window: fc.constantFrom('tumbling', 'sliding', 'session', 'global'),
  trigger: fc.constantFrom('default', 'custom', 'combined'),
  contents: fc.constantFrom('elements', 'aggregate', 'combine', 'evictor'),
  inspects: fc.boolean(),
  isDistinct: fc.boolean(),
  fills: fc.boolean(),
  flushOnError: fc.boolean(),
});

const scripts = fc.array(
  fc.record({
    pause: fc.constantFrom(0, 0, 1, 3, 12),
    behind: between(0, 8),
    key: fc.constantFrom('a', 'b'),
    flushes: fc.constantFrom(false, false, false, false, true),
  }),
  { minLength: 1, maxLength: 25, size: 'max' },
);

const FAULT = new Error('a callback threw');

/** Parts that lose no element by choice, with every callback passed through `guard`. None comes too late. */
function operatorsOf(setup, guard, options) {
  const guarded = (part) =>
    Object.fromEntries(
      Object.entries(part).map(([name, each]) => [name, typeof each === 'function' ? guard(name, each) : each]),
    );
  const window = {
    tumbling: () => lib.tumbling(10),
    sliding: () => lib.sliding(10, 5),
    session: () => lib.session(guard('gap', () => 4)),
    global: lib.globalWindow,
  }[setup.window]();
  const common = {
    window,
    flushOnError: setup.flushOnError,
    ...options,
    ...guarded({ key: ({ key }) => key, ...(setup.inspects && { inspect: () => undefined }) }),
  };
  const custom = lib.defineTrigger(
    guarded({
      initial: 0,
      onElement: (seen, _element, { processingTime }) => ({
        state: seen + 1,
        result: ['CONTINUE', 'CONTINUE', 'FIRE', 'CONTINUE', 'FIRE_AND_PURGE'][seen % 5],
        timers: seen % 4 ? [] : [lib.registerProcessingTimeTimer(processingTime + 6)],
      }),
      onEventTime: () => 'FIRE',
      onProcessingTime: () => 'FIRE',
      onMerge: () => ({ state: 0 }),
      onFlush: () => 'CONTINUE',
      clear: () => undefined,
    }),
  );
  const bag = guarded({
    initial: [],
    add: (held, element) => (held.push(element), held),
    merge: (held, other) => (held.push(...other), held),
    clone: (held) => [...held],
    result: (held) => [...held],
    commutative: true,
  });
  const watermark = lib.boundedOutOfOrderness(10, { partition: guard('partition', () => 0) });
  const isGrid = setup.window === 'tumbling' || setup.window === 'sliding';
  return [
    setup.timeDomain === 'event'
      ? lib.windowByEventTime({ ...common, watermark, timestamp: guard('timestamp', ({ at }) => at) })
      : lib.windowByProcessingTime(common),
    setup.trigger !== 'default' &&
      lib.withTrigger(setup.trigger === 'custom' ? custom : lib.anyOf(custom, lib.countTrigger(4))),
    setup.isDistinct && lib.withDistinct(guard('id', ({ id }) => id)),
    setup.contents === 'evictor' && lib.withEvictor(guarded({ evictBefore: (all) => all, evictAfter: (all) => all })),
    setup.contents === 'aggregate' && lib.withAggregate(bag),
    setup.contents === 'combine' && lib.withAggregate(lib.combine({ sum: lib.sumOf(guard('select', () => 1)), bag })),
    setup.fills && isGrid && lib.withEmptyWindows({ for: 20, fill: guard('fill', () => []) }),
  ].filter(Boolean);
}

/** Plays a script, with the `call`th call of the callback named `kind` throwing. */
function play(setup, script, { kind, call } = {}, snapshots = undefined) {
  const [scheduler, flushOn, on] = [virtualTime(100), new Subject(), new Subject()];
  const [calls, fed, drops, texts] = [new Map(), [], [], []];
  const guard =
    (name, callback) =>
    (...args) => {
      calls.set(name, (calls.get(name) ?? 0) + 1);
      if (name === kind && calls.get(name) === call) throw FAULT;
      return callback(...args);
    };
  const report = guard('onDropped', () => undefined);
  const onDropped = (drop) => drops.push(drop) && !page.errors.length && report();
  const save = guard('save', (text) => texts.push(text));
  const page = piped(
    ...operatorsOf(setup, guard, { scheduler, flushOn, onDropped, flushOnClose: Boolean(snapshots) }),
    ...(snapshots ? [lib.withSnapshots({ every: 5, on, save })] : []),
  );
  const betweenSteps = () => snapshots === 'always' && on.next();
  script.forEach(({ pause, behind, key, flushes }, id) => {
    // Where a timer may run, a save too is made at each millisecond.
    for (let left = pause; left > 0; left--) {
      scheduler.pass(1);
      betweenSteps();
    }
    if (page.errors.length) return;
    betweenSteps();
    fed.push({ id, key, at: scheduler.now() - (setup.timeDomain === 'event' ? behind : 0) });
    page.source.next(fed.at(-1));
    betweenSteps();
    if (flushes) flushOn.next();
    betweenSteps();
  });
  page.source.complete();
  return { ...page, calls, fed, drops, texts };
}

/** Each kind of callback that a script reaches, with one of its calls. */
const faultsOf = ({ calls }, pick) => [...calls].map(([kind, count]) => ({ kind, call: 1 + (pick % count) }));

/** Where elements are counted: in each window that holds one, or by key alone if windows have no fixed bounds. */
const placeOf = (setup, key, start) => (['tumbling', 'sliding'].includes(setup.window) ? `${key} ${start}` : key);

function placesOf(setup, { key, at }) {
  const starts = setup.window === 'sliding' ? [at - (at % 5), at - (at % 5) - 5] : [at - (at % 10)];
  return starts.map((start) => placeOf(setup, key, start));
}

const covered = (setup, panes) =>
  panes.flatMap(({ key, window, value }) =>
    (value.bag ?? value).map(({ id }) => `${id} in ${placeOf(setup, key, window.start)}`),
  );

const reported = (setup, drops) =>
  drops.flatMap(({ key, window, count = 0 }) => Array(count).fill(window && placeOf(setup, key, window.start))).sort();

/** Every place of every element that is in none of the panes, and was not reported by itself. */
function missing(setup, elements, panes, drops) {
  const shown = new Set(covered(setup, panes));
  return elements
    .filter((element) => !drops.some((drop) => drop.element === element))
    .flatMap((element) => placesOf(setup, element).filter((place) => !shown.has(`${element.id} in ${place}`)))
    .sort();
}

function without(list, others) {
  const rest = [...list];
  for (const other of others) if (rest.includes(other)) rest.splice(rest.indexOf(other), 1);
  return rest;
}

/** The last element may have reached only some of its windows. It must then be counted in one at least. */
function expectAccounted(setup, { fed, drops }, panes) {
  expect(drops.filter(({ count }) => count === 0)).toEqual([]);
  const counted = reported(setup, drops);
  const [all, allButLast] = [fed, fed.slice(0, -1)].map((elements) => missing(setup, elements, panes, drops));
  expect(without(allButLast, counted), 'lost').toEqual([]);
  if (fed.length) expect(without(all, counted).length, 'last lost').toBeLessThan(placesOf(setup, fed.at(-1)).length);
  expect(without(counted, all), 'reported, though not lost').toEqual([]);
}

it('whichever callback throws, the error is passed on and every element is in a pane or a true report', () => {
  fc.assert(
    fc.property(setups, scripts, fc.nat(), (setup, script, pick) => {
      for (const fault of faultsOf(play(setup, script), pick)) {
        const broken = play(setup, script, fault);
        try {
          expect(broken.errors).toEqual([FAULT]);
          expectAccounted(setup, broken, broken.panes);
        } catch (cause) {
          throw new Error(`At call ${fault.call} of ${fault.kind}`, { cause });
        }
      }
    }),
    runs(150),
  );
});

it('and no snapshot holds half a step, and what the last one lacks is reported', () => {
  const unguarded = (_name, callback) => callback;
  function panesIn(setup, restore) {
    const operators = operatorsOf(setup, unguarded, { scheduler: virtualTime(), flushOnClose: true });
    const page = piped(...operators, lib.withSnapshots({ on: EMPTY, save: String, restore }));
    page.source.complete();
    expect(page.errors).toEqual([]);
    return page.panes;
  }

  fc.assert(
    fc.property(setups, scripts, fc.nat(), (setup, script, pick) => {
      const whole = new Set(play(setup, script, {}, 'always').texts);
      for (const fault of faultsOf(play(setup, script, {}, 'by itself'), pick)) {
        const broken = play(setup, script, fault, 'by itself');
        try {
          expect(broken.errors).toEqual([FAULT]);
          expect(broken.texts.filter((text) => !whole.has(text))).toEqual([]);
          expectAccounted(setup, broken, [...broken.panes, ...panesIn(setup, broken.texts.at(-1))]);
        } catch (cause) {
          throw new Error(`At call ${fault.call} of ${fault.kind}`, { cause });
        }
      }
    }),
    runs(25),
  );
});
