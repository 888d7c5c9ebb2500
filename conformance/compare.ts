import type { Replay } from './replays.js';
import type { Outcome, Trace } from './trace.js';

/** Leaves out what Flink does not promise: the order between windows, and that of a session's elements. */
function canonical({ panes = [], late = false }: Outcome, isUnordered: boolean): string {
  const described = panes.map(({ key, start, end, ids }) => ({
    window: `${key} [${start ?? ''}, ${end ?? ''})`,
    ids: isUnordered ? [...ids].sort((a, b) => a - b) : ids,
  }));
  described.sort((a, b) => a.window.localeCompare(b.window));
  return JSON.stringify({ panes: described, late });
}

/** The first step at which the replay differs from Flink, in words, or undefined. */
export function firstDifference(trace: Trace, replay: Replay): string | undefined {
  const isUnordered = replay.isUnordered ?? /session/i.test(trace.window.type);
  const take = replay.start(trace);
  for (const [index, step] of trace.steps.entries()) {
    const [flink, ours] = [canonical(step, isUnordered), canonical(take(step), isUnordered)];
    if (flink !== ours) return `${trace.name}, step ${index}: Flink gave ${flink}, we gave ${ours}`;
  }
  return undefined;
}
