import type { Address } from '../../kernel/output.js';
import type { Incoming, Run } from '../../kernel/run.js';
import type { TimeDomain } from '../../time/domain.js';
import { copyWindow, type TimeWindow } from '../../time/time-window.js';
import type { TriggerResult } from '../../triggers/trigger-result.js';
import { closesAt, endsAt } from './deadlines.js';
import type { WindowRun } from './run.js';

/** What a trigger was asked about. */
export type Cause = 'element' | 'eventTime' | 'processingTime' | 'flush';

type WindowDecision<T> =
  /** An element went into this window, which ends and closes at these times on its own clock. */
  | {
      readonly type: 'assigned';
      readonly element: T;
      readonly timestamp: number;
      readonly endsAt: number;
      readonly closesAt: number;
    }
  /** Sessions grew or joined into this window. */
  | { readonly type: 'merged'; readonly from: readonly TimeWindow[] }
  /** A timer was set or deleted. A window's closing timer is set when it opens. */
  | { readonly type: 'timerSet' | 'timerDeleted'; readonly domain: TimeDomain; readonly time: number }
  /** The trigger, named here, answered. */
  | {
      readonly type: 'triggerAnswered';
      readonly trigger: string;
      readonly cause: Cause;
      readonly result: TriggerResult;
    }
  /** The evictor removed these elements. */
  | { readonly type: 'evicted'; readonly elements: readonly T[] }
  /** The window was removed, holding this many elements that no pane had covered. */
  | { readonly type: 'closed'; readonly unfired: number };

/** What windows tell `inspect`. */
export type WindowEvent<T, K> = WindowDecision<T> & {
  readonly key: K;
  readonly window: TimeWindow;
  readonly watermark: number;
};

// Callers test `config.inspect` first, so that no event is built when nobody listens.

export function tell({ config, state }: Run, { key, window }: Address, decision: WindowDecision<unknown>): void {
  const inspect = config.inspect as ((event: WindowEvent<unknown, unknown>) => void) | undefined;
  inspect?.({ ...decision, key, window: copyWindow(window), watermark: state.event.time });
}

export function tellOpened(run: WindowRun, address: Address): void {
  tell(run, address, { type: 'timerSet', domain: run.config.timeDomain, time: closesAt(run, address.window) });
}

export function tellAssigned(run: WindowRun, address: Address, { element, timestamp }: Incoming): void {
  const { window } = address;
  tell(run, address, {
    type: 'assigned',
    element,
    timestamp,
    endsAt: endsAt(run, window),
    closesAt: closesAt(run, window),
  });
}

export function tellAnswered(run: WindowRun, address: Address, cause: Cause, result: TriggerResult): void {
  tell(run, address, { type: 'triggerAnswered', trigger: run.config.runner.name, cause, result });
}
