import { refuse } from '../options/checks.js';
import { isObject } from '../options/show.js';
import { type Aggregate, aggregateName, checkAggregate, cloneOf } from './aggregate.js';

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
  const parts = sorted.map((name) => {
    const part = given[name] as Aggregate<unknown, unknown>;
    checkAggregate('combine', part, name);
    return part;
  });
  const clones = parts.map(cloneOf);

  const aggregate: Aggregate<unknown, unknown, unknown[]> = {
    name: `combine(${parts.map((part, index) => `${sorted[index]}: ${aggregateName(part)}`).join(', ')})`,
    initial: parts.map((part) => part.initial),
    add(accumulators, element, timestamp) {
      parts.forEach((part, index) => {
        accumulators[index] = part.add(accumulators[index], element, timestamp);
      });
      return accumulators;
    },
    merge: parts.every((part) => part.merge)
      ? (a, b) => parts.map((part, index) => part.merge?.(a[index], b[index]))
      : undefined,
    result(accumulators) {
      const results = parts.map((part, index) =>
        part.result ? part.result(accumulators[index]) : accumulators[index],
      );
      return Object.fromEntries(names.map((name) => [name, results[sorted.indexOf(name)]]));
    },
    commutative: parts.every((part) => part.commutative),
    clone: (accumulators) => clones.map((clone, index) => clone(accumulators[index])),
  };
  return aggregate;
}
