import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { build, eventLists, machines, optionsOf, runs, triggers } from '../../../testing/arbitraries.js';
import {
  clock,
  deepFreeze,
  element,
  end,
  eventMachine,
  fold,
  opened,
  processingMachine,
  reloaded,
  watermark,
} from '../../../testing/machine.js';
import * as plain from '../../../testing/plain-triggers.js';
import * as lib from '../../index.js';

const between = (min, max) => fc.integer({ min, max });

/** Sets and deletes timers by the dozen, and gives every kind of answer. */
const juggler = (burst) => ({
  initial: 0,
  onElement(seen, { value }, { timeDomain, timestamp }) {
    const type = value % 3 ? 'register' : 'delete';
    const timers = Array.from({ length: burst }, (_, n) => ({
      type,
      domain: timeDomain,
      time: timestamp + ((n * 7 + value) % 41),
    }));
    if (value < 4) return { state: seen + 1, timers };
    return [{ state: seen + 1 }, { state: 0 }, 'PURGE', { timers }, { state: 0, close: true }, seen % 2 ? 'FIRE' : {}][
      value - 4
    ];
  },
  onEventTime: (seen, time) => ((seen + time) % 7 ? 'CONTINUE' : 'FIRE'),
  onProcessingTime: (seen, time) => ((seen + time) % 7 ? 'CONTINUE' : 'FIRE'),
  onMerge: (states) => ({ state: Math.max(...states) }),
});

function buildWith(parts, description) {
  if (!Array.isArray(description)) {
    if (typeof description !== 'object') return description;
    return Object.fromEntries(Object.entries(description).map(([name, value]) => [name, buildWith(parts, value)]));
  }
  const [name, ...args] = description;
  const make = { ...parts, juggler }[name];
  return make ? make(...args.map((arg) => buildWith(parts, arg))) : build(description);
}

/** The trigger with nothing known of it, so that the machine takes no short cut for it either. */
const opaque = (trigger) =>
  Object.fromEntries(
    Object.entries(trigger).map(([name, member]) => [
      name,
      typeof member === 'function' ? (...args) => member(...args) : member,
    ]),
  );

const combinations = (child) =>
  fc.oneof(
    fc
      .tuple(fc.constantFrom('anyOf', 'allOf'), fc.array(child, { minLength: 1, maxLength: 3 }))
      .map(([name, children]) => [name, ...children]),
    fc.tuple(fc.constant('earlyAndLate'), fc.record({ early: child, late: child })),
    fc.tuple(
      fc.constant('processingTimeoutTrigger'),
      child,
      between(1, 30),
      fc.record({ resetOnElement: fc.boolean(), clearOnTimeout: fc.boolean() }),
    ),
  );

function combined(timeDomain) {
  const child = fc.oneof(triggers(timeDomain), fc.tuple(fc.constant('juggler'), between(1, 30)));
  return fc.oneof(child, combinations(child), combinations(fc.oneof(child, combinations(child))));
}

function machineWith(parts, description, inspect?) {
  const trigger = buildWith(parts, description.trigger);
  return lib.createWindowMachine({
    ...optionsOf({ ...description, trigger: undefined }),
    trigger: parts === plain ? opaque(trigger) : trigger,
    inspect,
  });
}

const outcomeOf = ({ steps }) => steps.map(({ emissions, dropped }) => ({ emissions, dropped }));

/** What a key's global window that is forgotten sooner must not change. */
const contentsByStep = ({ steps }) =>
  steps.map(({ emissions }) =>
    emissions.map(({ key, value, result, timing }) => JSON.stringify([key, value, result, timing])).sort(),
  );

describe('against the plain way', () => {
  const anyMachine = machines((timeDomain) => ({ trigger: combined(timeDomain) }));
  // A default trigger on its own is not run as a trigger at all.
  const bounded = anyMachine.filter(({ window, trigger }) => window[0] !== 'globalWindow' && trigger.length > 1);

  it('panes, drops and all that inspect reports are the same, and no state is changed in place', () => {
    fc.assert(
      fc.property(bounded, eventLists, (description, events) => {
        // The batcher has no children, so it sets the model's timers at other points of a step.
        const hasBatcher = JSON.stringify(description).includes('countOrTimeoutTrigger');
        const isCompared = ({ type }) => !hasBatcher || !['timerSet', 'timerDeleted'].includes(type);
        const [ours, model] = [lib, plain].map((parts) => {
          const told = [];
          const machine = machineWith(
            parts,
            description,
            (event) => isCompared(event) && told.push(JSON.stringify(event)),
          );
          const frozen = { step: (state, event) => machine.step(deepFreeze(state), event) };
          return { outcome: outcomeOf(fold(frozen, [...events, end], machine.initial)), told };
        });
        expect(ours).toEqual(model);
      }),
      runs(300),
    );
  });

  it('a snapshot with the states of version 1 goes on as it would have', () => {
    fc.assert(
      fc.property(bounded, eventLists, fc.nat(), (description, events, cut) => {
        const [ours, model] = [lib, plain].map((parts) => machineWith(parts, description));
        const rest = [...events.slice(cut % (events.length + 1)), end];
        const text = lib.encodeSnapshot(model, fold(model, events.slice(0, cut % (events.length + 1))).state);
        expect(outcomeOf(fold(ours, rest, opened(ours, text)))).toEqual(
          outcomeOf(fold(model, rest, opened(model, text))),
        );
      }),
      runs(100),
    );
  });

  it('a global window is forgotten no later, and that changes the contents and time of no pane', () => {
    const ticks = fc.tuple(fc.constant('continuousProcessingTimeTrigger'), between(2, 9));
    const onGlobal = machines((timeDomain) => {
      const child = fc.oneof(ticks, combined(timeDomain));
      const tree = fc.oneof(child, combinations(child), combinations(fc.oneof(ticks, combinations(child))));
      return {
        window: fc.constant(['globalWindow']),
        trigger: fc.oneof(tree, fc.tuple(fc.constant('purgingTrigger'), tree)),
        aggregate: fc.constant(undefined),
      };
    });
    fc.assert(
      fc.property(onGlobal, eventLists, (description, events) => {
        const [ours, model] = [lib, plain].map((parts) => {
          const keys = new Set();
          const track = ({ type, key }) =>
            type === 'closed' ? keys.delete(key) : type === 'triggerAnswered' && keys.add(key);
          const machine = machineWith(parts, description, track);
          const { steps, state } = fold(machine, events);
          const open = [...keys];
          return { open, contents: contentsByStep({ steps: [...steps, machine.step(state, end)] }) };
        });
        expect(ours.contents).toEqual(model.contents);
        expect(model.open).toEqual(expect.arrayContaining(ours.open));
      }),
      runs(300),
    );
  });
});

describe('a child that answers PURGE', () => {
  const answering = (answers) => ({ initial: null, onElement: (_state, n) => answers[n] ?? 'CONTINUE' });
  const panesOf = (trigger, events) =>
    fold(eventMachine({ window: lib.tumbling(10), trigger }), events).panes.map(({ result, value }) => [result, value]);

  it('purges at once in allOf, and not at a later firing', () => {
    const trigger = lib.allOf(answering({ 1: 'PURGE', 2: 'FIRE', 3: 'FIRE' }), lib.countTrigger(1));
    expect(panesOf(trigger, [1, 2, 3])).toEqual([
      ['FIRE', [2]],
      ['FIRE', [2, 3]],
    ]);
  });

  it('does so from a timer too', () => {
    const expiring = {
      initial: null,
      onElement: (_state, n) => (n === 1 ? { timers: [lib.registerEventTimeTimer(2)] } : 'FIRE'),
      onEventTime: () => 'PURGE',
    };
    expect(panesOf(lib.allOf(expiring, lib.countTrigger(1)), [1, watermark(2), 3])).toEqual([['FIRE', [3]]]);
  });

  it('keeps its request to fire, and lets the firing that falls on the same element out first', () => {
    const trigger = lib.allOf(answering({ 1: 'FIRE', 2: 'PURGE', 4: 'PURGE' }), answering({ 4: 'FIRE' }));
    expect(panesOf(trigger, [1, 2, 3, 4])).toEqual([['FIRE_AND_PURGE', [3, 4]]]);
  });
});

describe('global windows of one-off keys', () => {
  const ticks = lib.continuousProcessingTimeTrigger('1s');
  const events = [...'abc'].map((key, n) => element({ key }, n));

  it.each([
    ['ticks', lib.purgingTrigger(ticks)],
    ['ticks or a count', lib.purgingTrigger(lib.anyOf(ticks, lib.countTrigger(5)))],
    ['ticks or your own', lib.anyOf(lib.purgingTrigger(ticks), { initial: 0, onElement: () => 'CONTINUE' })],
    ['early ticks', lib.earlyAndLate({ early: lib.purgingTrigger(ticks) })],
    ['ticks or allOf', lib.purgingTrigger(lib.anyOf(ticks, lib.allOf(lib.countTrigger(5), lib.delayTrigger('1m'))))],
  ])('stop ticking once they are empty, under %s', (_name, trigger) => {
    const machine = processingMachine({ window: lib.globalWindow(), trigger });
    const { state, panes } = fold(machine, [...events, clock(1000), clock(2000)]);
    expect(panes.map((pane) => pane.key)).toEqual(['a', 'b', 'c']);
    expect(machine.nextTimer(state)).toBeUndefined();
    expect(fold(machine, [element({ key: 'a' }, 5500), clock(5999), clock(6000)], state).byStep).toEqual([
      [],
      [],
      [[{ key: 'a' }]],
    ]);
  });

  it('go on ticking while they hold something', () => {
    const machine = processingMachine({ window: lib.globalWindow(), trigger: ticks });
    expect(fold(machine, [...events, clock(1000), clock(2000), clock(3000)]).panes).toHaveLength(9);
  });
});

describe('restored with options that make a waiting child hear every element', () => {
  const machineOf = (trigger) => processingMachine({ window: lib.globalWindow(), trigger, aggregate: lib.countOf() });
  const at = (...times) => times.map((time) => element({}, time));
  const goOn = (before, after, events) => {
    const [first, second] = [before, after].map(machineOf);
    const text = lib.encodeSnapshot(first, fold(first, at(0, 1, 2, 3)).state);
    return fold(second, events, opened(second, text)).byStep;
  };
  const delay = (after) => lib.delayTrigger('5s', { after });
  const withCount = {
    anyOf: (isLast) => lib.anyOf(delay(isLast ? 'last' : 'first'), lib.countTrigger(6)),
    processingTimeoutTrigger: (isLast) =>
      lib.processingTimeoutTrigger(lib.countTrigger(6), '5s', { resetOnElement: isLast }),
  };

  it.each(Object.entries(withCount))('%s keeps its count', (_name, triggerOf) => {
    expect(goOn(triggerOf(false), triggerOf(true), at(4, 5))).toEqual([[], [6]]);
  });

  it.each(Object.entries(withCount))('%s moves its timer', (_name, triggerOf) => {
    expect(goOn(triggerOf(false), triggerOf(true), [...at(4), clock(5003), clock(5004)])).toEqual([[], [], [5]]);
  });

  it('two delays that swap their options keep their own timers', () => {
    const [before, after] = [lib.anyOf(delay('first'), delay('last')), lib.anyOf(delay('last'), delay('first'))];
    expect(goOn(before, after, [...at(4), clock(5002), clock(5003)])).toEqual([[], [], [5]]);
  });
});

describe('in a snapshot', () => {
  const events = Array.from({ length: 2000 }, (_, n) => element({ key: `sensor-${n}`, at: 1.7e12 }, 1.7e12 + n));
  const textOf = (trigger, input = events) => {
    const machine = eventMachine({ window: lib.tumbling('1m'), aggregate: lib.countOf(), trigger });
    return lib.encodeSnapshot(machine, fold(machine, input).state);
  };
  const any = lib.anyOf(lib.countTrigger(10), lib.delayTrigger('1h'), lib.eventTimeTrigger());

  it('anyOf takes less than three times the room of plain counts', () => {
    expect(textOf(any).length).toBeLessThan(3 * textOf(undefined).length);
  });

  it.each([
    ['anyOf', any, 3],
    ['a purging anyOf', lib.purgingTrigger(any), 3],
    ['countOrTimeoutTrigger', lib.countOrTimeoutTrigger(10, '1h'), 3],
    ['countTrigger', lib.countTrigger(10), 2],
  ])('%s asks for the oldest version that has its state', (_name, trigger, version) => {
    expect(JSON.parse(textOf(trigger, events.slice(0, 1))).version).toBe(version);
  });

  it('a combinator opens inside a wrapper of the same name', () => {
    const trigger = lib.earlyAndLate({ early: lib.countTrigger(2) });
    const machine = eventMachine({ window: lib.tumbling('1m'), aggregate: lib.countOf(), trigger: opaque(trigger) });
    const state = opened(machine, textOf(trigger, events.slice(0, 1)));
    expect(fold(machine, [events[0], watermark(2e12)], state).byStep).toEqual([[2], [2]]);
  });
});

describe('a child with many timers', () => {
  const times = Array.from({ length: 1000 }, (_, n) => 1.7e12 + n * 1000);
  const child = {
    initial: null,
    onElement: (_state, at) => ({ timers: [lib.registerEventTimeTimer(at)] }),
    onEventTime: (_state, time) => (time === times.at(-1) ? 'FIRE_AND_PURGE' : 'CONTINUE'),
  };
  const options = { window: lib.globalWindow(), aggregate: lib.countOf() };
  const machine = eventMachine({ ...options, trigger: lib.anyOf(child, lib.neverTrigger()) });

  it('gets them all after a restore, and then lets its global window be forgotten', () => {
    const state = reloaded(machine, fold(machine, times).state);
    expect(fold(machine, [watermark(2e12)], state).panes).toMatchObject([{ value: 1000, isFinal: true }]);
  });
});
