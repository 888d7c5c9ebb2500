export type { Machine, MachineEvent, MachineState, Step, StepOutput } from './machine/step.js';
export { createWindowMachine, type MachineOptions, type WindowMachine } from './machine/window-machine.js';
export { createAlertMachine, createMatchMachine, createProcessMachine } from './machine/keyed-machines.js';
export { createAsOfMachine, createJoinMachine } from './machine/join-machines.js';
export type { JoinElement } from './input/side.js';
export type { JoinedAsOf } from './logics/keyed/rules/as-of.js';
export type { Joined } from './logics/keyed/rules/interval.js';
export type { Alert } from './logics/keyed/rules/alert.js';
export type { Match } from './logics/keyed/rules/pattern.js';
export type { Processed } from './logics/keyed/rules/process.js';
export type { KeyedInspectEvent } from './logics/keyed/inspection.js';
export type { InspectEvent } from './machine/options.js';
export type { Limits } from './kernel/limits.js';
export type { Dropped } from './kernel/output.js';
export type { Pane } from './logics/windows/pane.js';
export type { Timestamp } from './input/timestamp.js';
export type { Duration } from './options/duration.js';

export type { WindowAssigner } from './logics/windows/assigner.js';
export { calendar } from './logics/windows/fixed/calendar.js';
export { globalWindow } from './logics/windows/fixed/global.js';
export { session } from './logics/windows/session/session.js';
export { sliding } from './logics/windows/sliding/sliding.js';
export type { TimeWindow } from './time/time-window.js';
export { tumbling } from './logics/windows/fixed/tumbling.js';

export { boundedOutOfOrderness } from './watermarks/bounded.js';
export { punctuated } from './watermarks/punctuated.js';
export { manualWatermarks, type WatermarkStrategy } from './watermarks/strategy.js';

export { allOf } from './triggers/combinators/all-of.js';
export { anyOf } from './triggers/combinators/any-of.js';
export { countOrTimeoutTrigger } from './triggers/count-or-timeout.js';
export { earlyAndLate } from './triggers/combinators/early-and-late.js';
export { processingTimeoutTrigger } from './triggers/combinators/processing-timeout.js';
export { purgingTrigger } from './triggers/combinators/purging.js';
export { continuousEventTimeTrigger, continuousProcessingTimeTrigger } from './triggers/continuous.js';
export { countTrigger } from './triggers/count.js';
export { defineTrigger } from './triggers/define.js';
export { delayTrigger } from './triggers/delay.js';
export { deltaTrigger } from './triggers/delta.js';
export { closeOn, elementTrigger } from './triggers/element.js';
export {
  deleteEventTimeTimer,
  deleteProcessingTimeTimer,
  registerEventTimeTimer,
  registerProcessingTimeTimer,
} from './triggers/timers.js';
export type { TimeDomain } from './time/domain.js';
export type { TimerCommand } from './triggers/timers.js';
export type { Decision, ElementContext, Trigger, TriggerContext, Update } from './triggers/trigger.js';
export { TriggerResult } from './triggers/trigger-result.js';
export { eventTimeTrigger, neverTrigger, processingTimeTrigger } from './triggers/window-end.js';

export { countEvictor } from './evictors/count.js';
export { deltaEvictor } from './evictors/delta.js';
export type { Evictor, EvictorContext, TimestampedElement } from './evictors/evictor.js';
export { timeEvictor } from './evictors/time.js';

export type { Aggregate } from './aggregates/aggregate.js';
export { combine } from './aggregates/combine.js';
export { countDistinctOf, countOf } from './aggregates/count.js';
export { firstOf, lastOf } from './aggregates/first-last.js';
export { folding, reducing } from './aggregates/folding.js';
export { maxOf, meanOf, minOf, sumOf } from './aggregates/numeric.js';
export { quantileOf } from './aggregates/quantile.js';
export { stddevOf } from './aggregates/stddev.js';
export { topOf } from './aggregates/top.js';
export { increaseOf, integralOf, timeWeightedMeanOf } from './machine/readings.js';

export { fromMonoid, fromSemigroup } from './fp/aggregates.js';
export { stepAction, triggerResultMonoid } from './fp/machine.js';

export { decodeSnapshot, encodeSnapshot } from './machine/saving.js';
export type { SnapshotError } from './snapshots/error.js';

export { panesOf } from './iterables/panes-of.js';
