import { checkCount, checkOptions } from '../options/checks.js';
import type { Settings } from './config.js';
import type { Run } from './run.js';

/** Bounds that turn a runaway into a quick error. `Infinity` lifts one. */
export interface Limits {
  /** Windows held at once, counting each key's apart; or keys that hold something. Default 2,000,000. */
  readonly openWindows?: number;
  /** Elements held at once, counted once for each window that holds them. Default 20,000,000, or 5,000,000 where they wait to be put in order. */
  readonly bufferedElements?: number;
  /** Windows that one element may go into. Default 100,000. */
  readonly windowsPerElement?: number;
  /** Timers that one window may run in one step, or set in one answer. Default 1,000,000. */
  readonly timersPerStep?: number;
  /** Attempts that one key of `matchByEventTime` may have open. Default 10,000. */
  readonly attemptsPerKey?: number;
}

export function resolveLimits(caller: string, given: Limits, bufferedElements = 2e7): Required<Limits> {
  const limits = {
    openWindows: 2e6,
    bufferedElements,
    windowsPerElement: 1e5,
    timersPerStep: 1e6,
    attemptsPerKey: 1e4,
  };
  const names = Object.keys(limits) as (keyof Limits)[];
  checkOptions(`${caller} limits`, given, names);
  for (const name of names) {
    limits[name] = given[name] ?? limits[name];
    if (limits[name] !== Infinity) checkCount(caller, `limits.${name}`, limits[name]);
  }
  return limits;
}

const CURES: Record<keyof Limits, string> = {
  openWindows: 'check that time moves',
  bufferedElements: 'check that time moves, aggregate or purge sooner',
  windowsPerElement: 'use a longer slide',
  timersPerStep: 'check for timers set already due',
  attemptsPerKey: "shorten within, use again: 'ignore' or 'restart'",
};

export function checkLimit(
  { caller, limits }: Pick<Settings, 'caller' | 'limits'>,
  name: keyof Limits,
  count: number,
): void {
  if (count > limits[name]) {
    const cure = `${CURES[name]}, or raise it with limits: { ${name}: … }`;
    throw new RangeError(`${caller}: ${count} is over limits.${name} (${limits[name]}); ${cure}.`);
  }
}

/** Checked between whole changes, so that what crossed a limit is still held, and can be reported. */
export function checkLimits({ config, state }: Run): void {
  const { limits } = config;
  if (state.open > limits.openWindows) checkLimit(config, 'openWindows', state.open);
  if (state.buffered > limits.bufferedElements) checkLimit(config, 'bufferedElements', state.buffered);
}
