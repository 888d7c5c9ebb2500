import type { OperatorFunction } from 'rxjs';
import { type Aggregate, checkAggregate, COMBINE, isAggregate, readingsOf } from '../src/aggregates/aggregate.js';
import { addAggregate, type Pane } from '../src/machine/index.js';
import { refineWindows } from './driver/chain.js';
import { refuseFlushOn } from './with-order.js';

/**
 * Makes each pane's value the aggregate of its elements. They are folded in as they arrive, so that without an
 * evictor none is kept. It goes after `withTrigger` and `withEvictor`.
 */
export function withAggregate<K, T, Acc, Out = Acc>(
  aggregate: Aggregate<NoInfer<T>, Out, Acc>,
): OperatorFunction<Pane<K, readonly T[]>, Pane<K, NoInfer<Out>>>;
export function withAggregate(aggregate: Aggregate<never, unknown>, second?: unknown): unknown {
  if (isAggregate(second)) throw new Error(`withAggregate: it takes one aggregate; ${COMBINE}.`);
  checkAggregate('withAggregate', aggregate);
  return refineWindows(
    'withAggregate',
    ({ blueprint, flushOn }) => {
      if (flushOn !== undefined && readingsOf(aggregate).length) refuseFlushOn('withAggregate');
      return { blueprint: addAggregate(blueprint, aggregate as Aggregate<unknown, unknown>) };
    },
    'withEmptyWindows',
  );
}
