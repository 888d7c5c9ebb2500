import type { Aggregate } from '../aggregates/aggregate.js';
import type { Collections } from '../collections/collections.js';
import { accumulated } from '../contents/accumulated.js';
import { buffered } from '../contents/buffered.js';
import { evictionBy, underEvictor } from '../contents/evicting.js';
import { distinctBy } from '../distinct/distinct.js';
import type { Config, Settings } from '../engine/config.js';
import type { Contents, Eviction } from '../engine/contents.js';
import type { Distinct } from '../engine/distinct.js';
import { defaultRunner, type Runner } from '../engine/runner.js';
import { runnerFor } from '../engine/trigger-runner/hosted.js';
import type { Evictor } from '../evictors/evictor.js';
import type { Trigger } from '../triggers/trigger.js';
import { fixedStore } from '../windows/fixed/fixed-store.js';

/** What a machine is to be made of. It holds working parts, so that an application bundles only those it adds. */
export interface Blueprint {
  readonly settings: Settings;
  readonly runner?: Runner;
  readonly eviction?: Eviction & { readonly fit: (contents: Contents) => Contents };
  readonly aggregate?: Aggregate<unknown, unknown> | undefined;
  readonly distinct?: Distinct;
  /** Has the last word on the parts: it may wrap them, or put others in their place. */
  readonly refit?: (chosen: Chosen) => Chosen;
}

type Chosen = Omit<Config, 'parts' | 'readsClock'>;

export const addTrigger = (caller: string, blueprint: Blueprint, trigger: Trigger<unknown>): Blueprint => ({
  ...blueprint,
  runner: runnerFor(caller, blueprint.settings, trigger),
});

export const addEvictor = (blueprint: Blueprint, evictor: Evictor<unknown>): Blueprint => ({
  ...blueprint,
  eviction: {
    ...evictionBy(evictor),
    fit: (contents) => underEvictor(contents, evictor, blueprint.settings.dropsInvalid),
  },
});

export const addDistinct = (caller: string, blueprint: Blueprint, idOf: (element: unknown) => unknown): Blueprint => ({
  ...blueprint,
  distinct: distinctBy(caller, idOf),
});

export function configure(blueprint: Blueprint, collections: Collections): Config {
  const { settings, aggregate, eviction, distinct, runner = defaultRunner(settings, false) } = blueprint;
  const { merges, store = () => fixedStore } = settings.windowTraits;
  const accumulates = aggregate && !eviction && (!merges || aggregate.merge);
  const held = accumulates ? accumulated(aggregate) : buffered(aggregate);
  const allButStore = {
    collections,
    aggregate,
    runner,
    contents: eviction?.fit(held) ?? held,
    eviction,
    distinct,
    ...settings,
  };
  const usual = { store: store(allButStore), ...allButStore };
  const chosen = blueprint.refit?.(usual) ?? usual;
  const { watermark } = chosen;
  return {
    parts: [chosen.store, chosen.contents, distinct, watermark].flatMap((each) => each?.parts ?? []),
    readsClock: chosen.runner.readsClock || !watermark || watermark.needsProcessingTime !== undefined,
    // Last, since V8 gives an object that starts with a spread a shape of its own, which would slow every read of it.
    ...chosen,
  };
}
