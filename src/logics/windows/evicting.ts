import { type Evictor, evictorTraits, type Stage } from '../../evictors/evictor.js';
import { refuse } from '../../options/checks.js';
import { isList } from '../../options/show.js';
import { copyWindow } from '../../time/time-window.js';
import type { Contents } from '../cells/contents.js';
import { entriesOf, type Entry, flatListOf, packTime, replaceList, SLOTS } from '../cells/flat-list.js';
import { tell } from './inspection.js';
import type { Eviction, WindowRun } from './run.js';
import type { WindowCell } from './state.js';

/** Spares small windows the early trimming. */
const TRIM_SLACK = 64;

export function evictionBy(evictor: Evictor<unknown>): Eviction {
  const { keepsLast, keepsWithin } = evictorTraits(evictor) ?? {};
  const stage = (name: Stage): Eviction['before'] =>
    evictor[name] &&
    ((run, cell) => {
      // What the evictor declared can be done with no record for each element, unless an inspector wants to see them.
      if (run.config.inspect) evict(run, cell, evictor, name);
      else if (keepsLast !== undefined) keepLast(run, cell, keepsLast);
      else if (keepsWithin !== undefined) keepWithin(run, cell, keepsWithin);
      else evict(run, cell, evictor, name);
    });
  return { before: stage('evictBefore'), after: stage('evictAfter') };
}

/** Buffered contents, fitted to the evictor. */
export function underEvictor(contents: Contents, evictor: Evictor<unknown>, dropsInvalid: boolean): Contents {
  const traits = evictorTraits(evictor);
  // A user's evictor may be there to remove the very elements that the aggregate cannot read.
  if (!traits) return dropsInvalid ? contents : { ...contents, select: () => undefined };
  const keepsLast = evictor.evictBefore && traits.keepsLast;
  if (!keepsLast) return contents;
  return {
    ...contents,
    add(run: WindowRun, cell: WindowCell, incoming) {
      contents.add(run, cell, incoming);
      // No pane can ever hold more than the last few, so a window that seldom fires need not either.
      if (cell.count > 2 * keepsLast + TRIM_SLACK) run.config.eviction?.before?.(run, cell);
    },
  };
}

function keepLast(run: WindowRun, cell: WindowCell, count: number): void {
  if (cell.count <= count) return;
  const flat = flatListOf(run, cell);
  flat.splice(0, (cell.count - count) * SLOTS);
  replaceList(run, cell, flat);
}

function keepWithin(run: WindowRun, cell: WindowCell, interval: number): void {
  const flat = flatListOf(run, cell);
  const times = flat as readonly number[];
  let newest = -Infinity;
  for (let at = 1; at < flat.length; at += SLOTS) if ((times[at] as number) > newest) newest = times[at] as number;
  const cutoff = newest - interval;
  // What goes lies near the front, so the few kept among it move back, and one splice takes the rest.
  let free = flat.length;
  while (free && (times[free - SLOTS + 1] as number) >= cutoff) free -= SLOTS;
  for (let at = free - SLOTS; at >= 0; at -= SLOTS) {
    if ((times[at + 1] as number) < cutoff) continue;
    // `copyWithin` has no fast path in V8.
    for (let slot = at + SLOTS - 1; slot >= at; slot--) flat[--free] = flat[slot];
  }
  flat.splice(0, free);
  replaceList(run, cell, flat);
}

function evict(run: WindowRun, cell: WindowCell, evictor: Evictor<unknown>, name: Stage): void {
  const { config, state } = run;
  const entries = entriesOf(run, cell);
  const kept = evictor[name]?.(entries, {
    key: cell.key,
    window: copyWindow(cell.window),
    watermark: state.event.time,
    timeDomain: config.timeDomain,
  }) as readonly Entry[];
  if (!isList(kept) || (kept.length && typeof kept[0]?.timestamp !== 'number')) {
    refuse(config.caller, `the result of ${name}`, kept, 'return an array of the { value, timestamp } records to keep');
  }
  if (config.inspect) {
    const keptSet = new Set(kept);
    const elements = entries.filter((entry) => !keptSet.has(entry)).map((entry) => entry.value);
    if (elements.length) tell(run, cell, { type: 'evicted', elements });
  }
  replaceList(run, cell, flatten(run, kept));
}

function flatten(run: WindowRun, entries: readonly Entry[]): unknown[] {
  const flat: unknown[] = [];
  let latest = 0;
  for (const { value, timestamp, arrival = 0 } of entries) {
    // The order that an evictor returns stands, even if it sorted the entries or made its own.
    latest = Math.max(latest, arrival);
    flat.push(value, packTime(run, timestamp), run.config.windowTraits.merges && latest);
  }
  return flat;
}
