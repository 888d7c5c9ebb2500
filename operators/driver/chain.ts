import { Observable } from 'rxjs';
import { COMBINE } from '../../src/aggregates/aggregate.js';
import { hasWindows, type WindowBlueprint } from '../../src/machine/index.js';
import { drive } from './drive.js';
import type { Plan } from './plan.js';
import { witnessed } from './witness.js';

/** From the registry, so that the ESM and CommonJS copies can refine each other's plans. */
const PLAN = /* @__PURE__ */ Symbol.for('rxjs-event-time.plan');

/** The Observable that runs a plan, as one machine for each subscription. */
export const observe = <P>(plan: Plan): Observable<P> =>
  Object.assign(new Observable<P>((subscriber) => drive(witnessed(plan), subscriber)), { [PLAN]: plan });

/** A series is no pane, and `send` has been typed for the values that the panes had. */
const endsChainFor = (caller: string, earlier: string): boolean =>
  earlier === 'toSeries' || (earlier === 'withDelivery' && ['withAggregate', 'withEmptyWindows'].includes(caller));

/** A `with…` operator. It never subscribes to its input: it makes a new Observable from that one's plan. */
export const refine =
  <P>(caller: string, change: (plan: Plan) => Partial<Plan>, mustPrecede = '') =>
  (input: Observable<unknown>): Observable<P> => {
    const misplaced = (problem: string): Error => new Error(`${caller}: it ${problem}.`);
    const plan = (input as { [PLAN]?: Plan })[PLAN];
    if (!plan) {
      throw misplaced(
        'must directly follow windowByEventTime, windowByProcessingTime or another with… operator; move it',
      );
    }
    if (plan.refinedBy.includes(caller))
      throw misplaced(`appears twice; remove one${caller === 'withAggregate' ? `, or ${COMBINE}` : ''}`);
    const cure = plan.refuses?.[caller];
    if (cure) throw misplaced(`cannot follow ${plan.blueprint.settings.caller}; ${cure}`);
    const later = plan.refinedBy.find((name) => name === mustPrecede || endsChainFor(caller, name));
    if (later) throw misplaced(`comes after ${later}; move it before`);
    return observe({ ...plan, ...change(plan), refinedBy: [...plan.refinedBy, caller] });
  };

/** A `with…` operator that only windows can take. */
export const refineWindows = <P>(
  caller: string,
  change: (plan: Plan & { readonly blueprint: WindowBlueprint }) => Partial<Plan>,
  mustPrecede?: string,
): ((input: Observable<unknown>) => Observable<P>) =>
  refine(
    caller,
    (plan) => {
      const { blueprint } = plan;
      if (hasWindows(blueprint)) return change({ ...plan, blueprint });
      const cure = 'remove it, or put a windowByEventTime between the two';
      throw new Error(`${caller}: it cannot follow ${blueprint.settings.caller}, which has no windows; ${cure}.`);
    },
    mustPrecede,
  );
