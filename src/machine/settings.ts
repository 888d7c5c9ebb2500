import type { Settings } from '../engine/config.js';
import { checkLimit, resolveLimits } from '../engine/limits.js';
import { checkCallbacks, checkChoice, checkFunction, checkPart } from '../options/checks.js';
import { toMillis } from '../options/duration.js';
import { declaredBy } from '../options/traits.js';
import type { TimeDomain } from '../time/domain.js';
import { trailing, watermarkingOf } from '../watermarks/strategy.js';
import type { EventTimeOptions, WindowOptions } from './options.js';

export function checkSettings<T, K>(
  caller: string,
  timeDomain: TimeDomain,
  given: WindowOptions<T, K> & Partial<EventTimeOptions<T>>,
): Settings {
  const options = given as WindowOptions<unknown, unknown> & Partial<EventTimeOptions<unknown>>;
  const { window, timestamp, watermark } = options;
  const inEventTime = timeDomain === 'event';
  checkPart(caller, 'window', window, 'assign', "tumbling('1m')");
  if (inEventTime) checkFunction(caller, 'timestamp', timestamp);
  checkCallbacks(caller, options, ['key', 'inspect']);
  checkChoice(caller, 'onInvalid', options.onInvalid, ['error', 'drop']);
  checkChoice(caller, 'flushOnClose', options.flushOnClose, [true, false, 'always']);
  const settings: Settings = {
    caller,
    timeDomain,
    window,
    windowTraits: declaredBy(window, ['assign']) ?? {},
    timestamp,
    key: options.key,
    watermark: inEventTime ? (watermark === undefined ? trailing(0) : watermarkingOf(caller, watermark)) : undefined,
    endsEarlyBy: inEventTime ? 1 : 0,
    allowedLateness: toMillis(caller, 'allowedLateness', options.allowedLateness ?? 0, 0),
    dropsInvalid: options.onInvalid === 'drop',
    flushOnClose: options.flushOnClose ?? false,
    inspect: options.inspect,
    limits: resolveLimits(caller, options.limits ?? {}),
  };
  checkLimit(settings, 'windowsPerElement', settings.windowTraits.windowsPerElement ?? 1);
  return settings;
}
