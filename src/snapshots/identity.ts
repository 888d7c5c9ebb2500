import type { Config } from '../kernel/config.js';
import { mismatch } from '../kernel/part.js';
import type { SavedIdentity } from './format.js';

export const identityOf = ({ timeDomain, logic: { identity } }: Config): SavedIdentity => ({
  operator: identity.operator,
  timeDomain,
  window: identity.window ?? 'none',
  trigger: identity.trigger ?? 'none',
  aggregate: identity.aggregate ?? 'none',
});

export function checkIdentity(config: Config, saved: SavedIdentity): void {
  const here = identityOf(config);
  for (const name of Object.keys(here) as (keyof SavedIdentity)[]) {
    if (saved[name] === here[name]) continue;
    mismatch(name === 'timeDomain' ? 'time domain' : name, saved[name] ?? 'windows', here[name] ?? 'windows');
  }
}
