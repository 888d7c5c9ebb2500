import { setTimeout } from 'node:timers/promises';
import { quietly } from './failure.js';

/** Ends early, and with no error, on abort. */
export const rest = (millis: number, signal: AbortSignal): Promise<unknown> =>
  quietly(setTimeout(millis, undefined, { signal }));

/** Waits for `work`, but for no longer than `grace` after an abort. The work then goes on unwatched. Says if it ended. */
export async function untilAbort(work: Promise<unknown>, signal: AbortSignal, grace = 0): Promise<boolean> {
  const done = new AbortController();
  const aborted = new Promise((resolve) => {
    if (signal.aborted) resolve(undefined);
    else signal.addEventListener('abort', resolve, { signal: done.signal });
  });
  try {
    return await Promise.race([work.then(() => true), aborted.then(() => rest(grace, done.signal)).then(() => false)]);
  } finally {
    done.abort();
  }
}

/** Says whether `work` ended in that time. It goes on either way. */
export async function endsWithin(work: Promise<unknown>, millis: number): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const timeUp = new Promise<boolean>((resolve) => (timer = globalThis.setTimeout(resolve, millis, false)));
  return Promise.race([work.then(() => true), timeUp]).finally(() => clearTimeout(timer));
}

const FIRST_DELAY = 250;
const LONGEST_DELAY = 5000;
const CALM = 30_000;

/** Gives the delay before each next try. It doubles while failures follow each other, and is spread at random. */
export function backoff(): () => number {
  let delay = 0;
  let failedAt = -Infinity;
  return () => {
    const now = performance.now();
    delay = now - failedAt > CALM ? FIRST_DELAY : Math.min(2 * delay, LONGEST_DELAY);
    failedAt = now;
    return delay * (0.75 + Math.random() / 2);
  };
}
