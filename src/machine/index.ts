// The door: all that a host may use of the kernel and the logics. None of it is public.

export { type Dropped, type Envelope, type Outlet, type Unfired, unfiredReport } from '../kernel/output.js';
export { distinctWithin } from '../logics/cells/recent-ids.js';
export type { Pane } from '../logics/windows/pane.js';
export { readValue, writeValue } from '../snapshots/value-text.js';
export { manualWatermarks } from '../watermarks/strategy.js';
export type { Blueprint } from './blueprint.js';
export { dropWarning } from './drop-warning.js';
export { addEmptyWindows, checkEmptyWindows, type EmptyWindowsOptions } from './empty-windows.js';
export { blueprintOf } from './given-machine.js';
export { type LiveMachine, startMachine } from './live.js';
export { EVENT_TIME_OPTIONS, type EventTimeOptions, type InspectEvent } from './options.js';
export { WINDOW_OPTIONS, type WindowOptions } from './options.js';
export { resumeMachine, type SavingMachine } from './saving.js';
export { asSeries, checkSeriesOptions, type Series, type SeriesOptions } from './series.js';
export type { Machine } from './step.js';
export type { WindowMachine } from './window-machine.js';
export {
  addAggregate,
  addDistinct,
  addEvictor,
  addTrigger,
  hasWindows,
  type WindowBlueprint,
  windowBlueprint,
} from './windows.js';
export { describeDecision } from './describe-decision.js';
export { windowView } from '../logics/windows/window-view.js';
export { KEYED_OPTIONS, keyedBlueprint, type KeyedKind, type KeyedOptions } from './keyed.js';
export { ALERT, MATCH, PROCESS, SORT } from './keyed-machines.js';
export { addOrder, checkOrderOptions, type OrderOptions } from './order.js';
export type { KeyedInspectEvent } from '../logics/keyed/inspection.js';
export type { Alert, AlertCondition } from '../logics/keyed/rules/alert.js';
export type { Match, MatchStep, Outcome, Pattern } from '../logics/keyed/rules/pattern.js';
export type {
  AnyState,
  Emitted,
  EndAnswer,
  ProcessAnswer,
  ProcessCallbacks,
  Processed,
} from '../logics/keyed/rules/process.js';
export { JOIN_OPTIONS, joinBlueprint, type JoinKind, type JoinOptions } from './join.js';
export { AS_OF, INTERVAL } from './join-machines.js';
export type { AsOf, JoinedAsOf } from '../logics/keyed/rules/as-of.js';
export type { Interval, Joined, Unmatched } from '../logics/keyed/rules/interval.js';
