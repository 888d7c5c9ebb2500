import { type Either, isLeft, left, right } from 'fp-ts/lib/Either.js';
import { openCell } from '../engine/cell.js';
import type { Config } from '../engine/config.js';
import { type Run, startRun } from '../engine/run.js';
import { type Cell, emptyState, type State } from '../engine/state.js';
import { updatePartition } from '../watermarks/partitions.js';
import { unseal } from './envelope.js';
import type { SnapshotError } from './error.js';
import type { SavedContents, SavedWindow, Snapshot } from './format.js';
import { mismatch } from './identity.js';

function cellFrom(run: Run, saved: SavedContents): Cell {
  const { contents } = run.config;
  const cell = openCell(run, saved.key, { start: saved.start, end: saved.end }, saved.arrival);
  if ('accumulator' in saved) {
    cell.contents = contents.copy(saved.accumulator);
    cell.count = saved.count;
  }
  for (const { value, timestamp, arrival = 0 } of saved.elements ?? []) {
    run.state.arrivals = arrival;
    contents.add(run, cell, value, timestamp);
  }
  return cell;
}

function restoreWindow(run: Run, saved: SavedWindow): void {
  const { store, runner } = run.config;
  const cell = cellFrom(run, saved);
  cell.unfired = saved.unfired;
  cell.triggerState = saved.triggerState;
  const { emitted } = saved;
  cell.history = emitted && { panes: emitted.panes, lastPane: -1, pastEnd: emitted.pastEnd, shownAs: emitted.shownAs };
  store.add(run, cell);
  for (const { domain, time } of saved.timers) runner.setTimer?.(run, cell, domain, time);
}

function stateFrom(config: Config, snapshot: Snapshot): State {
  // Rebuilding is no decision to show.
  const run = startRun({ ...config, inspect: undefined }, emptyState());
  const { state } = run;
  state.event.time = snapshot.watermark;
  state.processing.time = snapshot.processingTime;
  state.lastActivity = snapshot.lastActivity;
  for (const partition of snapshot.partitions) updatePartition(run, partition);
  for (const saved of snapshot.windows) restoreWindow(run, saved);
  config.store.addSlices?.(
    run,
    snapshot.shared.map((saved) => cellFrom(run, saved)),
  );
  state.arrivals = snapshot.arrivals;
  if (config.readsClock) config.store.settle?.(run);
  return state;
}

export function restore(config: Config, text: unknown): Either<SnapshotError, State> {
  const opened = unseal(text);
  if (isLeft(opened)) return opened;
  const error = mismatch(config, opened.right);
  return error ? left(error) : right(stateFrom(config, opened.right));
}
