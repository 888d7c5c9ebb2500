import type { Config } from '../kernel/config.js';
import { NO_OUTLET } from '../kernel/output.js';
import { startRun } from '../kernel/run.js';
import type { State } from '../kernel/state.js';
import { seal } from './envelope.js';
import { identityOf } from './identity.js';
import { saveWindows, versionFor } from './windows.js';

/** Changes nothing. */
export function save(config: Config, state: State, host?: unknown): string {
  const run = startRun(config, state, NO_OUTLET);
  return seal(
    {
      ...identityOf(config),
      watermark: state.event.time,
      processingTime: state.processing.time,
      arrivals: state.arrivals,
      heldBack: state.heldBack,
      ...saveWindows(run),
      parts: Object.fromEntries(config.parts.flatMap((part) => (part.save ? [[part.name, part.save(run)]] : []))),
      host,
    },
    versionFor(run),
  );
}
