import { mergeMap, type Observable, type SchedulerLike } from 'rxjs';
import {
  elementTrigger,
  type Pane,
  sumOf,
  tumbling,
  windowByProcessingTime,
  withAggregate,
  withTrigger,
} from 'rxjs-event-time';
import { decodeText } from './decode-text.js';
import { parseEntry } from './parse-entry.js';
import { splitLines } from './split-lines.js';

/** For each `key,number` line, that key's sum so far in the current five seconds. */
export const runningSums = (
  bytes$: Observable<Uint8Array>,
  onBadLine: (message: string) => void,
  scheduler?: SchedulerLike,
): Observable<Pane<string, number>> =>
  bytes$.pipe(
    decodeText(),
    splitLines(),
    mergeMap(({ number, text }) => {
      const parsed = parseEntry(text);
      if (!('problem' in parsed)) return [parsed];
      onBadLine(`Skipped line ${number}: ${JSON.stringify(text)} ${parsed.problem}.`);
      return [];
    }),
    windowByProcessingTime({ window: tumbling('5s'), key: (entry) => entry.key, scheduler }),
    withTrigger(elementTrigger(() => true)),
    withAggregate(sumOf((entry) => entry.amount)),
  );
