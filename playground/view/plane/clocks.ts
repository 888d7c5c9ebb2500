import type { Scene } from '../../store.js';
import { svg } from '../dom.js';
import { type LabelSpace, textWidth } from './label-space.js';
import type { Scale } from './scale.js';

const NAME = 'watermark';

/** A staircase, with the event times that it has passed shaded below it. */
export function drawWatermark({ history }: Scene, { x, y, bottom }: Scale, space: LabelSpace): SVGElement[] {
  const { watermarks, now } = history;
  const [first] = watermarks;
  if (!first) return [];
  const stairs = watermarks.map(({ time, watermark }) => `H${x(time)}V${y(watermark)}`).join('');
  const line = `M${x(first.time)} ${bottom}${stairs}H${x(now)}`;

  const width = textWidth(NAME) + 4;
  const treads = watermarks
    .map(({ time, watermark }, index) => ({
      left: x(time) + 6,
      top: y(watermark) + 3,
      room: x(watermarks[index + 1]?.time ?? now) - x(time),
    }))
    .sort((a, b) => b.room - a.room);
  const label = space.claim(
    width,
    16,
    treads.slice(0, 12).flatMap(({ left, top, room }) => [0, room / 2].map((shift) => ({ left: left + shift, top }))),
  );
  return [
    svg('path', { class: 'passed', d: `${line}V${bottom}Z` }),
    svg('path', { class: 'watermark', d: line }),
    ...(label ? [svg('text', { class: 'watermark-name', x: label.left, y: label.top + 12 }, NAME)] : []),
  ];
}

/** Where the run stands, unless it is over. */
export function drawNow({ history, steps, stepsTaken }: Scene, { x, top, bottom }: Scale): SVGElement[] {
  if (stepsTaken === steps.length) return [];
  return [
    svg('path', { class: 'now', d: `M${x(history.now)} ${top}V${bottom}` }),
    svg('text', { class: 'now-name', x: x(history.now), y: top - 5 }, 'now'),
  ];
}
