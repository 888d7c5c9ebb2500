import { expect, it } from 'vitest';
import { deepFreeze, end, eventMachine, fold, reloaded } from '../../../testing/machine.js';
import { declaring } from '../../options/traits.js';
import { enter, fixedStore, groupOf } from './fixed/fixed-store.js';

// A kind of window with a store and a saved state of its own, which the engine has never heard of.

/** Windows of one size, counted from the first timestamp that the machine ever saw. */
function fromFirstElement(size) {
  const anchor = {
    name: 'anchor',
    empty: () => ({ time: undefined }),
    copy: ({ time }) => ({ time }),
    save: (run) => run.state.parts.anchor.time,
    restore: (run, time) => (run.state.parts.anchor.time = time),
  };
  const store = {
    ...fixedStore,
    parts: [...fixedStore.parts, anchor],
    place(run, incoming) {
      const first = (run.state.parts.anchor.time ??= incoming.timestamp);
      const start = first + Math.floor((incoming.timestamp - first) / size) * size;
      enter(run, groupOf(run, { start, end: start + size }), incoming);
      return true;
    },
  };
  return declaring({ store: () => store }, { name: `fromFirstElement(${size})`, assign: () => [] });
}

it('a new kind of window is copied, saved and restored with no change to the engine', () => {
  const machine = eventMachine({ window: fromFirstElement(10) });
  const { state } = fold(machine, [3], deepFreeze(machine.initial));
  expect(fold(machine, [12, 13, end], deepFreeze(reloaded(machine, state))).values).toEqual([[3, 12], [13]]);
});
