import { Observable, type SchedulerLike } from 'rxjs';
import {
  countOf,
  type Series,
  sliding,
  type TimeWindow,
  toSeries,
  tumbling,
  windowByEventTime,
  withAggregate,
} from 'rxjs-event-time';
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

interface Line {
  /** Per second, back to the start of the oldest window. */
  readonly counts: number[];
  /** Per window. If windows last a second, this is `counts`. */
  readonly sums: number[];
}

/**
 * The same chart, written for this job alone: an array of counts for each service, shifted once a second and copied
 * on a timer. It checks no input, and works only for counts.
 */
export const plainArrays: Contender = (requests, { seconds }, scheduler) =>
  new Observable((subscriber) => {
    const shown = LAST / 1000;
    const kept = shown + seconds - 1;
    const zeros = (length: number): number[] => Array.from({ length }, () => 0);
    const lines = new Map<string, Line>();
    const windows: TimeWindow[] = [];
    let newest = 0;
    let lead = -Infinity;

    function advanceTo(second: number): void {
      for (newest = Math.max(newest, second - kept); newest < second; newest++) {
        const end = (newest + 2) * 1000;
        if (windows.push({ start: end - seconds * 1000, end }) > shown) windows.shift();
        for (const { counts, sums } of lines.values()) {
          if (sums !== counts) {
            sums.push((sums[shown - 1] ?? 0) - (counts[kept - seconds] ?? 0));
            sums.shift();
          }
          counts.shift();
          counts.push(0);
        }
      }
    }

    function newLine(service: string): Line {
      const counts = zeros(kept);
      const line = { counts, sums: seconds === 1 ? counts : zeros(shown) };
      lines.set(service, line);
      return line;
    }

    function count({ at, service }: Request): void {
      const second = Math.floor(at / 1000);
      lead = Math.max(lead, at - scheduler.now());
      if (second > newest) advanceTo(second);
      const index = kept - 1 - (newest - second);
      if (index < 0) return;
      const { counts, sums } = lines.get(service) ?? newLine(service);
      counts[index] = (counts[index] ?? 0) + 1;
      if (sums === counts) return;
      for (let at = Math.max(index - seconds + 1, 0); at <= index && at < shown; at++) sums[at] = (sums[at] ?? 0) + 1;
    }

    function draw(): void {
      if (!lines.size) return;
      advanceTo(Math.floor((scheduler.now() + lead) / 1000));
      const rows = Array.from(lines, ([key, { sums }]) => ({ key, values: sums.slice() }));
      subscriber.next({ windows: windows.slice(), rows });
    }

    function drawOften(): void {
      draw();
      if (!subscriber.closed) scheduler.schedule(drawOften, EVERY);
    }

    drawOften();
    return requests.subscribe({
      next: count,
      complete() {
        draw();
        subscriber.complete();
      },
    });
  });
