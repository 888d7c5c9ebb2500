import {
  type Blueprint,
  KEYED_OPTIONS,
  keyedBlueprint,
  type KeyedKind,
  type KeyedOptions,
  manualWatermarks,
} from '../../src/machine/index.js';
import { checkOptions, refuse } from '../../src/options/checks.js';
import type { Plan } from '../driver/plan.js';
import { type HostOptions, planOf, type WatermarkSignals } from '../options.js';

/** The options of every operator that has no windows. It needs `watermark`, `watermarks` or both. */
export type KeyedOperatorOptions<T, K> = KeyedOptions<T, K> & HostOptions<T, K> & WatermarkSignals;

export const KEYED_HOST_OPTIONS = ['watermarks', 'holdWhile', 'onDropped', 'scheduler'];

const LIVE = "boundedOutOfOrderness('2s', { idleAfter: '10s' })";

/** Nothing leaves until the watermark reaches it, so with the windows' default a quiet stream would wait for ever. */
export function checkQuietStreams(
  caller: string,
  { settings }: Blueprint,
  { watermark }: { readonly watermark?: unknown },
): void {
  if (watermark === undefined) {
    refuse(
      caller,
      'watermark',
      watermark,
      `say how long to wait for elements that are out of order, as in watermark: ${LIVE}`,
    );
  }
  if (settings.watermark?.lacksIdleAfter) {
    const cure = `the last elements of a quiet stream would wait for ever, so write ${LIVE}, or idleAfter: Infinity for a replay`;
    refuse(caller, "the watermark's idleAfter", undefined, cure);
  }
}

export function keyedPlan<T, K>(
  caller: string,
  kind: KeyedKind,
  given: KeyedOperatorOptions<T, K>,
): Omit<Plan, 'source'> {
  checkOptions(caller, given, [...kind.options, ...KEYED_OPTIONS, ...KEYED_HOST_OPTIONS]);
  return orderedPlan(given, (options) => keyedBlueprint(caller, kind, options));
}

/** The plan of an operator under the rule of order, whose options are known to have the right names. */
export function orderedPlan(
  given: WatermarkSignals & { readonly watermark?: unknown },
  blueprintOf: (options: object) => Blueprint,
): Omit<Plan, 'source'> {
  const options = { ...given, watermark: given.watermark ?? (given.watermarks && manualWatermarks()) };
  const blueprint = blueprintOf(options);
  checkQuietStreams(blueprint.settings.caller, blueprint, options);
  return planOf(blueprint, options);
}
