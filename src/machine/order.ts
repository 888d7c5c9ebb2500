import type { Tie } from '../input/tie.js';
import { resolveLimits } from '../kernel/limits.js';
import { orderBy } from '../kernel/order.js';
import { checkCallbacks, checkOptions, refuse } from '../options/checks.js';
import type { Blueprint } from './blueprint.js';
import type { WindowBlueprint } from './windows.js';

/** The options of `withOrder`. */
export interface OrderOptions<T> {
  /** Orders elements that have the same timestamp. Default, and among equals: arrival. */
  readonly thenBy?: (element: T) => Tie;
}

/** An element that waits takes several times the memory of one in a window. */
const MAX_BUFFERED = 5e6;

export function checkOrderOptions(caller: string, options: OrderOptions<never>): void {
  checkOptions(caller, options, ['thenBy']);
  checkCallbacks(caller, options, ['thenBy']);
}

/** Puts a machine under the rule of order. */
export function ordered<B extends Blueprint>(blueprint: B, thenBy: ((element: never) => unknown) | undefined): B {
  const { caller, givenLimits } = blueprint.settings;
  return {
    ...blueprint,
    settings: { ...blueprint.settings, limits: resolveLimits(caller, givenLimits, MAX_BUFFERED) },
    order: orderBy(caller, thenBy as ((element: unknown) => unknown) | undefined),
  };
}

export function addOrder(caller: string, blueprint: WindowBlueprint, { thenBy }: OrderOptions<never>): WindowBlueprint {
  const { timeDomain, allowedLateness } = blueprint.settings;
  if (timeDomain !== 'event') {
    refuse(
      caller,
      'the time domain',
      timeDomain,
      'its elements are in order already, so remove this, or use windowByEventTime',
    );
  }
  if (allowedLateness) {
    const cure = "a late element cannot be put in order, so remove it, and add as much to the watermark's bound";
    refuse(caller, 'allowedLateness', allowedLateness, cure);
  }
  return ordered(blueprint, thenBy);
}
