import { blueprintOf, type Dropped, type Pane } from '../machine/index.js';
import type { Machine } from '../machine/step.js';
import { checkCallbacks, checkOptions } from '../options/checks.js';
import { type Feed, isThenable, openFeed, type Source, type Taken } from './feed.js';
import { Pump, refuseClock } from './pump.js';

/** The options of `panesOf`. */
export interface PanesOfOptions<T, K> {
  /** Receives all input that reaches no pane. Without it, the first drop gives a console warning. */
  readonly onDropped?: (dropped: Dropped<T, K>) => void;
}

const CALLER = 'panesOf';

/**
 * Runs a machine over an iterable, an async iterable or a `ReadableStream`. Unlike the operators, it takes an element
 * only when the panes before it have been taken, so a slow reader slows the source. It has no clock.
 *
 * When the source ends, every window closes. When the reader leaves, or at an error, the source is closed and what
 * was held goes to `onDropped`.
 */
export function panesOf<T, K, V, Out = Pane<K, V>>(
  machine: Machine<T, K, Out>,
  source: Source<NoInfer<T>>,
  options: PanesOfOptions<NoInfer<T>, NoInfer<K>> = {},
): AsyncGenerator<Out, void, undefined> {
  const blueprint = blueprintOf(CALLER, machine);
  if (blueprint.needsProcessingTime) refuseClock(CALLER, blueprint.needsProcessingTime);
  checkOptions(CALLER, options, ['onDropped']);
  checkCallbacks(CALLER, options, ['onDropped']);
  const pump = new Pump(CALLER, blueprint, (options as PanesOfOptions<unknown, unknown>).onDropped);
  return read(openFeed(CALLER, source), pump) as AsyncGenerator<Out, void, undefined>;
}

function read(feed: Feed<unknown>, pump: Pump): AsyncGenerator<unknown, void, undefined> {
  const { machine, waiting } = pump;
  let hasEnded = false;
  let failure: { readonly error: unknown } | undefined;
  let closing: Promise<void> | undefined;
  /** Set while the source is awaited. */
  let stopWaiting: (() => void) | undefined;
  let isAbandoned = false;

  const hasLeft = (): boolean => closing !== undefined;
  const hasMore = (): boolean => !hasLeft() && (!hasEnded || machine.isPaused());

  function put(taken: Taken<unknown>): void {
    if (hasLeft()) {
      if (!taken.done) pump.refuse(taken.value);
    } else if (taken.done) {
      hasEnded = true;
      machine.end();
    } else pump.element(taken.value);
  }

  /** Works until there is output, or the source has to be awaited. */
  function fill(): Promise<Taken<unknown>> | undefined {
    while (!waiting.size && hasMore()) {
      if (machine.isPaused()) machine.resume();
      else {
        const taken = feed.next();
        if (isThenable(taken)) return taken;
        put(taken);
      }
    }
    return undefined;
  }

  async function fillFrom(first: Promise<Taken<unknown>>): Promise<void> {
    for (let taken: typeof first | undefined = first; taken; taken = fill()) put(await taken);
  }

  const closeSource = (): Promise<void> => (closing ??= feed.close(hasEnded, stopWaiting !== undefined));

  async function finish(): Promise<void> {
    if (isAbandoned) return;
    isAbandoned = true;
    pump.abandon();
    // As in a `for` loop, an error in closing gives way to the one that caused it.
    await closeSource().catch((error: unknown) => {
      if (!failure) throw error;
    });
  }

  async function* generate(): AsyncGenerator<unknown, void, undefined> {
    try {
      while (hasMore() && !failure) {
        try {
          const taken = fill();
          if (taken) {
            await new Promise<void>((resolve, reject) => {
              stopWaiting = resolve;
              fillFrom(taken).then(resolve, reject);
            });
          }
        } catch (error) {
          failure = { error };
        }
        stopWaiting = undefined;
        while (waiting.size && !hasLeft()) yield waiting.take()?.value;
      }
      if (failure && !hasLeft()) throw failure.error;
    } finally {
      await finish();
    }
  }

  // A generator's own `return` and `throw` skip `finally` before the first read, and wait for a read under way to
  // give a pane. The source must close in both cases.
  const panes = generate();
  const leaving =
    <A>(leave: (argument: A) => Promise<IteratorResult<unknown, void>>) =>
    (argument: A): Promise<IteratorResult<unknown, void>> => {
      closeSource().catch(() => undefined);
      stopWaiting?.();
      return leave(argument).finally(finish);
    };
  return Object.assign(panes, { return: leaving(panes.return.bind(panes)), throw: leaving(panes.throw.bind(panes)) });
}
