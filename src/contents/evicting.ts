import { declaredBy } from '../options/traits.js';
import type { List } from '../collections/collections.js';
import { type Eviction, type Evictor, keptCountOf } from '../evictors/evictor.js';
import { tell } from '../engine/inspection.js';
import type { Run } from '../engine/run.js';
import type { Cell } from '../engine/state.js';
import { checkCallbacks, refuse } from '../options/checks.js';
import { isList, isObject } from '../options/show.js';
import { flatListOf, SLOTS } from './buffered.js';
import type { Contents } from '../engine/contents.js';
import { entriesOf, flatten } from './entries.js';

/** Spares small windows the early trimming. */
const TRIM_SLACK = 64;

/** Checks the evictor, and gives the function that adds it to buffered contents. */
export function evictionBy(caller: string, evictor: Evictor<unknown>): (contents: Contents) => Contents {
  if (!isObject(evictor) || !(evictor.evictBefore ?? evictor.evictAfter)) {
    refuse(
      caller,
      'evictor',
      evictor,
      'pass one such as countEvictor(100), or your own with evictBefore or evictAfter',
    );
  }
  checkCallbacks(caller, evictor, ['evictBefore', 'evictAfter']);

  const stage = (name: keyof Evictor<unknown>): Contents['evictBefore'] => {
    const eviction = evictor[name]?.bind(evictor);
    const keptCount = keptCountOf(evictor[name]);
    return (
      eviction &&
      ((run, cell) => {
        // Keeping the last few of a list that is in order needs no look at the elements.
        if (keptCount < Infinity && !run.config.layout.merges && !run.config.inspect) keepLast(run, cell, keptCount);
        else evict(run, cell, eviction, name);
      })
    );
  };
  const evictBefore = stage('evictBefore');
  const keptCount = keptCountOf(evictor.evictBefore);

  return (contents) => ({
    keepsElements: true,
    copy: contents.copy,
    release: contents.release,
    evictBefore,
    evictAfter: stage('evictAfter'),
    read: (run, cell) => readNoted(run, cell) ?? contents.read(run, cell),
    add(run, cell, element, timestamp) {
      contents.add(run, cell, element, timestamp);
      // No pane can ever hold more than the last few, so a window that seldom fires need not either.
      if (keptCount && cell.count > 2 * keptCount + TRIM_SLACK) evictBefore?.(run, cell);
    },
  });
}

/** Notes each element's number at its first firing, so that a window that fires often reads one list. */
function readNoted(run: Run, cell: Cell): unknown {
  const { aggregate, layout } = run.config;
  const halves = aggregate && declaredBy(aggregate, ['add']);
  if (!halves || aggregate.result || layout.merges) return undefined;
  const flat = flatListOf(run, cell) as unknown[];
  let sofar = aggregate.initial;
  for (let at = 0; at < flat.length; at += SLOTS)
    sofar = halves.fold(sofar, (flat[at + 2] ??= halves.select(flat[at])), 0);
  return sofar;
}

function keepLast(run: Run, cell: Cell, keptCount: number): void {
  const excess = cell.count - keptCount;
  if (excess <= 0) return;
  cell.contents = run.config.collections.dropFirst(cell.contents as List<unknown>, excess * SLOTS);
  cell.count = keptCount;
  run.state.buffered -= excess;
}

function evict(run: Run, cell: Cell, eviction: Eviction<unknown>, name: string): void {
  const { config, state } = run;
  const entries = entriesOf(run, cell);
  const kept = eviction(entries, {
    key: cell.key,
    window: cell.window,
    watermark: state.event.time,
    timeDomain: config.timeDomain,
  });
  if (!isList(kept) || (kept.length && typeof kept[0]?.timestamp !== 'number')) {
    refuse(config.caller, `the result of ${name}`, kept, 'return an array of the { value, timestamp } records to keep');
  }
  if (config.inspect) {
    const keptSet = new Set(kept);
    const elements = entries.filter((entry) => !keptSet.has(entry)).map((entry) => entry.value);
    if (elements.length) tell(run, cell, { type: 'evicted', elements });
  }
  state.buffered += kept.length - cell.count;
  cell.count = kept.length;
  cell.contents = config.collections.fromArray(flatten(run, kept));
}
