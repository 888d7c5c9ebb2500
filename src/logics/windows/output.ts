import type { Envelope } from '../../kernel/output.js';
import type { Writable } from '../../kernel/state.js';
import type { Pane } from './pane.js';
import type { History } from './state.js';
import type { WindowRun } from './run.js';

export interface WaitingPane extends Envelope {
  readonly value: Writable<Pane<unknown, unknown>>;
  readonly history: History | undefined;
  /** Its place in the queue, which grows by one with each pane. */
  readonly place: number;
  /** Where the clock stood before the move that made it, if an alarm did. */
  readonly movedFrom: number | undefined;
  next: WaitingPane | undefined;
}

/** A pane that holds back more than this, beyond one for each open window, leaves as one that is not final. */
const MAX_HELD_BACK = 100_000;

/**
 * The one way out. Panes leave in order, each as soon as it is known whether it is final: when its window closes or
 * fires again, or the step is over. So a step that makes millions holds few.
 */
export function emit(run: WindowRun, pane: Pane<unknown, unknown>, firstCovered: number, history?: History): void {
  const waiting: WaitingPane = {
    value: pane,
    key: pane.key,
    window: pane.window,
    count: firstCovered,
    history,
    place: (run.notes.lastWaiting?.place ?? 0) + 1,
    movedFrom: run.move?.from,
    next: undefined,
  };
  if (history) history.waiting = pane.isFinal ? undefined : waiting;
  if (run.notes.lastWaiting) run.notes.lastWaiting.next = waiting;
  else run.notes.firstWaiting = waiting;
  run.notes.lastWaiting = waiting;
  releasePanes(run, false);
}

/**
 * Whether the window's latest pane was made in this step, and so can stand as its last. Under the rule of order the
 * length of a step depends on arrival, so only a pane from this stop of the watermark counts.
 */
export function hasJustFired({ config, move }: WindowRun, history: History | undefined): boolean {
  const waiting = history?.waiting;
  return waiting !== undefined && (!config.order || (move !== undefined && move.from === waiting.movedFrom));
}

export function releasePanes(run: WindowRun, isStepOver: boolean): void {
  for (let waiting; (waiting = run.notes.firstWaiting);) {
    const { history } = waiting;
    if (history?.waiting === waiting) {
      const behind = (run.notes.lastWaiting as WaitingPane).place - waiting.place;
      if (!isStepOver && behind < MAX_HELD_BACK + run.state.open) return;
      history.waiting = undefined;
    }
    run.notes.firstWaiting = waiting.next;
    if (!waiting.next) run.notes.lastWaiting = undefined;
    run.outlet.output(waiting);
  }
}
