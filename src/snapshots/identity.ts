import { aggregateName } from '../aggregates/aggregate.js';
import type { Config } from '../engine/config.js';
import { type SnapshotError, snapshotError } from './error.js';
import type { Identity, Snapshot } from './format.js';

export const identityOf = ({ timeDomain, window, runner, aggregate }: Config): Identity => ({
  timeDomain,
  window: window.name ?? 'custom',
  trigger: runner.name,
  aggregate: aggregate ? aggregateName(aggregate) : 'none',
});

/** Why this machine cannot go on from the snapshot, if it cannot. */
export function mismatch(config: Config, snapshot: Snapshot): SnapshotError | undefined {
  const differs = (part: string, saved: string, here: string): SnapshotError =>
    snapshotError('mismatch', `the snapshot's ${part} is ${saved}, but here it is ${here}; use the same`);

  const identity = identityOf(config);
  for (const part of Object.keys(identity) as (keyof Identity)[]) {
    if (snapshot[part] !== identity[part]) {
      return differs(part === 'timeDomain' ? 'time domain' : part, snapshot[part], identity[part]);
    }
  }
  const isFolded = snapshot.shared.length > 0 || snapshot.windows.some((window) => 'accumulator' in window);
  if (isFolded && config.contents.keepsElements)
    return differs('aggregate', 'folded as it goes', 'run on kept elements');
  if (snapshot.shared.length && !config.aggregate?.merge) return differs('aggregate', 'one with merge', 'one without');
  return undefined;
}
