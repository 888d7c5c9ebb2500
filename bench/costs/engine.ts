import { Subject } from 'rxjs';
import * as lib from 'rxjs-event-time';

interface Visit {
  readonly key: number;
  readonly closes?: boolean;
}

function microsecondsEach(times: number, action: () => void): string {
  const started = performance.now();
  for (let done = 0; done < times; done++) action();
  return `${(((performance.now() - started) * 1000) / times).toFixed(1)} µs`;
}

function flushOfOneAmong(sessions: number): string {
  const [visits, flushOn] = [new Subject<Visit>(), new Subject<void>()];
  visits
    .pipe(
      lib.windowByEventTime({ window: lib.session('1h'), timestamp: () => 0, key: (visit) => visit.key, flushOn }),
      lib.withAggregate(lib.countOf()),
    )
    .subscribe();
  for (let key = 0; key < sessions; key++) visits.next({ key });
  flushOn.next();
  return microsecondsEach(200, () => {
    visits.next({ key: 0 });
    flushOn.next();
  });
}

function reopeningAmong(idleKeys: number): string {
  const visits = new Subject<Visit>();
  visits
    .pipe(
      lib.windowByEventTime({ window: lib.globalWindow(), timestamp: () => 0, key: (visit) => visit.key }),
      lib.withTrigger(lib.closeOn((visit) => visit.closes === true)),
    )
    .subscribe();
  for (let key = 0; key < idleKeys; key++) visits.next({ key });
  return microsecondsEach(100_000, () => visits.next({ key: -1, closes: true }));
}

export const cases: Record<string, () => string> = {
  'a flush of one session among 500': () => flushOfOneAmong(500),
  'a flush of one session among 50,000': () => flushOfOneAmong(50_000),
  'an element that reopens and closes a key, among 700 idle ones': () => reopeningAmong(700),
  'an element that reopens and closes a key, among 70,000 idle ones': () => reopeningAmong(70_000),
};
