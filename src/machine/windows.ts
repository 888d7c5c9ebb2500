import { type Aggregate, readingsOf } from '../aggregates/aggregate.js';
import type { Collections } from '../collections/collections.js';
import type { Evictor } from '../evictors/evictor.js';
import type { Built } from '../kernel/config.js';
import { checkLimit } from '../kernel/limits.js';
import { accumulated } from '../logics/cells/accumulated.js';
import { buffered } from '../logics/cells/buffered.js';
import type { Contents } from '../logics/cells/contents.js';
import { type Distinct, distinctBy } from '../logics/cells/distinct.js';
import type { SeriesSettings } from '../logics/series/settings.js';
import { evictionBy, underEvictor } from '../logics/windows/evicting.js';
import { fixedStore } from '../logics/windows/fixed/fixed-store.js';
import { windowLogic, type WindowParts } from '../logics/windows/logic.js';
import type { Eviction, WindowRun, WindowSettings } from '../logics/windows/run.js';
import { defaultRunner, type Runner } from '../logics/windows/runner.js';
import { runnerFor } from '../logics/windows/trigger-runner/hosted.js';
import { checkChoice, checkPart } from '../options/checks.js';
import { toMillis } from '../options/duration.js';
import { declaredBy, warningsOf } from '../options/traits.js';
import type { TimeDomain } from '../time/domain.js';
import { resultOf } from '../triggers/trigger-result.js';
import type { Trigger } from '../triggers/trigger.js';
import { type Blueprint, withWarnings } from './blueprint.js';
import type { EventTimeOptions, WindowOptions } from './options.js';
import { checkSettings } from './settings.js';

export interface WindowBlueprint extends Blueprint {
  readonly settings: WindowSettings;
  readonly runner?: Runner;
  readonly eviction?: Eviction & { readonly fit: (contents: Contents) => Contents };
  readonly aggregate?: Aggregate<unknown, unknown> | undefined;
  readonly distinct?: Distinct;
  /** Wraps the store and the contents, once they are chosen. */
  readonly wrap?: (parts: WindowParts) => WindowParts;
  /** What `wrap` was made from. Readings fill their own empty windows. */
  readonly emptyWindows?: { readonly span: number; readonly fill: unknown };
  /** Has a series built from another aggregate and settings, and wraps that. */
  readonly wrapSeries?: (build: BuildSeries, settings: SeriesSettings) => ReturnType<BuildSeries>;
}

export type BuildSeries = (aggregate: WindowBlueprint['aggregate'], settings: SeriesSettings) => Built;

export const hasWindows = (blueprint: Blueprint): blueprint is WindowBlueprint => 'window' in blueprint.settings;

export function windowBlueprint<T, K>(
  caller: string,
  timeDomain: TimeDomain,
  given: WindowOptions<T, K> & Partial<EventTimeOptions<T>>,
): WindowBlueprint {
  const { window, flushOnClose = false, allowedLateness } = given as WindowOptions<unknown, K> & typeof given;
  checkPart(caller, 'window', window, 'assign', "tumbling('1m')");
  checkChoice(caller, 'flushOnClose', flushOnClose, [true, false, 'always']);
  const settings: WindowSettings = {
    window,
    windowTraits: declaredBy(window, ['assign']) ?? {},
    endsEarlyBy: timeDomain === 'event' ? 1 : 0,
    allowedLateness: toMillis(caller, 'allowedLateness', allowedLateness ?? 0, 0),
    flushOnClose,
    ...checkSettings(caller, timeDomain, given),
  };
  checkLimit(settings, 'windowsPerElement', settings.windowTraits.windowsPerElement ?? 1);
  return {
    settings,
    warnings: warningsOf(window),
    build: buildWindows,
    resultOf: (run: WindowRun) => resultOf(run.notes.actions),
  };
}

export const addTrigger = (caller: string, blueprint: WindowBlueprint, trigger: Trigger<unknown>): WindowBlueprint => ({
  ...withWarnings(blueprint, warningsOf(trigger)),
  runner: runnerFor(caller, blueprint.settings, trigger),
});

export const addEvictor = (blueprint: WindowBlueprint, evictor: Evictor<unknown>): WindowBlueprint => ({
  ...withWarnings(blueprint, warningsOf(evictor)),
  eviction: {
    ...evictionBy(evictor),
    fit: (contents) => underEvictor(contents, evictor, blueprint.settings.dropsInvalid),
  },
});

export const addDistinct = (
  caller: string,
  blueprint: WindowBlueprint,
  idOf: (element: unknown) => unknown,
): WindowBlueprint => ({
  ...blueprint,
  distinct: distinctBy(caller, idOf),
});

/** It comes after the trigger, the evictor and the order, which a reading must know of. */
export function addAggregate(blueprint: WindowBlueprint, aggregate: Aggregate<unknown, unknown>): WindowBlueprint {
  const plain = { ...blueprint, aggregate };
  return (readingsOf(aggregate)[0]?.addTo(plain) as WindowBlueprint | undefined) ?? plain;
}

/** Chooses how cells hold their elements. */
export function cellPartsOf(
  blueprint: WindowBlueprint,
  collections: Collections,
): Omit<WindowParts, 'store' | 'runner'> {
  const { settings, aggregate, eviction, distinct } = blueprint;
  const merges = settings.windowTraits.merges ?? false;
  const accumulates = aggregate && !eviction && (!merges || aggregate.merge);
  const held = accumulates ? accumulated(aggregate) : buffered(aggregate);
  return { collections, aggregate, contents: eviction?.fit(held) ?? held, eviction, distinct, merges, ...settings };
}

export function windowPartsOf(blueprint: WindowBlueprint, collections: Collections): WindowParts {
  const { settings, aggregate, eviction, runner = defaultRunner(settings, false) } = blueprint;
  const store = settings.windowTraits.store?.({ aggregate, runner, eviction }) ?? fixedStore;
  return { store, runner, ...cellPartsOf(blueprint, collections) };
}

function buildWindows(blueprint: WindowBlueprint, collections: Collections): Built {
  const usual = windowPartsOf(blueprint, collections);
  const parts = blueprint.wrap?.(usual) ?? usual;
  return { logic: windowLogic(parts), ...parts };
}
