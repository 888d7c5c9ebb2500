import { Observable, type SchedulerLike } from 'rxjs';
import { countOf, type Series, sliding, toSeries, tumbling, windowByEventTime, withAggregate } from 'rxjs-event-time';
import { EVERY, type Job, LAST, type Request } from './feed.js';

export type Chart = Pick<Series<string, number>, 'windows' | 'rows'>;
export type Contender = (requests: Observable<Request>, job: Job, scheduler: SchedulerLike) => Observable<Chart>;

export const library: Contender = (requests, { seconds }, scheduler) =>
  requests.pipe(
    windowByEventTime({
      window: seconds === 1 ? tumbling('1s') : sliding(seconds * 1000, '1s'),
      timestamp: (request) => request.at,
      key: (request) => request.service,
      scheduler,
    }),
    withAggregate(countOf()),
    toSeries({ last: LAST, every: EVERY, fill: 0 }),
  );

/**
 * The same chart, written for this job alone: a ring of counts per second for each service, copied out on a timer,
 * through a running sum if windows overlap. It checks no input, and works only for counts.
 */
export const plainArrays: Contender = (requests, { seconds }, scheduler) =>
  new Observable((subscriber) => {
    const shown = LAST / 1000;
    const kept = shown + seconds - 1;
    const rings = new Map<string, Int32Array>();
    let newest = 0;
    let ahead = -Infinity;

    function advanceTo(second: number): void {
      for (let next = Math.max(newest + 1, second - kept + 1); next <= second; next++) {
        for (const ring of rings.values()) ring[next % kept] = 0;
      }
      newest = second;
    }

    function count({ at, service }: Request): void {
      const second = Math.floor(at / 1000);
      ahead = Math.max(ahead, at - scheduler.now());
      if (second > newest) advanceTo(second);
      if (second <= newest - kept) return;
      let ring = rings.get(service);
      if (!ring) rings.set(service, (ring = new Int32Array(kept)));
      ring[second % kept] = (ring[second % kept] ?? 0) + 1;
    }

    function valuesOf(ring: Int32Array): number[] {
      const values = new Array<number>(shown);
      let head = (newest + 1) % kept;
      let tail = head;
      let sum = 0;
      for (let index = 1 - seconds; index < shown; index++) {
        sum += ring[head] ?? 0;
        if (++head === kept) head = 0;
        if (index < 0) continue;
        values[index] = sum;
        sum -= ring[tail] ?? 0;
        if (++tail === kept) tail = 0;
      }
      return values;
    }

    function draw(): void {
      if (!rings.size) return;
      advanceTo(Math.max(newest, Math.floor((scheduler.now() + ahead) / 1000)));
      const windows = [];
      for (let end = newest + 2 - shown; end <= newest + 1; end++) {
        windows.push({ start: (end - seconds) * 1000, end: end * 1000 });
      }
      subscriber.next({ windows, rows: Array.from(rings, ([key, ring]) => ({ key, values: valuesOf(ring) })) });
    }

    subscriber.add(
      scheduler.schedule(function tick() {
        draw();
        this.schedule(undefined, EVERY);
      }, EVERY),
    );
    return requests.subscribe({
      next: count,
      complete() {
        draw();
        subscriber.complete();
      },
    });
  });
