import type { Tree } from './tree.js';

// Searches in a tree of items whose windows do not overlap.

interface Spanning {
  readonly window: { readonly start: number; readonly end: number };
}

export function covering<V extends Spanning>(tree: Tree<V>, time: number): V | undefined {
  while (tree) {
    const { window } = tree.item;
    if (time < window.start) tree = tree.lower;
    else if (time >= window.end) tree = tree.higher;
    else return tree.item;
  }
  return undefined;
}

/** The items that overlap or touch the span from `start` to `end`, in order. */
export function touching<V extends Spanning>(tree: Tree<V>, start: number, end: number, found: V[] = []): V[] {
  while (tree) {
    const { window } = tree.item;
    if (window.start > end) {
      tree = tree.lower;
      continue;
    }
    if (window.end >= start) {
      if (window.start >= start) touching(tree.lower, start, end, found);
      found.push(tree.item);
    }
    tree = tree.higher;
  }
  return found;
}
