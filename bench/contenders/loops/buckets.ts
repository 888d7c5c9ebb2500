import { BOUND, type Event, type Tally } from '../../workloads.js';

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

export function tumbling(events: readonly Event[], size: number): Tally {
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
export function sliding(events: readonly Event[], size: number, slide: number): Tally {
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
