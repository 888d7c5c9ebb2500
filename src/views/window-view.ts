import type { Pane } from '../engine/pane.js';
import { compareWindows } from '../time/time-window.js';

type AnyPane = Pane<unknown, unknown>;

/** After a purge or a final pane, what comes next under the same bounds holds other elements. */
const supersedes = (pane: AnyPane, old: AnyPane): boolean =>
  (old.key === pane.key || Object.is(old.key, pane.key)) &&
  old.result === 'FIRE' &&
  !old.isFinal &&
  [pane.window, ...pane.replaces].some((window) => compareWindows(window, old.window) === 0);

/** A new view with `pane` in it. Among equal starts it goes where the pane it supersedes was, or else last. */
export function viewWith<P extends AnyPane>(
  view: readonly P[],
  pane: P,
  within: number,
  maxPanes: number,
): readonly P[] {
  const { start } = pane.window;
  const panes: P[] = [];
  let isPlaced = false;
  let newestEnd = pane.window.end;
  for (const old of view) {
    const isSuperseded = supersedes(pane, old);
    if (!isPlaced && (old.window.start > start || (isSuperseded && old.window.start === start))) {
      panes.push(pane);
      isPlaced = true;
    }
    if (!isSuperseded) panes.push(old);
    newestEnd = Math.max(newestEnd, old.window.end);
  }
  if (!isPlaced) panes.push(pane);
  return (within < Infinity ? panes.filter(({ window }) => window.end >= newestEnd - within) : panes).slice(-maxPanes);
}
