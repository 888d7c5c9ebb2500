import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { build, machines, optionsOf, runs, windows } from '../../testing/arbitraries.js';
import { arrivals, elementsOf, foldWithRestarts, timingOf } from '../../testing/arrivals.js';
import { recountSort } from '../../testing/keyed-recounts.js';
import { element, end, fold, key, watermark } from '../../testing/machine.js';
import { createWindowMachine, manualWatermarks } from '../index.js';

const descriptions = machines(() => ({
  window: fc.oneof({ arbitrary: windows, weight: 7 }, fc.constant(['calendar', 'day', { timeZone: 'UTC' }])),
  allowedLateness: fc.constant(0),
})).filter(({ timeDomain }) => timeDomain === 'event');

const ties = fc.constantFrom(undefined, ({ id }) => -id);

/** The sorted stream, with a watermark for every millisecond. */
function inOrder(sorted, stop) {
  const events = [];
  let reached = -21;
  const moveTo = (time) => {
    while (reached <= time) events.push(watermark(reached++));
  };
  for (const each of sorted) {
    moveTo(each.at - 1);
    events.push(element(each));
  }
  moveTo(stop.watermark);
  return [...events, end];
}

const withoutIsFinal = (panes) => panes.map((pane) => ({ ...pane, isFinal: undefined }));

describe('a window machine with order', () => {
  it.each([
    ['short streams', arrivals(), 400],
    [
      'long streams',
      arrivals({ minLength: 300, maxLength: 350, maxDelay: 600, restartOneIn: 200, watermarkOneIn: 90 }),
      4,
    ],
  ])('gives on %s, with any window, trigger and evictor, the panes of the sorted stream', (_name, streams, count) => {
    fc.assert(
      fc.property(descriptions, ties, streams, (description, thenBy, stream) => {
        const options = optionsOf(description);
        const machine = createWindowMachine({ ...options, ...timingOf(stream), order: thenBy ? { thenBy } : true });
        const { results, dropped } = foldWithRestarts(machine, stream);
        const plain = fold(
          createWindowMachine({ ...options, watermark: manualWatermarks() }),
          inOrder(recountSort(elementsOf(stream), { thenBy }), stream.stop),
        );
        expect(withoutIsFinal(results)).toEqual(withoutIsFinal(plain.panes));
        expect(dropped).toEqual(plain.dropped);
      }),
      runs(count),
    );
  });

  const isHigh = ({ value }) => value > 7;
  const cutAfter = (elements, isLast) =>
    elements.reduce((groups, each, at) => {
      if (at === 0 || isLast(groups.at(-1), each)) groups.push([]);
      groups.at(-1).push(each);
      return groups;
    }, []);

  it.each([
    [
      'sessions that an element ends',
      { window: ['session', 4], trigger: ['anyOf', ['closeOn', isHigh], ['eventTimeTrigger']] },
      (own) => cutAfter(own, (group, next) => isHigh(group.at(-1)) || next.at - group.at(-1).at >= 4),
    ],
    [
      'batches of three',
      { window: ['globalWindow'], trigger: ['purgingTrigger', ['countTrigger', 3]], flushOnClose: true },
      (own) => cutAfter(own, (group) => group.length === 3),
    ],
    [
      'the last two at each element',
      { window: ['globalWindow'], trigger: ['countTrigger', 1], evictor: ['countEvictor', 2] },
      (own) => own.map((_, at) => own.slice(Math.max(at - 1, 0), at + 1)),
    ],
  ])('gives what a recount does for %s', (_name, description, recount) => {
    fc.assert(
      fc.property(arrivals(), (stream) => {
        const options = { ...build(description), ...timingOf(stream), key, timeDomain: 'event', order: true };
        const { results } = foldWithRestarts(createWindowMachine(options), stream);
        const sorted = recountSort(elementsOf(stream), {});
        for (const name of ['a', 'b', 1]) {
          const own = (list) => list.filter((each) => each.key === name);
          expect(own(results).map(({ value }) => value)).toEqual(recount(own(sorted)));
        }
      }),
      runs(50),
    );
  });
});
