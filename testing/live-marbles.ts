import { boundedOutOfOrderness } from 'rxjs-event-time';

/**
 * Options for a live stream in a marble test. In `outage`, the socket goes down at `d` and is up again at `u`.
 *
 * The watermark is 3 behind the newest timestamp, and after a silence of 4 it keeps pace with the clock. So on a quiet
 * stream a deadline passes 2 after its time, and a millisecond is complete 3 after it.
 */
export const live = (probe, cold, outage = '') => ({
  ...probe,
  timestamp: ({ time }) => time,
  watermark: boundedOutOfOrderness(2, { idleAfter: 4 }),
  holdWhile: cold(outage, { d: true, u: false }),
});

/** Gives the `pipe` of a marble test, for an outage or none. */
export const livePipe = (operator, options) => (outage?) => (source, probe, cold) =>
  source.pipe(operator({ ...live(probe, cold, outage), ...options }));

/** Whether an element's letter is one of these. */
export const is =
  (letters) =>
  ({ letter }) =>
    letters.includes(letter);
