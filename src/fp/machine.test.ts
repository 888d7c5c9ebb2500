import { concatAll } from 'fp-ts/lib/Monoid.js';
import { traverseArray } from 'fp-ts/lib/State.js';
import { expect, it } from 'vitest';
import { element, end, eventMachine } from '../../testing/machine.js';
import { stepAction, TriggerResult, triggerResultMonoid, tumbling } from '../index.js';

it('a sum of trigger results fires if any does, and purges if any does', () => {
  const all = Object.values(TriggerResult);
  expect(all).toEqual(Object.keys(TriggerResult));
  const sum = concatAll(triggerResultMonoid);
  expect(sum([])).toBe('CONTINUE');
  for (const a of all) {
    for (const b of all) {
      expect(['FIRE', 'PURGE'].filter((word) => (a + b).includes(word)).join('_AND_') || 'CONTINUE').toBe(sum([a, b]));
    }
  }
});

it('step is a State action', () => {
  const machine = eventMachine({ window: tumbling(10) });
  const [outputs, state] = traverseArray(stepAction(machine))([element(1), element(2)])(machine.initial);
  expect(outputs).toEqual([1, 2].map(() => ({ emissions: [], dropped: [], result: 'CONTINUE' })));
  expect(machine.step(state, end).emissions[0].value).toEqual([1, 2]);
});
