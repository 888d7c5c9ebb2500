import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eventLists, machines, optionsOf, runs, slidingWindows, triggers } from '../../testing/arbitraries.js';
import { deepFreeze, end, fold, reloaded } from '../../testing/machine.js';
import { combine, countDistinctOf, createWindowMachine, firstOf, lastOf, sumOf } from '../index.js';
import { windowView } from '../logics/windows/window-view.js';

const none = fc.constant(undefined);
const machineOf = (description, more = {}) => createWindowMachine({ ...optionsOf(description), ...more });
const output = (machine, steps) =>
  steps.map(({ state, ...rest }) => ({ ...rest, nextTimer: machine.nextTimer(state) }));
const nameOf = ({ key, window }) => `${typeof key} ${key} ${window.start} ${window.end}`;

const holds = (descriptions, check, count = 150) =>
  fc.assert(fc.property(descriptions, eventLists, fc.nat(), check), runs(count));

describe('over random windows, trigger trees and input', () => {
  it('step leaves a deep-frozen state untouched, and any old state gives the same answer again', () => {
    holds(
      machines(),
      (description, events) => {
        const machine = machineOf(description);
        let state = machine.initial;
        const history = [...events, end].map((event) => {
          const before = deepFreeze(state);
          const step = machine.step(before, event);
          state = step.state;
          return { before, event, answer: structuredClone([step.emissions, step.dropped, step.result]), step };
        });
        for (const { before, event, answer, step } of history.reverse()) {
          const again = machine.step(before, event);
          expect([again.emissions, again.dropped, again.result]).toEqual(answer);
          expect(step.emissions).toEqual(answer[0]);
        }
      },
      80,
    );
  });

  it('a run restored at any point equals the unbroken one', () => {
    holds(machines(), (description, events, point) => {
      const machine = machineOf(description);
      const cut = point % (events.length + 1);
      const { state } = fold(machine, events.slice(0, cut));
      const rest = [...events.slice(cut), end];
      const other = machineOf(description);
      expect(output(other, fold(other, rest, reloaded(other, state)).steps)).toEqual(
        output(machine, fold(machine, rest, state).steps),
      );
    });
  });

  it('after end, no window, state or timer remains', () => {
    holds(machines(), (description, events) => {
      const machine = machineOf(description);
      const { state } = fold(machine, [...events, end]);
      expect(state).toMatchObject({
        open: 0,
        buffered: 0,
        event: { next: Infinity },
        processing: { next: Infinity },
      });
      const fields = [state.event, state.processing, ...Object.values(state.parts)].flatMap(Object.values);
      const held = fields.filter((field) => typeof field === 'object').flatMap(Object.values);
      expect(held.filter((field) => field !== undefined)).toEqual([]);
      expect(machine.nextTimer(state)).toBeUndefined();
    });
  });

  it('under purgingTrigger, each element is in exactly one pane of each window that took it, or is reported', () => {
    const purging = (domain) => ({
      trigger: triggers(domain).map((trigger) => ['purgingTrigger', trigger]),
      evictor: none,
      aggregate: none,
    });
    holds(machines(purging), (description, events) => {
      const taken = [];
      const inspect = (event) => event.type === 'assigned' && taken.push(event);
      const { panes, dropped } = fold(machineOf(description, { inspect }), [...events, end]);
      const merges = description.window[0] === 'session';
      const label = (window, { id }) => (merges ? `${id}` : `${id} in ${nameOf(window)}`);
      const owed = new Map(taken.map((event) => [label(event, event.element), event]));
      for (const pane of panes) for (const each of pane.value) expect(owed.delete(label(pane, each))).toBe(true);

      const unfired = dropped.filter((drop) => drop.reason === 'unfired');
      expect(unfired.reduce((sum, drop) => sum + drop.count, 0)).toBe(owed.size);
      for (const { key, window } of owed.values()) {
        expect(
          unfired.some(
            (drop) => drop.key === key && drop.window.start <= window.start && window.end <= drop.window.end,
          ),
        ).toBe(true);
      }
      const refused = dropped.flatMap((drop) => drop.element?.id ?? []);
      const placed = new Set(taken.map((event) => event.element.id));
      const all = events.flatMap((event) => event.value?.id ?? []);
      expect([...placed, ...refused].sort((a, b) => a - b)).toEqual(all);
    });
  });

  it("a window's panes are early, at most one on time, then late, counting up, with nothing after isFinal", () => {
    holds(machines(), (description, events) => {
      const closings = new Map();
      const inspect = (event) =>
        event.type === 'closed' && closings.set(nameOf(event), (closings.get(nameOf(event)) ?? 0) + 1);
      const lives = new Map();
      for (const pane of fold(machineOf(description, { inspect }), [...events, end]).panes) {
        const ofWindow = lives.get(nameOf(pane)) ?? [];
        if (pane.index === 0) ofWindow.push([]);
        ofWindow.at(-1).push(pane);
        lives.set(nameOf(pane), ofWindow);
      }
      for (const [name, ofWindow] of lives) {
        // A window starts again from 0 only after it was removed; the last life of a session may end in a merge.
        expect(ofWindow.length).toBeLessThanOrEqual(
          (closings.get(name) ?? 0) + Number(description.window[0] === 'session'),
        );
        for (const life of ofWindow) {
          expect(life.map((pane) => pane.timing[0]).join('')).toMatch(/^e*o?l*$/);
          expect(life.map((pane) => pane.index)).toEqual(life.map((_, index) => index));
          expect(life.slice(0, -1).some((pane) => pane.isFinal)).toBe(false);
        }
      }
    });
  });

  it('a view of the panes of windows that do not overlap counts no element twice, and with flushOnClose misses none', () => {
    const disjoint = () => ({
      window: fc.constantFrom(['session', 4], ['session', 7], ['tumbling', 9], ['globalWindow']),
      evictor: none,
      aggregate: none,
      flushOnClose: fc.constant('always'),
    });
    holds(machines(disjoint), (description, events) => {
      const { panes, dropped } = fold(machineOf(description), [...events, end]);
      const view = panes.map(windowView(Infinity, Infinity)).at(-1) ?? [];
      const ids = [...view.flatMap((pane) => pane.value), ...dropped.map((drop) => drop.element)].map(({ id }) => id);
      expect(ids.sort((a, b) => a - b)).toEqual(events.flatMap((event) => event.value?.id ?? []));
    });
  });
});

describe('each optimisation equals the plain way', () => {
  const valueOf = ({ value }) => value;
  const aggregate = combine({
    sum: sumOf(valueOf),
    distinct: countDistinctOf(valueOf),
    first: firstOf(valueOf),
    last: lastOf(valueOf),
  });
  const sliced = machines(() => ({ window: slidingWindows, trigger: none, evictor: none }));

  const expectSame = (fast, plain, events) =>
    expect(output(fast, fold(fast, [...events, end]).steps)).toEqual(
      output(plain, fold(plain, [...events, end]).steps),
    );

  it('shared slices, and a cell for every window', () => {
    holds(sliced, (description, events) => {
      expectSame(
        machineOf(description, { aggregate }),
        machineOf(description, { aggregate: { ...aggregate, commutative: false } }),
        events,
      );
    });
  });

  it('a snapshot of either opens in the other', () => {
    holds(sliced, (description, events, point) => {
      const pair = [aggregate, { ...aggregate, commutative: false }].map((each) =>
        machineOf(description, { aggregate: each }),
      );
      const [before, after] = point % 2 ? pair : pair.reverse();
      const cut = events.length >> 1;
      const { state } = fold(before, events.slice(0, cut));
      const rest = [...events.slice(cut), end];
      expect(output(after, fold(after, rest, reloaded(after, state)).steps)).toEqual(
        output(before, fold(before, rest, state).steps),
      );
    });
  });

  it('the default runner, and the same trigger run as a custom one', () => {
    const byDefault = (domain) => ({ trigger: fc.constant([`${domain}TimeTrigger`]), aggregate: none });
    holds(machines(byDefault), (description, events) => {
      const { trigger } = optionsOf(description);
      expectSame(
        machineOf(description),
        machineOf(description, { trigger: { ...trigger, declared: undefined } }),
        events,
      );
    });
  });

  it('finding an open tile, and asking the assigner', () => {
    holds(
      machines(() => ({ window: fc.constantFrom(['tumbling', 7], ['globalWindow']), trigger: triggers('processing') })),
      (description, events) => {
        const { assign } = optionsOf(description).window;
        expectSame(
          machineOf(description),
          machineOf(description, { window: { assign: (...args) => assign(...args) } }),
          events,
        );
      },
      50,
    );
  });
});
