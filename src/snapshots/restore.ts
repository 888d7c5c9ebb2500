import { chain, type Either, left, right } from 'fp-ts/lib/Either.js';
import type { Config } from '../engine/config.js';
import { NO_OUTLET } from '../engine/output.js';
import { type Run, startRun } from '../engine/run.js';
import { restoreContents } from '../engine/saved.js';
import { emptyState, type State } from '../engine/state.js';
import { setTimer } from '../engine/trigger-runner/timers.js';
import { unseal } from './envelope.js';
import { malformedError, type SnapshotError, snapshotError } from './error.js';
import type { SavedWindow, Snapshot } from './format.js';
import { checkIdentity } from './identity.js';

export interface Restored {
  readonly state: State;
  readonly host: unknown;
}

function restoreWindow(run: Run, saved: SavedWindow): void {
  const { store, runner } = run.config;
  const cell = restoreContents(run, saved);
  cell.unfired = saved.unfired;
  cell.triggerState = saved.triggerState;
  const { emitted } = saved;
  cell.history = emitted && {
    panes: emitted.panes,
    pastEnd: emitted.pastEnd,
    shownAs: emitted.shownAs,
    waiting: undefined,
  };
  store.add(run, cell);
  if (!runner.isDefault) for (const { domain, time } of saved.timers) setTimer(run, cell, domain, time);
}

function stateFrom(config: Config, snapshot: Snapshot): State {
  checkIdentity(config, snapshot);
  const state = emptyState(config.parts);
  // Rebuilding is no decision to show.
  const run = startRun({ ...config, inspect: undefined }, state, NO_OUTLET);
  state.event.time = snapshot.watermark;
  state.processing.time = snapshot.processingTime;
  state.arrivals = snapshot.arrivals;
  state.closedUpTo = snapshot.closedUpTo ?? -Infinity;
  state.heldBack = snapshot.heldBack ?? -Infinity;
  for (const saved of snapshot.windows) restoreWindow(run, saved);
  for (const part of config.parts) part.restore?.(run, snapshot.parts[part.name]);
  if (config.readsClock) config.store.settle?.(run);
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
