import type { Plan } from './plan.js';

/** Registered and global, so that the test kit from `require` also sees operators from `import`. */
const WITNESS = Symbol.for('rxjs-event-time.witness');

const scope = globalThis as { [WITNESS]?: Plan['onDropped'] };

/** Tells `witness` of every drop by a subscription made during `action`, whatever its own `onDropped` is. */
export function witnessing(witness: Plan['onDropped'], action: () => void): void {
  const outer = scope[WITNESS];
  scope[WITNESS] = witness;
  try {
    action();
  } finally {
    if (outer) scope[WITNESS] = outer;
    else Reflect.deleteProperty(scope, WITNESS);
  }
}

export function witnessed(plan: Plan): Plan {
  const witness = scope[WITNESS];
  if (!witness) return plan;
  return {
    ...plan,
    onDropped(dropped) {
      witness(dropped);
      plan.onDropped?.(dropped);
    },
  };
}
