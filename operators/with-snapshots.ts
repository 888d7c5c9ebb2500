import type { MonoTypeOperatorFunction, ObservableInput } from 'rxjs';
import { type Pane, resumeMachine } from '../src/machine/index.js';
import { checkFunction, checkOptions, refuse } from '../src/options/checks.js';
import { refine } from './driver/chain.js';
import type { Persistence } from './driver/plan.js';
import { checkNotifier } from './options.js';

/** The options of `withSnapshots`. */
export interface SnapshotOptions {
  /** Saves whenever this emits. If the same signal is the window's `flushOn`, the flush comes first. */
  readonly on: ObservableInput<unknown>;
  /** Stores the text. When the source completes, it gets an empty state. */
  readonly save: (text: string) => void;
  /** The text to start from, or null for none. A function is called for each subscription. */
  readonly restore?: string | null | (() => string | null | undefined);
}

const CALLER = 'withSnapshots';

/**
 * Saves the windows of the operator before it as text, and starts from such text, so that they survive a reload.
 * Timers that fell due meanwhile run at once. Text that cannot be opened is an error, a `SnapshotError`.
 */
export function withSnapshots<K, V>(options: SnapshotOptions): MonoTypeOperatorFunction<Pane<K, V>> {
  checkOptions(CALLER, options, ['on', 'save', 'restore']);
  checkNotifier(CALLER, 'on', options.on);
  checkFunction(CALLER, 'save', options.save);
  const stored = options.restore ?? '';
  if (typeof stored !== 'string' && typeof stored !== 'function') {
    refuse(CALLER, 'restore', stored, 'pass saved text, null, or a function that gives either');
  }
  const persistence: Persistence = {
    on: options.on,
    start(blueprint, outlet) {
      const text = (typeof options.restore === 'function' ? options.restore() : options.restore) ?? undefined;
      if (text !== undefined && typeof text !== 'string')
        refuse(CALLER, 'the result of restore', text, 'return text or null, and await any Promise before subscribing');
      const machine = resumeMachine(blueprint, outlet, text);
      return {
        machine,
        save: () => options.save(machine.save()),
        saveEmpty: () => options.save(resumeMachine(blueprint, outlet, undefined).save()),
      };
    },
  };
  return refine(CALLER, () => ({ persistence }));
}
