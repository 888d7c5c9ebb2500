/** The index of the first item that `isBefore` rejects, where all that it accepts come first. */
export function bisect<V>(items: readonly V[], isBefore: (item: V) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (isBefore(items[middle] as V)) low = middle + 1;
    else high = middle;
  }
  return low;
}
