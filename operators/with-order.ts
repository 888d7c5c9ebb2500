import type { MonoTypeOperatorFunction } from 'rxjs';
import { addOrder, checkOrderOptions, type OrderOptions, type Pane } from '../src/machine/index.js';
import { refineWindows } from './driver/chain.js';

const CALLER = 'withOrder';

export function refuseFlushOn(caller: string): never {
  const cure = 'remove it, and complete the source to have everything emitted, or keep it with withSnapshots';
  throw new Error(`${caller}: flushOn would miss the elements that wait for their turn; ${cure}.`);
}

/**
 * Makes the windows before it, and their trigger, evictor and aggregate, see elements in timestamp order. Each element
 * waits until the watermark reaches it. It goes before `withAggregate`.
 */
export function withOrder<K, T>(
  options: OrderOptions<NoInfer<T>> = {},
): MonoTypeOperatorFunction<Pane<K, readonly T[]>> {
  checkOrderOptions(CALLER, options);
  return refineWindows(
    CALLER,
    ({ blueprint, flushOn }) => {
      if (flushOn !== undefined) refuseFlushOn(CALLER);
      return { blueprint: addOrder(CALLER, blueprint, options) };
    },
    'withAggregate',
  );
}
