import type { Event, Tally } from '../../workloads.js';

/** A ring of the last `kept` values for each key, summed afresh at every firing, as an evictor makes one do. */
export function lastFew(events: readonly Event[], every: number, kept: number): Tally {
  const tally = { panes: 0, total: 0 };
  const rings = new Map<string, { seen: number; values: number[] }>();
  for (const { key, value } of events) {
    let ring = rings.get(key);
    if (!ring) rings.set(key, (ring = { seen: 0, values: [] }));
    ring.values[ring.seen++ % kept] = value;
    if (ring.seen % every) continue;
    let sum = 0;
    for (const each of ring.values) sum += each;
    tally.panes++;
    tally.total += sum;
  }
  return tally;
}

/** Each key's timestamps and values in two lists, which one pass trims and sums at every firing. */
export function lastWhile(events: readonly Event[], every: number, interval: number): Tally {
  const tally = { panes: 0, total: 0 };
  const lists = new Map<string, { seen: number; newest: number; times: number[]; values: number[] }>();
  for (const { key, at, value } of events) {
    let list = lists.get(key);
    if (!list) lists.set(key, (list = { seen: 0, newest: at, times: [], values: [] }));
    const { times, values } = list;
    times.push(at);
    values.push(value);
    if (at > list.newest) list.newest = at;
    if (++list.seen % every) continue;
    const cutoff = list.newest - interval;
    let kept = 0;
    let sum = 0;
    for (let index = 0; index < times.length; index++) {
      const time = times[index] as number;
      if (time <= cutoff) continue;
      times[kept] = time;
      sum += values[kept++] = values[index] as number;
    }
    times.length = values.length = kept;
    tally.panes++;
    tally.total += sum;
  }
  return tally;
}
