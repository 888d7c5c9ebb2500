/**
 * A sorted set (a treap) that is changed in place by its owner and copied along one path by anyone else.
 * It needs no second, faster implementation, unlike the tables and lists in `collections.ts`.
 */
export type Tree<V> = TreeNode<V> | undefined;

interface TreeNode<V> {
  readonly edition: number;
  readonly priority: number;
  item: V;
  lower: Tree<V>;
  higher: Tree<V>;
}

/** Whoever is changing the state. Records of the same edition are its own; all others may be shared. */
export interface Owner {
  readonly edition: number;
  /** Balances trees. It is part of the state so that a step stays a pure function. */
  seed: number;
}

export type Order<V> = (a: V, b: V) => number;

function own<V>(node: TreeNode<V>, { edition }: Owner): TreeNode<V> {
  return node.edition === edition
    ? node
    : { edition, priority: node.priority, item: node.item, lower: node.lower, higher: node.higher };
}

/** Adds `item`, in place of an equal one if there is one. */
export function insert<V>(tree: Tree<V>, item: V, order: Order<V>, owner: Owner): TreeNode<V> {
  if (!tree) {
    // Thirty bits fit the engine's unboxed integers.
    owner.seed = (Math.imul(owner.seed, 1664525) + 1013904223) & 0x3fffffff;
    return { edition: owner.edition, priority: owner.seed, item, lower: undefined, higher: undefined };
  }
  const node = own(tree, owner);
  const side = order(item, node.item);
  if (side < 0) {
    const child = (node.lower = insert(node.lower, item, order, owner));
    if (child.priority <= node.priority) return node;
    node.lower = child.higher;
    child.higher = node;
    return child;
  }
  if (side > 0) {
    const child = (node.higher = insert(node.higher, item, order, owner));
    if (child.priority <= node.priority) return node;
    node.higher = child.lower;
    child.lower = node;
    return child;
  }
  node.item = item;
  return node;
}

function join<V>(lower: Tree<V>, higher: Tree<V>, owner: Owner): Tree<V> {
  if (!lower || !higher) return lower ?? higher;
  const lowerRises = lower.priority > higher.priority;
  const node = own(lowerRises ? lower : higher, owner);
  if (lowerRises) node.higher = join(node.higher, higher, owner);
  else node.lower = join(lower, node.lower, owner);
  return node;
}

/** Removes the item equal to `item`, if there is one. */
export function remove<V>(tree: Tree<V>, item: V, order: Order<V>, owner: Owner): Tree<V> {
  if (!tree) return undefined;
  const side = order(item, tree.item);
  if (!side) return join(tree.lower, tree.higher, owner);
  const node = own(tree, owner);
  if (side < 0) node.lower = remove(node.lower, item, order, owner);
  else node.higher = remove(node.higher, item, order, owner);
  return node;
}

export function find<P, V extends P>(tree: Tree<V>, probe: P, order: Order<P>): V | undefined {
  while (tree) {
    const side = order(probe, tree.item);
    if (!side) break;
    tree = side < 0 ? tree.lower : tree.higher;
  }
  return tree?.item;
}

export function first<V>(tree: Tree<V>): V | undefined {
  while (tree?.lower) tree = tree.lower;
  return tree?.item;
}

export function last<V>(tree: Tree<V>): V | undefined {
  while (tree?.higher) tree = tree.higher;
  return tree?.item;
}

/** The items in a range, in order. `place` is negative for an item before the range, and positive for one after it. */
export function within<V>(tree: Tree<V>, place: (item: V) => number, found: V[] = []): V[] {
  while (tree) {
    const side = place(tree.item);
    if (!side) {
      within(tree.lower, place, found);
      found.push(tree.item);
    }
    tree = side > 0 ? tree.lower : tree.higher;
  }
  return found;
}

/** Every item, in order. */
export function items<V>(tree: Tree<V>, found: V[] = []): V[] {
  for (; tree; tree = tree.higher) {
    items(tree.lower, found);
    found.push(tree.item);
  }
  return found;
}
