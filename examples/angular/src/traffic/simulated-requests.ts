import { concat, defer, filter, interval, map, type Observable, range } from 'rxjs';

export interface PageRequest {
  /** When it happened, which is some time before it arrives. */
  readonly at: number;
}

const TICK = 50;
const HISTORY = 70_000;

const load = (time: number): number => 0.55 + 0.25 * Math.sin(time / 7000) + 0.1 * Math.sin(time / 2300);

/** Most requests arrive within a second, out of order. One in 120 is held up for six. */
const delay = (index: number): number => (index % 120 === 119 ? 6000 : Math.random() * 1000);

/** Enough of the past to fill the chart, then live traffic. */
export function simulatedRequests(): Observable<PageRequest> {
  const past = defer(() => {
    const start = Date.now() - HISTORY;
    return range(HISTORY / TICK).pipe(map((tick) => start + tick * TICK));
  });
  const live = interval(TICK).pipe(map(() => Date.now()));

  return concat(past, live).pipe(
    filter((arrival) => Math.random() < load(arrival)),
    map((arrival, index) => ({ at: arrival - delay(index) })),
  );
}
