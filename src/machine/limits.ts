import { checkCount, checkOptions } from '../options/checks.js';

/** Bounds that turn a runaway into a quick error. `Infinity` lifts one. */
export interface Limits {
  /** Windows held at once, counting each key's apart. Default 2,000,000. */
  readonly openWindows?: number;
  /** Elements held at once, counted once for each window that holds them. Default 20,000,000. */
  readonly bufferedElements?: number;
  /** Windows that one element may go into. Default 100,000. */
  readonly windowsPerElement?: number;
  /** Timers that one window may run in one step, or set in one answer. Default 1,000,000. */
  readonly timersPerStep?: number;
}

export function resolveLimits(caller: string, given: Limits): Required<Limits> {
  const limits = { openWindows: 2e6, bufferedElements: 2e7, windowsPerElement: 1e5, timersPerStep: 1e6 };
  const names = Object.keys(limits) as (keyof Limits)[];
  checkOptions(`${caller} limits`, given, names);
  for (const name of names) {
    limits[name] = given[name] ?? limits[name];
    if (limits[name] !== Infinity) checkCount(caller, `limits.${name}`, limits[name]);
  }
  return limits;
}

interface Limited {
  readonly caller: string;
  readonly limits: Required<Limits>;
}

export function exceedLimit({ caller, limits }: Limited, name: keyof Limits, count: number, cure: string): never {
  throw new RangeError(
    `${caller}: ${count} is over limits.${name} (${limits[name]}); ${cure}, or raise it with limits: { ${name}: … }.`,
  );
}

export function checkWindowsPerElement(config: Limited, count: number): void {
  if (count > config.limits.windowsPerElement) exceedLimit(config, 'windowsPerElement', count, 'use a longer slide');
}
