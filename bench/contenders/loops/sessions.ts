import { BOUND, type Event, type Tally } from '../../workloads.js';

const STEP_OF_SWEEP = 1000;

interface Session {
  start: number;
  end: number;
  sum: number;
  count: number;
  older: Session | undefined;
}

/**
 * Each key has a list of sessions, newest first. A sweep each second stands in for timers.
 * A session gives a pane and empties when it holds `batch` events, and gives what is left when it ends.
 */
export function sessions(events: readonly Event[], gap: number, batch = Infinity): Tally {
  const tally = { panes: 0, total: 0 };
  const heads = new Map<string, { older: Session | undefined }>();
  const fire = (session: Session): void => {
    tally.panes++;
    tally.total += session.sum;
    session.sum = session.count = 0;
  };
  const sweep = (watermark: number): void => {
    for (let holder of heads.values()) {
      while (holder.older && holder.older.end - 1 > watermark) holder = holder.older;
      for (let done = holder.older; done; done = done.older) if (done.count) fire(done);
      holder.older = undefined;
    }
  };
  let nextSweep = 0;
  for (const { key, at, value } of events) {
    let holder = heads.get(key);
    if (!holder) heads.set(key, (holder = { older: undefined }));
    while (holder.older && holder.older.start > at + gap) holder = holder.older;
    let session = holder.older;
    if (!session || session.end < at) {
      session = holder.older = { start: at, end: at + gap, sum: value, count: 1, older: session };
    } else {
      session.sum += value;
      session.count++;
      session.start = Math.min(session.start, at);
      session.end = Math.max(session.end, at + gap);
      const { older } = session;
      if (older && older.end >= at) {
        session.start = older.start;
        session.sum += older.sum;
        session.count += older.count;
        session.older = older.older;
      }
    }
    if (session.count >= batch) fire(session);
    if (at >= nextSweep) {
      sweep(at - BOUND - 1);
      nextSweep = at + STEP_OF_SWEEP;
    }
  }
  sweep(Infinity);
  return tally;
}
