import { Observable } from 'rxjs';
import { nativeCollections } from '../../src/collections/native.js';
import { configure } from '../../src/engine/config.js';
import { drive } from './drive.js';
import type { Plan } from './plan.js';

const plans = /* @__PURE__ */ new WeakMap<Observable<unknown>, Plan>();

/** The Observable that runs a plan, as one machine for each subscription. */
export function observe<P>(plan: Plan): Observable<P> {
  const config = configure(plan.settings, plan, nativeCollections);
  const panes = new Observable<P>((subscriber) => {
    drive(plan, config, subscriber);
  });
  plans.set(panes, plan);
  return panes;
}

/** A `with…` operator. It never subscribes to its input: it makes a new Observable from that one's plan. */
export const refine =
  <P>(caller: string, change: (plan: Plan) => Partial<Plan>, mustPrecede = '') =>
  (input: Observable<unknown>): Observable<P> => {
    const misplaced = (problem: string): Error => new Error(`${caller}: it ${problem}.`);
    const plan = plans.get(input);
    if (!plan) {
      throw misplaced(
        'must directly follow windowByEventTime, windowByProcessingTime or another with… operator; move it',
      );
    }
    if (plan.refinedBy.includes(caller)) throw misplaced('appears twice; remove one');
    if (plan.refinedBy.includes(mustPrecede)) throw misplaced(`comes after ${mustPrecede}; move it before`);
    return observe({ ...plan, ...change(plan), refinedBy: [...plan.refinedBy, caller] });
  };
