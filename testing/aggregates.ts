import { deepFreeze } from './machine.js';

/** Folds the elements with the aggregate's public members alone. */
export const accumulate = (aggregate, elements) =>
  elements.reduce((sofar, each) => aggregate.add(sofar, each, 0), aggregate.clone(aggregate.initial));

export const resultOf = (aggregate, elements) => aggregate.result(accumulate(aggregate, elements));

/** Numbers from 0 up to 1, the same for the same seed. */
export function seeded(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Deals the elements into uneven piles, and merges those in a random order. A merge must leave its second alone. */
export function mergedAtRandom(aggregate, elements, random) {
  const piles = Array.from({ length: 1 + Math.floor(random() * 20) }, () => []);
  for (const each of elements) piles[Math.floor(random() ** 3 * piles.length)].push(each);
  const left = piles.map((pile) => accumulate(aggregate, pile));
  const take = () => deepFreeze(left.splice(Math.floor(random() * left.length), 1)[0]);
  while (left.length > 1) left.push(aggregate.merge(aggregate.clone(take()), take()));
  return aggregate.result(take());
}
