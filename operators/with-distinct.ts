import type { MonoTypeOperatorFunction } from 'rxjs';
import { addDistinct, type Pane } from '../src/machine/index.js';
import { checkFunction } from '../src/options/checks.js';
import { refineWindows } from './driver/chain.js';

const CALLER = 'withDistinct';

/**
 * Leaves out an element if a window that is still open took one with the same key and id, a primitive. Unlike RxJS's
 * `distinct`, it frees the ids with their windows. It goes before `withAggregate`.
 */
export function withDistinct<K, T>(
  idOf: (element: NoInfer<T>) => unknown,
): MonoTypeOperatorFunction<Pane<K, readonly T[]>> {
  checkFunction(CALLER, 'idOf', idOf);
  return refineWindows(
    CALLER,
    ({ blueprint }) => ({ blueprint: addDistinct(CALLER, blueprint, idOf as (element: unknown) => unknown) }),
    'withAggregate',
  );
}
