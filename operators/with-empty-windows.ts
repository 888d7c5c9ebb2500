import type { OperatorFunction } from 'rxjs';
import { addEmptyWindows, checkEmptyWindows, type EmptyWindowsOptions, type Pane } from '../src/machine/index.js';
import { refineWindows } from './driver/chain.js';

const CALLER = 'withEmptyWindows';

/**
 * Gives a key a pane with `count: 0` for each window that ends with no element of it, for a while after its last one.
 * It takes tumbling, sliding and calendar windows, and goes after `withAggregate`. For a chart, `toSeries` is simpler.
 */
export function withEmptyWindows<K, V, F = null>(
  options: EmptyWindowsOptions<NoInfer<V>, F>,
): OperatorFunction<Pane<K, V>, Pane<K, NoInfer<V | F>>> {
  checkEmptyWindows(CALLER, options);
  return refineWindows(CALLER, ({ blueprint }) => ({ blueprint: addEmptyWindows(CALLER, blueprint, options) }));
}
