import type { Collections } from '../collections/collections.js';
import type { Built, Config, Ordering, Settings } from '../kernel/config.js';
import type { Run } from '../kernel/run.js';
import type { OverState } from '../options/over-state.js';
import { TriggerResult } from '../triggers/trigger-result.js';

/** What a machine is to be made of. It holds working parts, so that an application bundles only those it adds. */
export interface Blueprint {
  readonly settings: Settings;
  readonly order?: Ordering | undefined;
  /** Options that run, but are probably a mistake. */
  readonly warnings?: readonly string[];
  /** Makes the logic of one machine, with whatever it adds to the settings or changes in them. */
  readonly build: OverState<[blueprint: Blueprint, collections: Collections], Built>;
  /** The `result` of a pure step. Default: `'FIRE'` if it emitted anything. */
  readonly resultOf?: OverState<[run: Run], TriggerResult>;
}

export const withWarnings = <B extends Blueprint>(blueprint: B, warnings: readonly string[]): B => ({
  ...blueprint,
  warnings: [...(blueprint.warnings ?? []), ...warnings],
});

export function configure(blueprint: Blueprint, collections: Collections): Config {
  const built = blueprint.build(blueprint, collections);
  const { logic, watermark } = built;
  const { order } = blueprint;
  return {
    order,
    warnings: blueprint.warnings ?? [],
    parts: [...logic.parts, ...(order ? [order.part] : []), ...(watermark?.parts ?? [])],
    readsClock: logic.readsClock === 'always' || !watermark || watermark.needsProcessingTime !== undefined,
    // Last, since V8 gives an object that starts with a spread a shape of its own, which would slow every read of it.
    ...built,
  };
}
