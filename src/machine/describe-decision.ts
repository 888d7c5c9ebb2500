import type { KeyedInspectEvent } from '../logics/keyed/inspection.js';
import { show } from '../options/show.js';
import type { TimeWindow } from '../time/time-window.js';
import type { InspectEvent } from './options.js';

// As milliseconds these are days in early 1970, and as seconds the years from 2001 to 2286.
const looksLikeSeconds = (time: number): boolean => time >= 1e9 && time < 1e10;

/** Small numbers come from tests and diagrams, where a date in 1970 would only be noise. */
const showTime = (time: number): string =>
  time >= 1e9 && time <= 8.64e15 ? new Date(time).toISOString() : String(time);

const showWindow = ({ start, end }: TimeWindow): string => `[${showTime(start)}, ${showTime(end)})`;

function describeWaiting({
  openWindows,
  queued,
  watermark,
  nextDeadline,
  nextTimer,
}: InspectEvent<unknown, unknown> & { type: 'waiting' }): string {
  const reasons = [`waiting with ${openWindows} open${queued ? ` and ${queued} queued` : ''}`];
  if (nextDeadline !== undefined) {
    const gap = watermark > -Infinity ? `, ${nextDeadline - watermark} ms further` : '';
    reasons.push(`the watermark is ${showTime(watermark)} and must reach ${showTime(nextDeadline)}${gap}`);
  }
  if (nextTimer !== undefined) reasons.push(`the next timer is at ${showTime(nextTimer)}`);
  return reasons.join('; ');
}

/** One line of plain words. */
export function describeDecision(event: InspectEvent<unknown, unknown> | KeyedInspectEvent<unknown, unknown>): string {
  if (event.type === 'waiting') return describeWaiting(event);
  if (event.type === 'watermarkMoved') return `watermark moved to ${showTime(event.watermark)}`;
  const key = event.key === undefined ? [] : [show(event.key)];
  const subject = [...key, ...('window' in event ? [showWindow(event.window)] : [])].join(' ') || 'the stream';
  switch (event.type) {
    case 'taken':
    case 'assigned': {
      const hint = looksLikeSeconds(event.timestamp)
        ? `; if ${event.timestamp} is in seconds, multiply it by 1000`
        : '';
      return `${subject} took ${show(event.element)} at ${showTime(event.timestamp)}${hint}`;
    }
    case 'deadlineSet':
    case 'deadlinePassed':
      return `${subject} ${event.type === 'deadlineSet' ? 'set' : 'passed'} its deadline at ${showTime(event.time)}`;
    case 'forgotten':
      return `${subject} holds nothing more`;
    case 'merged':
      return `${subject} merged from ${event.from.map(showWindow).join(' and ')}`;
    case 'timerSet':
    case 'timerDeleted':
      return `${subject} ${event.type === 'timerSet' ? 'set' : 'deleted'} its ${event.domain}-time timer at ${showTime(event.time)}`;
    case 'triggerAnswered':
      return `${subject} ${event.trigger} answered ${event.result} to ${event.cause}`;
    case 'evicted':
      return `${subject} evicted ${show(event.elements)}`;
    case 'closed':
      return `${subject} closed${event.unfired ? ` with ${event.unfired} unfired` : ''}`;
  }
}
