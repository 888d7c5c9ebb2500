import type { Table } from '../../collections/collections.js';
import { cancelAlarm, setAlarm } from '../../kernel/alarms.js';
import type { Part } from '../../kernel/part.js';
import type { Run } from '../../kernel/run.js';
import type { Alarm } from '../../kernel/state.js';
import { tell } from './inspection.js';
import type { Rule } from './rule.js';

/** A key that has a state. It goes when that becomes `undefined`. */
export interface Entry {
  readonly edition: number;
  readonly key: unknown;
  /** The number of the element that gave it a state, which orders keys whose deadlines fall together. */
  readonly arrival: number;
  state: unknown;
  /** What the rule says of that state. */
  held: number;
  alarm: DeadlineAlarm | undefined;
}

/** It is a millisecond before the deadline or, if that was set already due, before the time of setting. */
export interface DeadlineAlarm extends Alarm {
  readonly key: unknown;
  readonly arrival: number;
  readonly deadline: number;
}

export interface SavedKey {
  readonly key: unknown;
  readonly arrival: number;
  readonly state: unknown;
}

interface Keys {
  entries: Table<Entry>;
}

const keysOf = ({ state }: Run): Keys => state.parts.keys as Keys;

export const entryOf = (run: Run, key: unknown): Entry | undefined =>
  run.config.collections.get(keysOf(run).entries, key);

export const allEntries = (run: Run): Entry[] =>
  run.config.collections.values(keysOf(run).entries).sort((a, b) => a.arrival - b.arrival);

/** The run's own entry: the one given, a copy of it, or a new one. */
function own(run: Run, key: unknown, before: Entry | undefined, arrival: number): Entry {
  const { edition } = run.state;
  if (before?.edition === edition) return before;
  if (!before) run.state.open++;
  const entry = {
    edition,
    key,
    arrival: before?.arrival ?? arrival,
    state: undefined,
    held: before?.held ?? 0,
    alarm: before?.alarm,
  };
  keysOf(run).entries = run.config.collections.set(keysOf(run).entries, key, entry);
  return entry;
}

export function forget(run: Run, { key, held, alarm }: Entry): void {
  if (alarm) cancelAlarm(run, alarm);
  keysOf(run).entries = run.config.collections.delete(keysOf(run).entries, key);
  run.state.open--;
  run.state.buffered -= held;
  if (run.config.inspect) tell(run, { type: 'forgotten', key });
}

/** Gives a key its next state, and the alarm that follows from it. `before` is its entry so far. */
export function setState(
  run: Run,
  rule: Rule,
  key: unknown,
  before: Entry | undefined,
  state: unknown,
  arrival = run.state.arrivals,
): void {
  if (state === undefined) {
    if (before) forget(run, before);
    return;
  }
  const entry = own(run, key, before, arrival);
  const held = rule.held?.(state) ?? 0;
  run.state.buffered += held - entry.held;
  entry.state = state;
  entry.held = held;
  const deadline = rule.deadline?.(state);
  if (deadline !== entry.alarm?.deadline) moveAlarm(run, entry, deadline);
}

function moveAlarm(run: Run, entry: Entry, deadline: number | undefined): void {
  const { key, arrival, alarm } = entry;
  if (alarm) cancelAlarm(run, alarm);
  entry.alarm = undefined;
  if (deadline === undefined) return;
  entry.alarm = { domain: 'event', time: Math.max(deadline - 1, run.state.event.time), key, arrival, deadline };
  setAlarm(run, entry.alarm);
  if (run.config.inspect) tell(run, { type: 'deadlineSet', key, time: deadline });
}

export const keysPart = (rule: Rule): Part<Keys, readonly SavedKey[]> => ({
  name: 'keys',
  empty: () => ({ entries: undefined }),
  copy: ({ entries }) => ({ entries }),
  save: (run) =>
    allEntries(run).map(({ key, arrival, state }) => ({ key, arrival, state: rule.save?.(state) ?? state })),
  restore(run, saved = []) {
    for (const { key, arrival, state } of saved)
      setState(run, rule, key, undefined, rule.restore?.(state, run.state) ?? state, arrival);
  },
});
