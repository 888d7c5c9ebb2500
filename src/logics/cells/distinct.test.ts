import fc from 'fast-check';
import { expect, it } from 'vitest';
import { eventLists, machines, optionsOf, runs } from '../../../testing/arbitraries.js';
import { deepFreeze, end, eventMachine, fold, reloaded, watermark } from '../../../testing/machine.js';
import { itemsHandledBy } from '../../../testing/work.js';
import * as lib from '../../index.js';

const distinctBy = (each) => each.id;
const counting = (options) =>
  eventMachine({ window: lib.tumbling(10), aggregate: lib.countOf(), distinctBy, ...options });
const sent = (id, at, key?) => ({ id, at, key });

it('leaves out a repeat of the same key and id, in whichever window it would fall, and reports no drop', () => {
  const { panes, dropped } = fold(counting(), [
    sent(1, 1),
    sent(1, 1),
    sent('1', 2),
    sent(1, 15),
    sent(1, 3, 'b'),
    end,
  ]);
  expect([panes.map(({ key, value }) => [key, value]), dropped]).toEqual([
    [
      [undefined, 2],
      ['b', 1],
    ],
    [],
  ]);
});

it('keeps ids through a purge and the allowed lateness, and frees them with the window', () => {
  const machine = counting({ trigger: lib.purgingTrigger(lib.countTrigger(1)), allowedLateness: 5 });
  const { byStep } = fold(machine, [sent(1, 1), sent(1, 1), watermark(13), sent(1, 1), watermark(14), sent(1, 21)]);
  expect(byStep).toEqual([[1], [], [], [], [], [1]]);
});

it('keeps every element that has no id', () => {
  expect(fold(counting(), [sent(undefined, 1), sent(undefined, 1), sent(null, 1), sent(null, 1), end]).values).toEqual([
    4,
  ]);
});

it('takes an id that is an object for an invalid element', () => {
  expect(() => fold(counting(), [sent({}, 1)])).toThrow("an element's id is {}; return a primitive");
  expect(fold(counting({ onInvalid: 'drop' }), [sent({}, 1)]).dropped).toMatchObject([{ reason: 'invalid' }]);
});

it('counts ids towards limits.bufferedElements', () => {
  const machine = counting({ limits: { bufferedElements: 2 } });
  expect(() =>
    fold(
      machine,
      [1, 2, 3].map((id) => sent(id, 1)),
    ),
  ).toThrow('over limits.bufferedElements');
});

it('over random machines, equals leaving out by hand what an open window took, and across a restore', () => {
  fc.assert(
    fc.property(machines(), eventLists, fc.nat(), (description, events, point) => {
      const options = optionsOf(description);
      // A repeat still moves the clocks, which the plain machine could not be told without the element.
      if (options.timeDomain === 'event') options.watermark = lib.manualWatermarks();
      let holders = [];
      const isAt = (holder, key, { start, end }) => holder.key === key && holder.start === start && holder.end === end;
      function inspect({ type, key, window, element, from }) {
        if (type === 'assigned') holders.push({ key, ...window, id: element.value });
        if (type === 'closed') holders = holders.filter((each) => !isAt(each, key, window));
        if (type === 'merged')
          holders = holders.map((each) => (from.some((old) => isAt(each, key, old)) ? { ...each, ...window } : each));
      }
      const plain = lib.createWindowMachine({ ...options, inspect });
      const machine = lib.createWindowMachine({ ...options, distinctBy: ({ value }) => value });
      let [expected, state] = [plain.initial, machine.initial];
      const timed = events.flatMap((event) =>
        event.type === 'element' ? [{ type: 'timer', domain: 'processing', time: event.now }, event] : [event],
      );
      [...timed, end].forEach((event, index) => {
        const isRepeat =
          event.type === 'element' &&
          holders.some(({ key, id }) => key === event.value.key && id === event.value.value);
        const wanted = plain.step(
          expected,
          isRepeat ? { type: 'timer', domain: 'processing', time: event.now } : event,
        );
        const step = machine.step(
          index === point % (timed.length + 1) ? reloaded(machine, state) : deepFreeze(state),
          event,
        );
        expect([step.emissions, step.dropped]).toEqual([wanted.emissions, wanted.dropped]);
        [expected, state] = [wanted.state, step.state];
      });
      expect(state).toMatchObject({ buffered: 0, parts: { seen: { byKey: undefined } } });
    }),
    runs(150),
  );
});

it('joins purged sessions by moving the fewer ids, whichever began first', () => {
  const machine = counting({ window: lib.session(3), trigger: lib.purgingTrigger(lib.countTrigger(1)) });
  const [small, large] = [40, 400].map((length) => {
    const times = Array.from({ length }, (_, n) => n * 6);
    // The bridges come from the last session to the first, so the growing one is always joined to an older one.
    const events = [...times, ...times.map((at) => at + 3).reverse()].map((at) => sent(at, at));
    return itemsHandledBy(() => fold(machine, events));
  });
  expect(large / small).toBeLessThan(25);
});
