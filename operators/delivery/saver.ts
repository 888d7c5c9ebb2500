import type { ObservableInput, Subscription } from 'rxjs';
import { type Dropped, type LiveMachine, type Outlet, resumeMachine } from '../../src/machine/index.js';
import { MAX_DELAY } from '../driver/host-clock.js';
import { attempt } from '../driver/outlet.js';
import type { Change, Host, Plan } from '../driver/plan.js';
import { Unsaved } from './unsaved.js';
import type { OutputQueue, Waiting } from './queue.js';

/** Decides when one subscription saves its windows and its queue. */
export interface Saver {
  readonly machine: LiveMachine;
  /** The queue of the snapshot that it started from. */
  readonly waiting: readonly Waiting[];
  /** Of the last snapshot. There is none if reports are to take no account of snapshots. */
  readonly unsaved: () => Unsaved | undefined;
  readonly listen: () => void;
  readonly noteChange: (change: Change) => void;
  /** Input is over, so later snapshots are of an empty machine, in which nothing is late. */
  readonly forgetWindows: () => void;
  readonly beforeSend: (count: number) => void;
  readonly afterAcknowledgement: (count: number) => void;
  /** No signal is heard from now on, though panes still wait. */
  readonly saveBacklog: () => void;
  readonly saveAtCompletion: () => void;
  /** Makes the last save, if one is due and the state is whole. */
  readonly stop: () => void;
}

export type StartSaver = (
  plan: Plan & { startSender?: unknown },
  host: Host,
  queue: OutputQueue,
  outlet: Outlet,
) => Saver;

export interface SaveSettings {
  readonly every: number | undefined;
  readonly on: ObservableInput<unknown> | undefined;
  readonly read: () => string | undefined;
  readonly write: (text: string) => void;
  readonly onSaveError: ((error: unknown) => void) | undefined;
}

/** A save costs as much as all that waits, so a longer backlog is saved only after each tenth of it. */
const SHORT_BACKLOG = 1000;

export const saverOf =
  ({ every, on, read, write, onSaveError }: SaveSettings): StartSaver =>
  (plan, host, queue, outlet) => {
    const { blueprint, scheduler } = plan;
    const restored = read();
    const machine = resumeMachine(blueprint, outlet, restored);
    const tracksUnsaved = plan.onDropped && (every !== undefined || plan.startSender);
    const unsavedOf = (text?: string): Unsaved | undefined =>
      tracksUnsaved ? new Unsaved(() => unfiredIn(plan, text)) : undefined;

    let unsaved = unsavedOf(restored);
    let windows = machine;
    let timer: Subscription | undefined;
    let isAskedFor = false;
    let acknowledgedSince = 0;
    /** After completion, or a failure that ends the pipe. */
    let isFinished = false;

    function cancelTimer(): void {
      timer?.unsubscribe();
      timer = undefined;
    }

    function save(): void {
      cancelTimer();
      isAskedFor = false;
      acknowledgedSince = 0;
      try {
        const text = windows.save(queue.size ? { waiting: queue.oldest() } : undefined);
        write(text);
        queue.saved = queue.size;
        unsaved = unsavedOf(text);
      } catch (error) {
        if (!onSaveError) {
          isFinished = true;
          throw error;
        }
        onSaveError(error);
      }
    }

    function saveSoon(): void {
      if (every === undefined || timer || host.subscriber.closed) return;
      timer = scheduler.schedule(() => host.post(save), Math.min(every, MAX_DELAY));
    }

    return {
      machine,
      waiting: (machine.hostState as { waiting?: Waiting[] } | undefined)?.waiting ?? [],
      unsaved: () => unsaved,
      listen() {
        host.listen(on, () => {
          isAskedFor = true;
          host.post(() => {
            host.catchUp();
            if (!host.subscriber.closed) save();
          });
        });
      },
      noteChange(change) {
        if (change === 'element') unsaved?.noteArrival();
        saveSoon();
      },
      forgetWindows() {
        windows = resumeMachine(blueprint, outlet, undefined);
      },
      beforeSend(count) {
        // Else a reload could bring the same elements back in their window, to be sent again under another id.
        if (queue.saved < count) save();
      },
      afterAcknowledgement(count) {
        acknowledgedSince += count;
        if (queue.size <= SHORT_BACKLOG || acknowledgedSince * 10 >= queue.size) save();
        else saveSoon();
      },
      saveBacklog() {
        if (queue.saved < queue.size || timer || isAskedFor) save();
      },
      saveAtCompletion() {
        isFinished = true;
        save();
      },
      stop() {
        cancelTimer();
        if (!isFinished && machine.isConsistent() && (every !== undefined || isAskedFor)) save();
      },
    };
  };

/** What a snapshot's windows would report if they were given up. */
function unfiredIn(
  { blueprint }: Plan,
  text: string | undefined,
): Extract<Dropped<unknown, unknown>, { count: number }>[] {
  const reports: Dropped<unknown, unknown>[] = [];
  const ignore = (): void => undefined;
  const outlet: Outlet = { output: ignore, warn: ignore, drop: (dropped) => reports.push(dropped) };
  attempt(() => resumeMachine(blueprint, outlet, text).abandon());
  return reports.filter((report) => report.reason === 'unfired');
}
