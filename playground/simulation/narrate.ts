import { logDecisions, type TimeWindow } from 'rxjs-event-time';
import type { Sample } from '../model/setup.js';
import { formatTime, formatWindow } from '../model/time.js';
import { isEmptyPane, type SampleDecision, type SamplePane, type Step } from './simulate.js';

export const TIMING_NAMES = { early: 'early', onTime: 'on time', late: 'late' } as const;

/** The first few values, and how many more there are. */
export function formatValue(value: SamplePane['value'], most = 8): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(12)));
  if (!value.length) return 'no events';
  const shown = value.slice(0, most).map((event) => event.value);
  return value.length > most ? `${shown.join(', ')} and ${value.length - most} more` : shown.join(', ');
}

export const plural = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export function headline({ cause, time, decisions }: Step): string {
  // With no event, only `idleAfter` moves the watermark.
  const isIdle = cause === 'timer' && decisions.some(({ type }) => type === 'watermarkMoved');
  if (isIdle) return `At ${formatTime(time)} the stream is quiet, so idleAfter lets event time run on.`;
  if (cause === 'timer') return `At ${formatTime(time)} a timer runs.`;
  if (cause === 'hold') return `At ${formatTime(time)} the outage begins, and holdWhile turns true.`;
  if (cause === 'release') return `At ${formatTime(time)} the outage is over, and holdWhile turns false.`;
  if (cause === 'end') return `At ${formatTime(time)} the input ends, which closes every window.`;
  return `At ${formatTime(time)} the value ${cause.value} arrives, stamped ${formatTime(cause.at)}.`;
}

type Namer = (subject: { key: string; window: TimeWindow }) => string;

function tellDecision(decision: SampleDecision, name: Namer, cause: Step['cause']): string | undefined {
  switch (decision.type) {
    case 'assigned':
      return `${name(decision)} takes ${decision.element === cause ? 'it' : `the value ${decision.element.value}`}${decision.watermark >= decision.endsAt ? ', though it is late' : ''}.`;
    case 'merged':
      return `${name(decision)} replaces ${decision.from.map(formatWindow).join(' and ')}.`;
    case 'watermarkMoved':
      return `The watermark moves to ${formatTime(decision.watermark)}.`;
    case 'triggerAnswered':
      return decision.result === 'PURGE' ? `${name(decision)} is purged without firing.` : undefined;
    default:
      return undefined;
  }
}

function tellPane(pane: SamplePane, name: Namer): string {
  const value = formatValue(pane.value);
  if (isEmptyPane(pane)) return `${name(pane)} ends empty, and is filled with ${value}.`;
  return `${name(pane)} fires ${TIMING_NAMES[pane.timing]} with ${value}${pane.result === 'FIRE' ? '' : ', and is purged'}.`;
}

/** Told after the panes, in words that hold whether the evictor ran before the pane or after it. */
function tellAftermath(decision: SampleDecision, name: Namer): string | undefined {
  if (decision.type === 'evicted')
    return `${name(decision)} has lost ${formatValue(decision.elements)} to the evictor.`;
  if (decision.type !== 'closed') return undefined;
  return `${name(decision)} closes${decision.unfired ? ` with ${plural(decision.unfired, 'event')} unfired` : ''}.`;
}

function tellWaiting(decision: SampleDecision | undefined): string[] {
  if (decision?.type !== 'waiting' || !(decision.openWindows || decision.queued)) return [];
  const { nextDeadline, nextTimer, queued } = decision;
  const awaited = [
    ...(nextDeadline === undefined ? [] : [`the watermark to reach ${formatTime(nextDeadline)}`]),
    ...(nextTimer === undefined ? [] : [`a timer at ${formatTime(nextTimer)}`]),
  ];
  const held = queued ? [`withOrder holds back ${plural(queued, 'event')}.`] : [];
  return awaited.length ? [...held, `Now waiting for ${awaited.join(', or ')}.`] : held;
}

function tellOutlook({ cause, wasHeld, decisions }: Step): string[] {
  if (cause === 'end') return [];
  const isHeld = cause === 'hold' || (wasHeld && cause !== 'release');
  return isHeld ? ['The watermark stands still until the outage is over.'] : tellWaiting(decisions.at(-1));
}

const refusal = (event: Sample, reason: string): string =>
  reason === 'late'
    ? `It is dropped as late: the watermark has gone too far past ${formatTime(event.at)}.`
    : `It is dropped as ${reason}: no window covers its time.`;

/** What a step did, in sentences. */
export function narrate(step: Step, showsKeys: boolean): string[] {
  const { decisions, panes, dropped } = step;
  const name: Namer = ({ key, window }) =>
    (window.end === Infinity ? 'The global window' : `Window ${formatWindow(window)}`) +
    (showsKeys ? ` of “${key}”` : '');
  return [
    ...dropped.flatMap((drop) => (drop.reason === 'unfired' ? [] : refusal(drop.element, drop.reason))),
    ...decisions.flatMap((decision) => tellDecision(decision, name, step.cause) ?? []),
    ...panes.map((pane) => tellPane(pane, name)),
    ...decisions.flatMap((decision) => tellAftermath(decision, name) ?? []),
    ...tellOutlook(step),
  ];
}

/** The step as the library's own logger writes it. */
export function logOf({ decisions }: Step): string[] {
  const lines: string[] = [];
  decisions.forEach(logDecisions((line) => lines.push(line)));
  return lines;
}
