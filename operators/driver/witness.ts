import type { Plan } from './plan.js';
import { Scope } from './scope.js';

const witnesses = /* @__PURE__ */ new Scope<Plan['onDropped']>('witness');

/** Tells `witness` of every drop by a subscription made during `action`, whatever its own `onDropped` is. */
export const witnessing = (witness: Plan['onDropped'], action: () => void): void => witnesses.within(witness, action);

export function witnessed(plan: Plan): Plan {
  const witness = witnesses.current();
  if (!witness) return plan;
  return {
    ...plan,
    onDropped(dropped) {
      witness(dropped);
      plan.onDropped?.(dropped);
    },
  };
}
