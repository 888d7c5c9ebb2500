import type { TimeWindow } from 'rxjs-event-time';
import type { Sample } from '../model/setup.js';
import { formatTime, formatWindow } from '../model/time.js';
import { isEmptyPane, type SampleDecision, type SamplePane, type Step } from './simulate.js';

/** What became of an event. In several windows it may meet several fates; the later in this list is the one shown. */
export const FATES = ['pending', 'taken', 'late', 'evicted', 'purged', 'unfired', 'dropped'] as const;

export interface Fate {
  readonly kind: (typeof FATES)[number];
  readonly why: string;
}

/** One key's window, with the arrival times between which it existed. */
export interface WindowLife {
  readonly key: string;
  readonly window: TimeWindow;
  readonly opened: number;
  gone?: number;
  isMerged?: boolean;
  /** The events that no pane has covered yet. */
  unfired: Sample[];
}

/** All there is to draw after some steps. */
export interface History {
  readonly now: number;
  readonly windows: WindowLife[];
  readonly watermarks: { readonly time: number; readonly watermark: number }[];
  readonly panes: { readonly time: number; readonly pane: SamplePane }[];
  readonly fates: Map<Sample, Fate>;
}

const PENDING: Fate = { kind: 'pending', why: 'It has not reached a window yet.' };

export const fateOf = ({ fates }: History, event: Sample): Fate => fates.get(event) ?? PENDING;

function meet(history: History, events: readonly Sample[], kind: Fate['kind'], why: string): void {
  for (const event of events) {
    if (FATES.indexOf(kind) > FATES.indexOf(fateOf(history, event).kind)) history.fates.set(event, { kind, why });
  }
}

const idOf = (key: string, { start, end }: TimeWindow): string => `${start} ${end} ${key}`;

type OpenWindows = Map<string, WindowLife>;

function lifeOf(history: History, open: OpenWindows, time: number, key: string, window: TimeWindow): WindowLife {
  const life = open.get(idOf(key, window)) ?? { key, window, opened: time, unfired: [] };
  if (!open.has(idOf(key, window))) history.windows.push(life);
  open.set(idOf(key, window), life);
  return life;
}

function follow(history: History, open: OpenWindows, time: number, decision: SampleDecision): void {
  if (decision.type === 'watermarkMoved') history.watermarks.push({ time, watermark: decision.watermark });
  if (!('window' in decision) || decision.type === 'timerSet' || decision.type === 'timerDeleted') return;

  const { key, window } = decision;
  const name = `window ${formatWindow(window)}`;
  const life = lifeOf(history, open, time, key, window);

  switch (decision.type) {
    case 'assigned':
      life.unfired.push(decision.element);
      if (decision.watermark < decision.endsAt) meet(history, [decision.element], 'taken', `It went into ${name}.`);
      else meet(history, [decision.element], 'late', `It came after the end of ${name}, but within the lateness.`);
      break;
    case 'merged':
      for (const id of decision.from.map((part) => idOf(key, part))) {
        const part = open.get(id);
        if (!part || part === life) continue;
        life.unfired = life.unfired.concat(part.unfired);
        Object.assign(part, { gone: time, isMerged: true, unfired: [] });
        open.delete(id);
      }
      break;
    case 'triggerAnswered':
      if (decision.result === 'PURGE') meet(history, life.unfired, 'purged', `It was purged from ${name}, unfired.`);
      if (decision.result !== 'CONTINUE') life.unfired = [];
      break;
    case 'evicted':
      meet(history, decision.elements, 'evicted', `The evictor removed it from ${name}.`);
      break;
    case 'closed':
      if (decision.unfired) meet(history, life.unfired, 'unfired', `It was still unfired when ${name} closed.`);
      life.gone = time;
      open.delete(idOf(key, window));
  }
}

export function historyOf(steps: readonly Step[]): History {
  const history: History = { now: steps.at(-1)?.time ?? 0, windows: [], watermarks: [], panes: [], fates: new Map() };
  const open: OpenWindows = new Map();
  for (const { time, decisions, panes, dropped } of steps) {
    // An empty window exists from its pane on, and only if it may still take a late event.
    for (const { key, window, isFinal } of panes.filter(isEmptyPane)) {
      const life = lifeOf(history, open, time, key, window);
      if (isFinal) life.gone = time;
    }
    for (const decision of decisions) follow(history, open, time, decision);
    for (const pane of panes) history.panes.push({ time, pane });
    for (const drop of dropped) {
      if (drop.reason === 'unfired') continue;
      const why =
        drop.reason === 'late'
          ? `It was too late: the watermark, at ${formatTime(drop.watermark)}, had gone too far past it.`
          : 'No window covers its time.';
      meet(history, [drop.element], 'dropped', why);
    }
  }
  return history;
}
