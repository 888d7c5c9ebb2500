import { toKey } from '../../input/key.js';
import type { Config } from '../../kernel/config.js';
import { checkLimit } from '../../kernel/limits.js';
import type { Logic } from '../../kernel/logic.js';
import { stopNoEarlier, stopTime } from '../../kernel/order.js';
import { unfiredReport } from '../../kernel/output.js';
import type { Incoming, Run } from '../../kernel/run.js';
import type { Writable } from '../../kernel/state.js';
import { refuse } from '../../options/checks.js';
import { tell } from './inspection.js';
import { allEntries, type DeadlineAlarm, type Entry, entryOf, forget, keysPart, setState } from './keys.js';
import type { Rule, RuleContext } from './rule.js';
import { isWaiting, setWaiting, waitingIds } from './waiting-ids.js';

interface KeyedNotes {
  context: Writable<RuleContext> | undefined;
  /** For `limits.timersPerStep`: how many deadlines in a row each key has set itself in this step. */
  repeats: Map<unknown, number> | undefined;
}

export type KeyedRun = Run<Config, KeyedNotes>;

function contextAt(run: KeyedRun, key: unknown, time: number): RuleContext {
  const context: Writable<RuleContext> = (run.notes.context ??= {
    key,
    time,
    owner: run.state,
    emit(value, count = 1, at = context.time) {
      stopNoEarlier(run, at);
      run.outlet.output({ value, count, key: context.key, window: { start: at, end: at + 1 } });
    },
  });
  context.key = key;
  context.time = time;
  return context;
}

/** Gives each key a state and a deadline, which the rule changes. It runs under the rule of order. */
export function keyedLogic(
  rule: Rule,
  idOf: ((element: unknown) => unknown) | undefined,
): Logic<KeyedRun, DeadlineAlarm> {
  function place(run: KeyedRun, incoming: Incoming): undefined {
    const { element, timestamp, key } = incoming;
    setWaiting(run, incoming, undefined);
    run.notes.repeats?.delete(key);
    if (run.config.inspect) tell(run, { type: 'taken', key, element, timestamp });
    const entry = entryOf(run, key);
    const state = rule.onElement(entry?.state, element, contextAt(run, key, timestamp));
    incoming.isUnaccounted = false;
    setState(run, rule, key, entry, state);
  }

  function onAlarm(run: KeyedRun, { key, time, deadline }: DeadlineAlarm): void {
    if (run.config.inspect) tell(run, { type: 'deadlinePassed', key, time: deadline });
    const entry = entryOf(run, key) as Entry;
    const { held } = entry;
    const state = rule.onDeadline?.(entry.state, contextAt(run, key, time + 1));
    setState(run, rule, key, entry, state);
    const next = state === undefined ? undefined : entryOf(run, key);
    if (!next?.alarm) return;
    if (next.alarm.deadline <= deadline) {
      const cure = `onDeadline must give a state whose deadline is after ${deadline}, or that has none`;
      refuse(run.config.caller, 'the next deadline', next.alarm.deadline, cure);
    }
    // A key that lets go of elements cannot go on for ever.
    if (next.held >= held) countRepeat(run, key);
  }

  return {
    identity: { operator: rule.name },
    parts: [keysPart(rule), waitingIds],
    startNotes: () => ({ context: undefined, repeats: undefined }),
    read:
      idOf &&
      ((run, incoming) => {
        // Elements that lack an id are not repeats of each other.
        incoming.id = toKey(run.config.caller, 'id', idOf(incoming.element)) ?? undefined;
      }),
    onArrival(run, incoming) {
      if (isWaiting(run, incoming)) return false;
      setWaiting(run, incoming, true);
      return true;
    },
    onRestored: (run, incoming) => setWaiting(run, incoming, true),
    place,
    alarmOrder: (a, b) => a.time - b.time || a.arrival - b.arrival,
    onAlarm,
    onEnd(run) {
      const time = stopTime(run);
      for (const entry of allEntries(run)) {
        rule.onEnd?.(entry.state, contextAt(run, entry.key, time));
        forget(run, entry);
      }
    },
    afterStep(run) {
      run.notes.repeats = undefined;
    },
    unfired: (run) =>
      allEntries(run).flatMap(({ key, state }) => {
        const held = rule.unfired?.(state);
        return held?.count ? [unfiredReport({ key, window: held }, held.count)] : [];
      }),
  };
}

function countRepeat({ config, notes }: KeyedRun, key: unknown): void {
  const count = ((notes.repeats ??= new Map<unknown, number>()).get(key) ?? 0) + 1;
  checkLimit(config, 'timersPerStep', count);
  notes.repeats.set(key, count);
}
