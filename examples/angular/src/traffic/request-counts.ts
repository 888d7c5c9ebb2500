import type { Observable } from 'rxjs';
import {
  boundedOutOfOrderness,
  countOf,
  delayTrigger,
  earlyAndLate,
  type Pane,
  scanWindows,
  tumbling,
  windowByEventTime,
  withAggregate,
  withTrigger,
} from 'rxjs-event-time';
import type { PageRequest } from './simulated-requests';

export type Bar = Pane<undefined, number>;

export function requestCounts(requests: Observable<PageRequest>, onDropped: () => void): Observable<readonly Bar[]> {
  return requests.pipe(
    windowByEventTime({
      window: tumbling('2s'),
      timestamp: (request) => request.at,
      watermark: boundedOutOfOrderness('2s', { idleAfter: '3s' }),
      allowedLateness: '20s',
      onDropped,
    }),
    withTrigger(earlyAndLate({ early: delayTrigger('200ms') })),
    withAggregate(countOf()),
    scanWindows({ within: '58s' }),
  );
}
