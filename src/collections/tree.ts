/**
 * A sorted set (a treap) that is changed in place by its owner and copied along one path by anyone else.
 * It needs no second, faster implementation, unlike the tables and lists in `collections.ts`.
 */
export type Tree<V> = TreeNode<V> | undefined;

interface TreeNode<V> {
  readonly edition: number;
  readonly priority: number;
  item: V;
  left: Tree<V>;
  right: Tree<V>;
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
    : { edition, priority: node.priority, item: node.item, left: node.left, right: node.right };
}

/** Adds `item`, in place of an equal one if there is one. */
export function insert<V>(tree: Tree<V>, item: V, order: Order<V>, owner: Owner): TreeNode<V> {
  if (!tree) {
    // Thirty bits fit the engine's unboxed integers.
    owner.seed = (Math.imul(owner.seed, 1664525) + 1013904223) & 0x3fffffff;
    return { edition: owner.edition, priority: owner.seed, item, left: undefined, right: undefined };
  }
  const node = own(tree, owner);
  const side = order(item, node.item);
  if (side < 0) {
    const child = (node.left = insert(node.left, item, order, owner));
    if (child.priority <= node.priority) return node;
    node.left = child.right;
    child.right = node;
    return child;
  }
  if (side > 0) {
    const child = (node.right = insert(node.right, item, order, owner));
    if (child.priority <= node.priority) return node;
    node.right = child.left;
    child.left = node;
    return child;
  }
  node.item = item;
  return node;
}

function join<V>(left: Tree<V>, right: Tree<V>, owner: Owner): Tree<V> {
  if (!left || !right) return left ?? right;
  const leftRises = left.priority > right.priority;
  const node = own(leftRises ? left : right, owner);
  if (leftRises) node.right = join(node.right, right, owner);
  else node.left = join(left, node.left, owner);
  return node;
}

/** Removes the item equal to `item`, if there is one. */
export function remove<V>(tree: Tree<V>, item: V, order: Order<V>, owner: Owner): Tree<V> {
  if (!tree) return undefined;
  const side = order(item, tree.item);
  if (!side) return join(tree.left, tree.right, owner);
  const node = own(tree, owner);
  if (side < 0) node.left = remove(node.left, item, order, owner);
  else node.right = remove(node.right, item, order, owner);
  return node;
}

export function find<P, V extends P>(tree: Tree<V>, probe: P, order: Order<P>): V | undefined {
  while (tree) {
    const side = order(probe, tree.item);
    if (!side) break;
    tree = side < 0 ? tree.left : tree.right;
  }
  return tree?.item;
}

export function first<V>(tree: Tree<V>): V | undefined {
  while (tree?.left) tree = tree.left;
  return tree?.item;
}

export function last<V>(tree: Tree<V>): V | undefined {
  while (tree?.right) tree = tree.right;
  return tree?.item;
}

/** Every item, in order. */
export function items<V>(tree: Tree<V>, found: V[] = []): V[] {
  for (; tree; tree = tree.right) {
    items(tree.left, found);
    found.push(tree.item);
  }
  return found;
}
