import type { MonoTypeOperatorFunction } from 'rxjs';
import { checkEvictor, type Evictor } from '../src/evictors/evictor.js';
import { addEvictor, type Pane } from '../src/machine/index.js';
import { refineWindows } from './driver/chain.js';

/** Adds an evictor to the window operator before it. Its windows then keep their elements, even with an aggregate. */
export function withEvictor<K, T>(evictor: Evictor<NoInfer<T>>): MonoTypeOperatorFunction<Pane<K, readonly T[]>> {
  checkEvictor('withEvictor', evictor);
  return refineWindows(
    'withEvictor',
    ({ blueprint }) => ({ blueprint: addEvictor(blueprint, evictor as Evictor<unknown>) }),
    'withAggregate',
  );
}
