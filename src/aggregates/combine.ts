import { refuse } from '../options/checks.js';
import { isObject } from '../options/show.js';
import {
  absorbOf,
  type Aggregate,
  aggregateName,
  checkAggregate,
  cloneOf,
  detachOf,
  halvesOf,
  inHalves,
  initialOf,
  readingsOf,
  uniteOf,
} from './aggregate.js';

/** Runs several aggregates at once, and gives their results under the same names. */
export function combine<T, Out extends object>(parts: {
  readonly [N in keyof Out]: Aggregate<T, Out[N]>;
}): Aggregate<T, Out>;
/** The same, for an aggregate kept in a constant, which takes its element type from the parts. */
export function combine<Parts extends Record<string, Aggregate<never, unknown>>>(
  parts: Parts,
): Aggregate<
  Parts[keyof Parts] extends Aggregate<infer T, unknown> ? T : never,
  { [N in keyof Parts]: Parts[N] extends Aggregate<never, infer Out> ? Out : never }
>;
export function combine(given: Record<string, Aggregate<unknown, unknown>>): Aggregate<unknown, unknown> {
  const names = isObject(given) ? Object.keys(given) : [];
  if (!names.length) refuse('combine', 'parts', given, 'name at least one aggregate, as in { count: countOf() }');
  // Sorted, so that a snapshot still opens when the parts are written in another order.
  const sorted = [...names].sort();
  const parts = sorted.map((name, slot) => {
    const aggregate = given[name] as Aggregate<unknown, unknown>;
    checkAggregate('combine', aggregate, name);
    const { select, fold } = halvesOf(aggregate);
    const [clone, detach] = [cloneOf(aggregate), detachOf(aggregate)];
    const [absorb, unite] = [absorbOf(aggregate), uniteOf(aggregate)];
    return { name, slot, aggregate, select, fold, clone, detach, absorb, unite };
  });
  const asWritten = [...parts].sort((a, b) => names.indexOf(a.name) - names.indexOf(b.name));

  return inHalves<unknown, unknown, unknown[], unknown[]>(
    {
      select: (element) => parts.map(({ select }) => select(element)),
      fold(accumulators, selected, timestamp) {
        for (const { slot, fold } of parts) accumulators[slot] = fold(accumulators[slot], selected[slot], timestamp);
        return accumulators;
      },
      detach: (accumulators: unknown[], results: Record<string, unknown>) =>
        parts.map(({ name, slot, detach }) => detach(accumulators[slot], results[name])),
      absorb: (into: unknown[], from: unknown[]) => parts.map(({ slot, absorb }) => absorb(into[slot], from[slot])),
      unite: (earlier: unknown[], later: unknown[], isLaterLarger) =>
        parts.map(({ slot, unite }) => unite(earlier[slot], later[slot], isLaterLarger)),
      readings: parts.flatMap(({ slot, aggregate }) =>
        readingsOf(aggregate).map((each) => ({ ...each, path: [slot, ...each.path] })),
      ),
    },
    {
      name: `combine(${parts.map(({ name, aggregate }) => `${name}: ${aggregateName(aggregate)}`).join(', ')})`,
      initial: parts.map(({ aggregate }) => initialOf(aggregate)),
      merge: parts.every(({ aggregate }) => aggregate.merge)
        ? (a, b) => parts.map(({ slot, aggregate }) => aggregate.merge?.(a[slot], b[slot]))
        : undefined,
      result: (accumulators) =>
        Object.fromEntries(
          asWritten.map(({ name, slot, aggregate }) => [
            name,
            aggregate.result ? aggregate.result(accumulators[slot]) : accumulators[slot],
          ]),
        ),
      commutative: parts.every(({ aggregate }) => aggregate.commutative),
      clone: (accumulators) => parts.map(({ slot, clone }) => clone(accumulators[slot])),
    },
  );
}
