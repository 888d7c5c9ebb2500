import type { MonoTypeOperatorFunction } from 'rxjs';
import { addDistinct, distinctWithin, type Pane } from '../src/machine/index.js';
import { checkFunction, checkOptions } from '../src/options/checks.js';
import { type Duration, toMillis } from '../src/options/duration.js';
import { refineWindows } from './driver/chain.js';

const CALLER = 'withDistinct';

interface DistinctOptions {
  /** Knows an id until its element is this much older than the newest timestamp. Default: while its window is open. */
  readonly within?: Duration;
}

/**
 * Leaves out an element if a window that is still open took one with the same key and id, a primitive. Unlike RxJS's
 * `distinct`, it frees the ids: with their windows or, given `within`, by their age. It goes before `withAggregate`.
 */
export function withDistinct<K, T>(
  idOf: (element: NoInfer<T>) => unknown,
  options: DistinctOptions = {},
): MonoTypeOperatorFunction<Pane<K, readonly T[]>> {
  checkFunction(CALLER, 'idOf', idOf);
  checkOptions(CALLER, options, ['within']);
  const within = options.within === undefined ? undefined : toMillis(CALLER, 'within', options.within);
  const idOfAny = idOf as (element: unknown) => unknown;
  return refineWindows(
    CALLER,
    ({ blueprint }) => ({
      blueprint: within
        ? { ...blueprint, distinct: distinctWithin(CALLER, idOfAny, within) }
        : addDistinct(CALLER, blueprint, idOfAny),
    }),
    'withAggregate',
  );
}
