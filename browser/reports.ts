import { type Batch, CALLER, type DroppedEvents, type Settings } from './options.js';

/** Tells the user what went wrong: through their callbacks, or else by one warning of each kind. */
export interface Reports<T> {
  readonly dropped: (dropped: DroppedEvents<T>) => void;
  readonly sendFailed: (error: unknown, batches: Batch<T>[], failuresInRow: number) => void;
  readonly storageFailed: (error: unknown) => void;
  readonly unreadable: (error: unknown, isRemoved: boolean) => void;
}

const FAILURES_BEFORE_WARNING = 3;

const CAUSES = {
  refused: 'the server will never take them',
  invalid: 'JSON cannot hold them',
  noBrowser: 'there is no document, so use withDelivery on a server, and a DOM emulation in a test',
};

export function reportsOf<T>({ name, onDropped, onSendError }: Settings<T>): Reports<T> {
  const warned = new Set<string>();

  function warnOnce(problem: string, detail: unknown): void {
    if (warned.has(problem)) return;
    warned.add(problem);
    console.warn(`${CALLER} '${name}' ${problem}`, detail);
  }

  return {
    dropped(dropped) {
      const { reason } = dropped;
      if (onDropped) onDropped(dropped);
      else
        warnOnce(
          `dropped events as '${reason}': ${CAUSES[reason]}. It warns only once; pass onDropped to handle drops.`,
          dropped,
        );
    },
    sendFailed(error, batches, failuresInRow) {
      if (onSendError) onSendError(error, batches);
      else if (failuresInRow >= FAILURES_BEFORE_WARNING) {
        warnOnce('cannot send, and keeps trying. It warns only once; pass onSendError to hear of each failure.', error);
      }
    },
    storageFailed: (error) => warnOnce('cannot save. It sends from memory, so events may not survive a reload.', error),
    unreadable: (error, isRemoved) =>
      warnOnce(`cannot open what another page stored, and has ${isRemoved ? 'removed it' : 'left it alone'}.`, error),
  };
}
