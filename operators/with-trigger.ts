import type { MonoTypeOperatorFunction } from 'rxjs';
import { addTrigger, type Pane } from '../src/machine/index.js';
import { checkTrigger } from '../src/triggers/define.js';
import type { Trigger } from '../src/triggers/trigger.js';
import { refineWindows } from './driver/chain.js';

const CALLER = 'withTrigger';

/**
 * Replaces the default trigger of the window operator before it. To keep the firing at the window's end, include
 * it: `anyOf(countTrigger(5), eventTimeTrigger())`.
 */
export function withTrigger<K, T, S>(trigger: Trigger<NoInfer<T>, S>): MonoTypeOperatorFunction<Pane<K, readonly T[]>> {
  checkTrigger(CALLER, trigger);
  return refineWindows(
    CALLER,
    ({ blueprint }) => ({ blueprint: addTrigger(CALLER, blueprint, trigger as Trigger<unknown>) }),
    'withAggregate',
  );
}
