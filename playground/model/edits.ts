import { type Sample, type Setup, spanOf } from './setup.js';
import { formatTime, parseTime, roundStep } from './time.js';

/** The grid to which a dragged or nudged event snaps. */
export const gridOf = (setup: Setup): number => roundStep(spanOf(setup), 80);

/** The nearest grid line that is on the plane. */
export function snap(setup: Setup, time: number): number {
  const grid = gridOf(setup);
  return Math.min(Math.max(Math.round(time / grid) * grid, 0), spanOf(setup));
}

/** The axes may grow but never shrink, or the plane would slide away under a dragged event. */
function withEvents(setup: Setup, events: readonly Sample[]): Setup {
  const span = Math.max(spanOf(setup), spanOf({ ...setup, events }));
  return { ...setup, events, until: span === parseTime(setup.until) ? setup.until : formatTime(span) };
}

export const changeEvent = (setup: Setup, index: number, change: Partial<Sample>): Setup =>
  withEvents(
    setup,
    setup.events.map((event, other) => (other === index ? { ...event, ...change } : event)),
  );

export const removeEvent = (setup: Setup, index: number): Setup =>
  withEvents(
    setup,
    setup.events.filter((_event, other) => other !== index),
  );

/** Adds at `place`, or else a little after the latest arrival. */
export function addEvent(setup: Setup, place?: Pick<Sample, 'at' | 'arrives'>): Setup {
  const { events } = setup;
  const time = snap(setup, Math.max(0, ...events.map(({ arrives }) => arrives)) + 3 * gridOf(setup));
  const event = { key: events.at(-1)?.key ?? 'a', value: events.length + 1, at: time, arrives: time, ...place };
  return withEvents(setup, [...events, event]);
}
