import { aggregateName } from '../aggregates/aggregate.js';
import type { Config } from '../engine/config.js';
import { mismatch } from '../engine/saved.js';
import type { Identity } from './format.js';

export const identityOf = ({ timeDomain, window, runner, aggregate }: Config): Identity => ({
  timeDomain,
  window: window.name ?? 'custom',
  trigger: runner.name,
  aggregate: aggregate ? aggregateName(aggregate) : 'none',
});

export function checkIdentity(config: Config, saved: Identity): void {
  const here = identityOf(config);
  for (const part of Object.keys(here) as (keyof Identity)[]) {
    if (saved[part] !== here[part]) mismatch(part === 'timeDomain' ? 'time domain' : part, saved[part], here[part]);
  }
}
