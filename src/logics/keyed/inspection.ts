import type { ClockEvent } from '../../kernel/config.js';
import type { Run } from '../../kernel/run.js';

type KeyDecision<T, K> = { readonly key: K } &
  /** The element's turn has come. */
  (
    | { readonly type: 'taken'; readonly element: T; readonly timestamp: number }
    | { readonly type: 'deadlineSet' | 'deadlinePassed'; readonly time: number }
    /** The key holds nothing any more. */
    | { readonly type: 'forgotten' }
  );

/** One decision of an operator that has no windows, as its `inspect` option receives it. */
export type KeyedInspectEvent<T, K> = ClockEvent | (KeyDecision<T, K> & { readonly watermark: number });

export function tell({ config, state }: Run, decision: KeyDecision<unknown, unknown>): void {
  const inspect = config.inspect as ((event: KeyedInspectEvent<unknown, unknown>) => void) | undefined;
  inspect?.({ ...decision, watermark: state.event.time });
}
