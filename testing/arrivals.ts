import fc from 'fast-check';
import { boundedOutOfOrderness, manualWatermarks } from '../src/index.js';
import { deepFreeze, element, end, reloaded, watermark } from './machine.js';

const between = (min, max) => fc.integer({ min, max });
const oneIn = (count) => between(1, count).map((drawn) => drawn === count);

/**
 * Ways for a stream to arrive with nothing late: `events` for `step`, which end with `end`, and the `bound` of the
 * watermark, if it has one. The machine restarts before the events in `restarts`. `stop` says where time stood at the end.
 */
export const arrivals = ({ minLength = 0, maxLength = 30, maxDelay = 12, restartOneIn = 8, watermarkOneIn = 3 } = {}) =>
  fc
    .record({
      isBounded: fc.boolean(),
      /** How far a last watermark is past the newest element. */
      overtime: fc.option(between(-1, 25), { nil: undefined, freq: 2 }),
      drafts: fc.array(
        fc.record({
          pause: fc.constantFrom(0, 0, 1, 1, 2, 3, 5, 12),
          delay: between(0, maxDelay),
          key: fc.constantFrom('a', 'a', 'b', 1),
          value: between(0, 9),
          sendsWatermark: oneIn(watermarkOneIn),
          slack: fc.constantFrom(0, 0, 1, 4),
          togglesHold: oneIn(4 * watermarkOneIn),
          restarts: oneIn(restartOneIn),
        }),
        { minLength, maxLength, size: 'max' },
      ),
    })
    .map(({ isBounded, overtime, drafts }) => {
      let newest = -20;
      const stamped = drafts.map((draft, id) => ({ ...draft, id, at: (newest += draft.pause) }));
      stamped.sort((a, b) => a.at + a.delay - (b.at + b.delay) || b.id - a.id);
      const events = [];
      const restarts = [];
      let isHeld = false;
      let reached = isBounded && drafts.length ? newest - maxDelay - 1 : -Infinity;
      const moveTo = (time) => {
        reached = Math.max(reached, time);
        events.push(watermark(time));
      };
      stamped.forEach(({ id, key, at, value, ...draft }, index) => {
        if (draft.sendsWatermark) moveTo(Math.min(...stamped.slice(index).map((each) => each.at)) - 1 - draft.slack);
        if (draft.togglesHold) events.push({ type: 'hold', isHeld: (isHeld = !isHeld) });
        if (draft.restarts && !isHeld) restarts.push(events.length + (draft.slack % 2));
        events.push(element({ id, key, at, value }));
      });
      if (isHeld) events.push({ type: 'hold', isHeld: false });
      if (overtime !== undefined) moveTo(newest + overtime);
      return {
        bound: isBounded ? maxDelay : undefined,
        events: deepFreeze([...events, end]),
        restarts,
        stop: { newest: drafts.length ? newest : -Infinity, watermark: reached },
      };
    });

/** The options that say how time is read. */
export const timingOf = ({ bound }) => ({
  timestamp: ({ at }) => at,
  watermark: bound === undefined ? manualWatermarks() : boundedOutOfOrderness(bound, { idleAfter: Infinity }),
});

export const elementsOf = ({ events }) => events.filter(({ type }) => type === 'element').map(({ value }) => value);

/** Folds `step` with every state frozen, and with the restarts. */
export function foldWithRestarts(machine, { events, restarts }) {
  let state = machine.initial;
  const steps = events.map((event, index) => {
    const step = machine.step(deepFreeze(restarts.includes(index) ? reloaded(machine, state) : state), event);
    state = step.state;
    return step;
  });
  return { state, steps, results: steps.flatMap((s) => s.emissions), dropped: steps.flatMap((s) => s.dropped) };
}
