import type { MonoTypeOperatorFunction } from 'rxjs';
import { evictionBy } from '../src/contents/evicting.js';
import type { Evictor } from '../src/evictors/evictor.js';
import type { Pane } from '../src/engine/pane.js';
import { refine } from './driver/chain.js';

/** Adds an evictor to the window operator before it. Its windows then keep their elements, even with an aggregate. */
export function withEvictor<K, T>(evictor: Evictor<NoInfer<T>>): MonoTypeOperatorFunction<Pane<K, readonly T[]>> {
  const eviction = evictionBy('withEvictor', evictor as Evictor<unknown>);
  return refine('withEvictor', () => ({ eviction }), 'withAggregate');
}
