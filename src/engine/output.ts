import { copyWindow } from '../time/time-window.js';
import type { Dropped, Pane, UnfiredWindow } from './pane.js';
import type { Run } from './run.js';
import type { Address, History, Writable } from './state.js';

/** Where a machine's output goes. It is called in the middle of a step, and must not start another. */
export interface Outlet {
  /** `firstCovered` is the number of elements that no earlier pane covered: what is lost if this one is. */
  readonly pane: (pane: Pane<unknown, unknown>, firstCovered: number) => void;
  readonly drop: (dropped: Dropped<unknown, unknown>) => void;
  /** Input that is valid, but probably a mistake. */
  readonly warn: (message: string) => void;
}

const ignore = (): void => undefined;

/** For a run that takes no step. */
export const NO_OUTLET: Outlet = { pane: ignore, drop: ignore, warn: ignore };

export interface WaitingPane {
  readonly pane: Writable<Pane<unknown, unknown>>;
  readonly firstCovered: number;
  readonly history: History | undefined;
  /** Its place in the queue, which grows by one with each pane. */
  readonly place: number;
  next: WaitingPane | undefined;
}

/** A pane that holds back more than this, beyond one for each open window, leaves as one that is not final. */
const MAX_HELD_BACK = 100_000;

/**
 * The one way out. Panes leave in order, each as soon as it is known whether it is final: when its window closes or
 * fires again, or the step is over. So a step that makes millions holds few.
 */
export function emit(run: Run, pane: Pane<unknown, unknown>, firstCovered: number, history?: History): void {
  const waiting: WaitingPane = {
    pane,
    firstCovered,
    history,
    place: (run.lastWaiting?.place ?? 0) + 1,
    next: undefined,
  };
  if (history) history.waiting = pane.isFinal ? undefined : waiting;
  if (run.lastWaiting) run.lastWaiting.next = waiting;
  else run.firstWaiting = waiting;
  run.lastWaiting = waiting;
  releasePanes(run, false);
}

export function releasePanes(run: Run, isStepOver: boolean): void {
  for (let waiting; (waiting = run.firstWaiting);) {
    const { history } = waiting;
    if (history?.waiting === waiting) {
      const behind = (run.lastWaiting as WaitingPane).place - waiting.place;
      if (!isStepOver && behind < MAX_HELD_BACK + run.state.openWindows) return;
      history.waiting = undefined;
    }
    run.firstWaiting = waiting.next;
    if (!waiting.next) run.lastWaiting = undefined;
    run.outlet.pane(waiting.pane, waiting.firstCovered);
  }
}

export function drop(run: Run, dropped: Dropped<unknown, unknown>): void {
  (run.dropped ??= []).push(dropped);
}

/** One report that throws must not cost the others theirs. */
export function releaseDrops(run: Run): void {
  const { dropped = [] } = run;
  const errors: unknown[] = [];
  run.dropped = undefined;
  for (const each of dropped) {
    try {
      run.outlet.drop(each);
    } catch (error) {
      errors[0] ??= error;
    }
  }
  if (errors.length) throw errors[0];
}

export const unfiredReport = ({ key, window }: Address, count: number): UnfiredWindow<unknown> => ({
  reason: 'unfired',
  key,
  window: copyWindow(window),
  count,
});
