import { chain, type Either, left, right } from 'fp-ts/lib/Either.js';
import type { Config } from '../kernel/config.js';
import { NO_OUTLET } from '../kernel/output.js';
import { mismatch } from '../kernel/part.js';
import type { SavedQueue } from '../kernel/queue.js';
import { startRun } from '../kernel/run.js';
import { emptyState, type State } from '../kernel/state.js';
import { unseal } from './envelope.js';
import { malformedError, type SnapshotError, snapshotError } from './error.js';
import type { Snapshot } from './format.js';
import { checkIdentity } from './identity.js';
import { restoreWindows } from './windows.js';

export interface Restored {
  readonly state: State;
  readonly host: unknown;
}

function stateFrom(config: Config, snapshot: Snapshot): State {
  checkIdentity(config, snapshot);
  const queue = snapshot.parts.queue as SavedQueue | undefined;
  if (queue?.elements.length && !config.order) mismatch('order', 'that of withOrder', 'that of arrival');
  const state = emptyState(config.parts);
  // Rebuilding is no decision to show.
  const run = startRun({ ...config, inspect: undefined }, state, NO_OUTLET);
  state.event.time = snapshot.watermark;
  state.processing.time = snapshot.processingTime;
  state.arrivals = snapshot.arrivals;
  state.heldBack = snapshot.heldBack ?? -Infinity;
  restoreWindows(run, snapshot);
  for (const part of config.parts) part.restore?.(run, snapshot.parts[part.name]);
  if (config.readsClock) config.logic.settle?.(run);
  return state;
}

export const restore = (config: Config, text: unknown): Either<SnapshotError, Restored> =>
  chain((snapshot: Snapshot): Either<SnapshotError, Restored> => {
    try {
      return right({ state: stateFrom(config, snapshot), host: snapshot.host });
    } catch (error) {
      const { name, message = '' } = Object(error) as Partial<Error>;
      if (name === 'Mismatch') return left(snapshotError('mismatch', message));
      // What a part or an aggregate throws at state of the wrong shape. A callback's own error is passed on.
      if (name === 'TypeError' || name === 'RangeError') return left(malformedError(error));
      throw error;
    }
  })(unseal(text));
