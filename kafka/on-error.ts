import { show } from '../src/options/show.js';
import { fatal, messageOf } from './failure.js';
import type { Job } from './options.js';
import { backoff, rest } from './waiting.js';

/** Try again after a pause; report it as a drop and go on; or end the worker just before it. */
export type ErrorAction = 'retry' | 'drop' | 'stop';

export interface ErrorContext {
  /** What failed. `'size'` is a result that is too large for the broker. Only `decode` and `encode` are retried. */
  readonly stage: 'decode' | 'machine' | 'encode' | 'size';
  /** The partition of the input. */
  readonly partition: number;
  /** The record's, or `undefined` for a result. */
  readonly offset: number | undefined;
  /** 1 at the first failure. */
  readonly attempt: number;
}

/** One record or result that failed. */
export interface Failure extends Omit<ErrorContext, 'attempt'> {
  /** Starts the message, and names it. */
  readonly what: string;
  readonly drop: (error: unknown) => void;
}

const TO_DROP = "have onError answer 'drop'";
const CURES = {
  decode: `Pass a decode that reads it, give the machine onInvalid: 'drop', or ${TO_DROP} or 'retry'`,
  machine: `Mend the callback, or ${TO_DROP}`,
  encode: `Mend encode, or ${TO_DROP} or 'retry'`,
  size: `Raise the topic's max.message.bytes, encode less, or ${TO_DROP}`,
};

function actionFor({ onError, blueprint }: Job, failure: Failure, error: unknown, attempt: number): ErrorAction {
  const { stage, partition, offset, what } = failure;
  let answer: unknown;
  try {
    answer = onError?.(error, { stage, partition, offset, attempt });
  } catch (thrown) {
    throw fatal(`${what}, and onError threw: ${messageOf(thrown)}.`, thrown);
  }
  if (answer === undefined) return stage === 'decode' && blueprint.settings.dropsInvalid ? 'drop' : 'stop';
  if (answer === 'retry' || answer === 'drop' || answer === 'stop') return answer;
  throw fatal(`${what}, and onError gave ${show(answer)}; return 'retry', 'drop', 'stop' or undefined.`, error);
}

function carryOut(action: ErrorAction, { what, stage, drop }: Failure, error: unknown): void {
  if (action !== 'drop') throw fatal(`${what}: ${messageOf(error)}. ${CURES[stage]}.`, error);
  drop(error);
}

/** For what another try would only repeat. */
export const dropOrStop = (job: Job, failure: Failure, error: unknown): void =>
  carryOut(actionFor(job, failure, error, 1), failure, error);

/** Gives what another try gave, or nothing after a drop. If `signal` aborts first, it rejects with a passing error. */
export async function retryDropOrStop<Result>(
  job: Job,
  failure: Failure,
  firstError: unknown,
  tryAgain: () => Result | PromiseLike<Result>,
  signal: AbortSignal,
): Promise<Result | undefined> {
  const nextDelay = backoff();
  let error = firstError;
  try {
    for (let attempt = 1; ; attempt++) {
      const action = actionFor(job, failure, error, attempt);
      if (action !== 'retry') {
        carryOut(action, failure, error);
        return undefined;
      }
      job.monitor.report(failure.what, `${failure.what}, and will try again: ${messageOf(error)}.`);
      await rest(nextDelay(), signal);
      if (signal.aborted) throw new Error(`${failure.what}: ${messageOf(error)}`);
      try {
        return await tryAgain();
      } catch (nextError) {
        error = nextError;
      }
    }
  } finally {
    job.monitor.clear(failure.what);
  }
}
