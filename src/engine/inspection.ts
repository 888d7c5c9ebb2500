import type { TimeDomain } from '../time/domain.js';
import { copyWindow, type TimeWindow } from '../time/time-window.js';
import type { TriggerResult } from '../triggers/trigger-result.js';
import { closesAt, endsAt } from './deadlines.js';
import type { Incoming, Run } from './run.js';
import type { Address } from './state.js';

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

/** One decision of the machine, as the `inspect` option receives it. Each carries the watermark at that moment. */
export type InspectEvent<T, K> = { readonly watermark: number } & (
  | (WindowDecision<T> & { readonly key: K; readonly window: TimeWindow })
  | { readonly type: 'watermarkMoved'; readonly from: number }
  /** Ends every step, and says what the machine now waits for. */
  | {
      readonly type: 'waiting';
      readonly openWindows: number;
      /** The watermark at which the next window ends or closes, or the next event-time timer runs. */
      readonly nextDeadline: number | undefined;
      /** The processing time at which something is next due. */
      readonly nextTimer: number | undefined;
    }
);

// Callers test `config.inspect` first, so that no event is built when nobody listens.

export function tell({ config, state }: Run, { key, window }: Address, decision: WindowDecision<unknown>): void {
  config.inspect?.({ ...decision, key, window: copyWindow(window), watermark: state.event.time });
}

export function tellOpened(run: Run, address: Address): void {
  tell(run, address, { type: 'timerSet', domain: run.config.timeDomain, time: closesAt(run, address.window) });
}

export function tellAssigned(run: Run, address: Address, { element, timestamp }: Incoming): void {
  const { window } = address;
  tell(run, address, {
    type: 'assigned',
    element,
    timestamp,
    endsAt: endsAt(run, window),
    closesAt: closesAt(run, window),
  });
}

export function tellAnswered(run: Run, address: Address, cause: Cause, result: TriggerResult): void {
  tell(run, address, { type: 'triggerAnswered', trigger: run.config.runner.name, cause, result });
}
