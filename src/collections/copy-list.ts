/** Below this length, walking every index is quick even if all are holes. */
const LONG = 1e6;

/** As `slice`, which would take minutes or all memory over a vast sparse array, such as a snapshot can claim. */
export function copyList<V>(list: readonly V[]): V[] {
  const isSparse = list.length > LONG && Object.values(list).length < list.length;
  if (!isSparse) return list.slice();
  const copy: V[] = Object.assign([], list);
  copy.length = list.length;
  return copy;
}
