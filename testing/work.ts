/** A count of work that does not depend on the machine: the items of every array that is sorted, filtered or sliced. */
export function itemsHandledBy(action) {
  let items = 0;
  const originals = ['sort', 'filter', 'slice'].map((name) => [name, Array.prototype[name]]);
  for (const [name, original] of originals) {
    Array.prototype[name] = function (...args) {
      items += this.length;
      return original.apply(this, args);
    };
  }
  try {
    action();
  } finally {
    for (const [name, original] of originals) Array.prototype[name] = original;
  }
  return items;
}
