import type { Tree } from './tree.js';
import type { TimeWindow } from '../time/time-window.js';

/** The items that overlap or touch the span from `start` to `end`, in order, in a tree whose windows do not overlap. */
export function touching<V extends { readonly window: TimeWindow }>(
  tree: Tree<V>,
  start: number,
  end: number,
  found?: V[],
): V[] | undefined {
  while (tree) {
    const { window } = tree.item;
    if (window.start > end) {
      tree = tree.lower;
      continue;
    }
    if (window.end >= start) {
      if (window.start >= start) found = touching(tree.lower, start, end, found);
      if (found) found.push(tree.item);
      else found = [tree.item];
    }
    tree = tree.higher;
  }
  return found;
}
