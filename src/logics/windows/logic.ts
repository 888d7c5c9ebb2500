import { aggregateName } from '../../aggregates/aggregate.js';
import type { Built } from '../../kernel/config.js';
import type { Logic } from '../../kernel/logic.js';
import type { Incoming } from '../../kernel/run.js';
import { readForCells } from '../cells/cell.js';
import { closedUpTo } from './deadlines.js';
import { flushCell } from './lifecycle.js';
import { releasePanes } from './output.js';
import type { WindowConfig, WindowNotes, WindowRun } from './run.js';
import { overview, overviewOf, type WindowAlarm } from './state.js';
import { takeUnfired } from './unfired.js';

export type WindowParts = Omit<Built<WindowConfig>, 'logic'>;

function place(run: WindowRun, incoming: Incoming): 'late' | 'unassigned' | undefined {
  const { distinct, store, watermark } = run.config;
  if (distinct?.skips(run, incoming) === true || store.place(run, incoming)) return undefined;
  return watermark && incoming.timestamp <= closedUpTo(run) ? 'late' : 'unassigned';
}

function onFlush(run: WindowRun): void {
  const { store } = run.config;
  store.beforeFlush?.(run);
  for (const address of takeUnfired(run)) {
    const cell = store.cellAt(run, address);
    if (cell?.unfired && flushCell(run, cell)) store.remove(run, cell);
  }
}

function afterStep(run: WindowRun): void {
  run.notes.timersRun = undefined;
  if (run.notes.firstWaiting !== undefined) releasePanes(run, true);
}

const startNotes = (): WindowNotes => ({
  firstWaiting: undefined,
  lastWaiting: undefined,
  actions: 0,
  timersRun: undefined,
  context: undefined,
  spares: undefined,
  shortcuts: undefined,
});

/** Puts each element into its windows, and emits their panes when the trigger says. */
export const windowLogic = ({
  window,
  store,
  runner,
  contents,
  distinct,
  aggregate,
}: WindowParts): Logic<WindowRun, WindowAlarm> => ({
  identity: { window: window.name ?? 'custom', trigger: runner.name, aggregate: aggregate && aggregateName(aggregate) },
  parts: [overview, ...store.parts, ...contents.parts, ...(distinct?.parts ?? [])],
  readsClock: runner.traits.needsProcessingTime ? 'always' : runner.traits.hasUserCode ? 'onDemand' : undefined,
  needsProcessingTime: runner.traits.needsProcessingTime,
  startNotes,
  read: readForCells,
  place,
  alarmOrder: store.alarmOrder,
  onAlarm: (run, alarm) => (alarm.due === 'timer' ? runner.onTimer(run, alarm) : store.onAlarm(run, alarm)),
  onFlush,
  onEnd(run) {
    overviewOf(run).touched = undefined;
  },
  settle: store.settle,
  afterStep,
  unfired: store.unfired,
});
