import { filter, from, groupBy, map, mergeMap, type Observable, reduce, scan, Subject, tap } from 'rxjs';
import { BOUND, type Contender, type Event, type Workload } from '../workloads.js';
import { tallyOf } from './library.js';

/** Sessions merge, which `groupBy` cannot express, and of the triggers only the count evictor's is written here. */
export const groupByCanDo = ({ window, trigger, evictor }: Workload): boolean =>
  trigger ? evictor?.type === 'count' : window.type !== 'session';

function windowSums(events: readonly Event[], size: number, slide: number): Observable<number> {
  const watermarks = new Subject<number>();
  let newest = 0;
  const startsOf = ({ at }: Event): number[] =>
    Array.from({ length: size / slide }, (_, back) => at - (at % slide) - back * slide);
  return from(events).pipe(
    tap(({ at }) => {
      if (at > newest) watermarks.next((newest = at) - BOUND - 1);
    }),
    size === slide
      ? map((event) => ({ event, start: event.at - (event.at % size) }))
      : mergeMap((event) => startsOf(event).map((start) => ({ event, start }))),
    groupBy(({ start }) => start, {
      duration: (window) => watermarks.pipe(filter((time) => time >= window.key + size - 1)),
    }),
    mergeMap((window) => window.pipe(groupBy(({ event }) => event.key))),
    mergeMap((group) => group.pipe(reduce((sum, { event }) => sum + event.value, 0))),
  );
}

const lastFewSums = (events: readonly Event[], every: number, kept: number): Observable<number> =>
  from(events).pipe(
    groupBy((event) => event.key),
    mergeMap((group) =>
      group.pipe(
        scan((values: number[], { value }) => [...values.slice(1 - kept), value], []),
        filter((_, index) => (index + 1) % every === 0),
        map((values) => values.reduce((a, b) => a + b)),
      ),
    ),
  );

function sumsOf({ name, window, trigger, evictor }: Workload, events: readonly Event[]): Observable<number> {
  if (window.type === 'tumbling') return windowSums(events, window.size, window.size);
  if (window.type === 'sliding') return windowSums(events, window.size, window.slide);
  if (trigger?.type === 'count' && evictor?.type === 'count') return lastFewSums(events, trigger.n, evictor.n);
  throw new Error(`groupBy cannot do ${name}.`);
}

export const plainGroupBy: Contender = (workload, events) =>
  tallyOf(sumsOf(workload, events).pipe(map((value) => ({ value }))));
