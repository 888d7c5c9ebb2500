import { BOUND, type Contender, type Event, type Tally } from '../workloads.js';

// The limit: each loop does one workload and nothing else, with no panes to build, no checks and no late events.

const STEP_OF_SWEEP = 1000;

interface Sum {
  sum: number;
}

/** Adds each event to its key's sum in a bucket of `width` ms, and calls `onComplete` for each bucket in turn. */
function bucketLoop(
  events: readonly Event[],
  width: number,
  extra: number,
  onComplete: (bucket: Map<string, Sum> | undefined) => void,
): void {
  const origin = Math.floor(((events[0]?.at ?? 0) - BOUND) / width) * width;
  const buckets: (Map<string, Sum> | undefined)[] = [];
  let complete = 0;
  const completeNext = (): void => {
    onComplete(buckets[complete]);
    buckets[complete++] = undefined;
  };
  for (const { key, at, value } of events) {
    const bucket = (buckets[((at - origin) / width) | 0] ??= new Map<string, Sum>());
    const cell = bucket.get(key);
    if (cell) cell.sum += value;
    else bucket.set(key, { sum: value });
    while (origin + (complete + 1) * width <= at - BOUND) completeNext();
  }
  for (const end = buckets.length + extra; complete < end;) completeNext();
}

function tumbling(events: readonly Event[], size: number): Tally {
  const tally = { panes: 0, total: 0 };
  bucketLoop(events, size, 0, (bucket) => {
    for (const { sum } of bucket?.values() ?? []) {
      tally.panes++;
      tally.total += sum;
    }
  });
  return tally;
}

/** A running sum for each key: add the slice that enters, subtract the one that leaves. */
function sliding(events: readonly Event[], size: number, slide: number): Tally {
  const tally = { panes: 0, total: 0 };
  const inWindow: (Map<string, Sum> | undefined)[] = [];
  const running = new Map<string, { sum: number; slices: number }>();
  const apply = (slice: Map<string, Sum> | undefined, sign: number): void => {
    for (const [key, { sum }] of slice ?? []) {
      let own = running.get(key);
      if (!own) running.set(key, (own = { sum: 0, slices: 0 }));
      own.sum += sign * sum;
      own.slices += sign;
      if (!own.slices) running.delete(key);
    }
  };
  bucketLoop(events, slide, size / slide, (slice) => {
    apply(slice, 1);
    if (inWindow.push(slice) > size / slide) apply(inWindow.shift(), -1);
    for (const { sum } of running.values()) {
      tally.panes++;
      tally.total += sum;
    }
  });
  return tally;
}

interface Session extends Sum {
  start: number;
  end: number;
  older: Session | undefined;
}

/** Each key has a list of sessions, newest first. A sweep each second stands in for timers. */
function sessions(events: readonly Event[], gap: number): Tally {
  const tally = { panes: 0, total: 0 };
  const heads = new Map<string, { older: Session | undefined }>();
  const sweep = (watermark: number): void => {
    for (let holder of heads.values()) {
      while (holder.older && holder.older.end - 1 > watermark) holder = holder.older;
      for (let done = holder.older; done; done = done.older) {
        tally.panes++;
        tally.total += done.sum;
      }
      holder.older = undefined;
    }
  };
  let nextSweep = 0;
  for (const { key, at, value } of events) {
    let holder = heads.get(key);
    if (!holder) heads.set(key, (holder = { older: undefined }));
    while (holder.older && holder.older.start > at + gap) holder = holder.older;
    const session = holder.older;
    if (!session || session.end < at) holder.older = { start: at, end: at + gap, sum: value, older: session };
    else {
      session.sum += value;
      session.start = Math.min(session.start, at);
      session.end = Math.max(session.end, at + gap);
      const { older } = session;
      if (older && older.end >= at) Object.assign(session, older, { end: session.end, sum: session.sum + older.sum });
    }
    if (at >= nextSweep) {
      sweep(at - BOUND - 1);
      nextSweep = at + STEP_OF_SWEEP;
    }
  }
  sweep(Infinity);
  return tally;
}

/** A ring of the last `kept` values for each key, summed afresh at every firing, as an evictor makes one do. */
function lastFew(events: readonly Event[], every: number, kept: number): Tally {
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

export const loop: Contender = ({ name, window, trigger, evictor }, events) => {
  if (window.type === 'tumbling') return tumbling(events, window.size);
  if (window.type === 'sliding') return sliding(events, window.size, window.slide);
  if (window.type === 'session') return sessions(events, window.gap);
  if (trigger?.type === 'count' && evictor?.type === 'count') return lastFew(events, trigger.n, evictor.n);
  throw new Error(`No loop is written for ${name}.`);
};
