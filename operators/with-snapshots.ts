import type { MonoTypeOperatorFunction, ObservableInput } from 'rxjs';
import type { Pane } from '../src/machine/index.js';
import { checkCallbacks, checkFunction, checkOptions, refuse } from '../src/options/checks.js';
import { type Duration, toMillis } from '../src/options/duration.js';
import { startDispatcher } from './delivery/dispatcher.js';
import { Saver, type StartSaver } from './delivery/saver.js';
import { refine } from './driver/chain.js';
import { checkNotifier } from './options.js';

/** The options of `withSnapshots`. It needs `every`, `on` or both. */
export type SnapshotOptions = {
  /** Saves at most this long after a change, and also at an unsubscribe or an error. */
  readonly every?: Duration | undefined;
  /** Saves whenever this emits. If the same signal is the window's `flushOn`, the flush comes first. */
  readonly on?: ObservableInput<unknown> | undefined;
  /** Stores the text before it returns, or throws. When the source completes, it gets an empty state. */
  readonly save: (text: string) => void;
  /** The text to start from, or null for none. A function is called for each subscription. */
  readonly restore?: string | null | (() => string | null | undefined);
  /** With this, a save that fails, as on full storage, does not end the pipe: it carries on from memory. */
  readonly onSaveError?: (error: unknown) => void;
} & ({ readonly every: Duration } | { readonly on: ObservableInput<unknown> });

const CALLER = 'withSnapshots';

/**
 * Saves what the operator before it holds as text, and starts from such text, so that it survives a reload.
 * Timers that fell due meanwhile run at once. Text that cannot be opened is an error, a `SnapshotError`.
 */
export function withSnapshots<K, V, P = Pane<K, V>>(options: SnapshotOptions): MonoTypeOperatorFunction<P> {
  checkOptions(CALLER, options, ['every', 'on', 'save', 'restore', 'onSaveError']);
  const { on, onSaveError } = options;
  const every = options.every === undefined ? undefined : toMillis(CALLER, 'every', options.every, 0);
  if (on !== undefined) checkNotifier(CALLER, 'on', on);
  else if (every === undefined)
    refuse(CALLER, 'on', on, "pass an Observable, or say how often to save with every: '1s'");
  checkFunction(CALLER, 'save', options.save);
  checkCallbacks(CALLER, options, ['onSaveError']);
  const stored = options.restore ?? '';
  if (typeof stored !== 'string' && typeof stored !== 'function') {
    refuse(CALLER, 'restore', stored, 'pass saved text, null, or a function that gives either');
  }
  const settings = {
    every,
    on,
    onSaveError,
    read: () => textToRestore(options),
    write: (text: string) => options.save(text),
  };
  const startSaver: StartSaver = (...context) => new Saver(settings, ...context);
  return refine(CALLER, () => ({ startDispatcher, startSaver }));
}

function textToRestore(options: SnapshotOptions): string | undefined {
  const text = (typeof options.restore === 'function' ? options.restore() : options.restore) ?? undefined;
  if (text !== undefined && typeof text !== 'string') {
    refuse(CALLER, 'the result of restore', text, 'return text or null, and await any Promise before subscribing');
  }
  return text;
}
