import type { Settings } from '../kernel/config.js';
import { resolveLimits } from '../kernel/limits.js';
import { checkCallbacks, checkChoice, checkFunction } from '../options/checks.js';
import type { TimeDomain } from '../time/domain.js';
import { trailing, watermarkingOf } from '../watermarks/strategy.js';
import type { CommonOptions, EventTimeOptions } from './options.js';

/** Checks the options that every machine has. */
export function checkSettings(caller: string, timeDomain: TimeDomain, given: object): Settings {
  const options = given as CommonOptions<unknown, unknown> & Partial<EventTimeOptions<unknown>>;
  const { timestamp, watermark } = options;
  const inEventTime = timeDomain === 'event';
  if (inEventTime) checkFunction(caller, 'timestamp', timestamp);
  checkCallbacks(caller, options, ['key', 'inspect']);
  checkChoice(caller, 'onInvalid', options.onInvalid, ['error', 'drop']);
  return {
    caller,
    timeDomain,
    timestamp,
    key: options.key,
    watermark: inEventTime ? (watermark === undefined ? trailing(0) : watermarkingOf(caller, watermark)) : undefined,
    dropsInvalid: options.onInvalid === 'drop',
    inspect: options.inspect,
    limits: resolveLimits(caller, options.limits ?? {}),
    givenLimits: options.limits ?? {},
  };
}
