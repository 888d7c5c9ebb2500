import { formatTime, roundStep } from '../../model/time.js';
import { svg } from '../dom.js';
import { rectOf, type Scale } from './scale.js';

function ticks(span: number, most: number): number[] {
  const step = roundStep(span, Math.max(most, 2));
  return Array.from({ length: Math.floor(span / step) + 1 }, (_tick, index) => index * step);
}

const tickLabel = (time: number): string => formatTime(time).replaceAll(' ', '');

export function drawAxes(scale: Scale): SVGElement[] {
  const { span, left, top, right, bottom, x, y } = scale;
  return [
    svg('rect', { class: 'ground', ...rectOf(scale) }),
    ...ticks(span, (right - left) / 56).flatMap((time) => [
      svg('path', { class: 'grid', d: `M${x(time)} ${top}V${bottom}` }),
      svg('text', { class: 'tick', x: x(time), y: bottom + 19, 'text-anchor': 'middle' }, tickLabel(time)),
    ]),
    ...ticks(span, (bottom - top) / 36).flatMap((time) => [
      svg('path', { class: 'grid', d: `M${left} ${y(time)}H${right}` }),
      svg('text', { class: 'tick', x: left - 7, y: y(time) + 4, 'text-anchor': 'end' }, tickLabel(time)),
    ]),
    svg('path', { class: 'no-delay', d: `M${left} ${bottom}L${right} ${top}` }),
    svg('text', { class: 'axis', x: (left + right) / 2, y: bottom + 38 }, 'Arrival time →'),
    svg('text', { class: 'axis', transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)` }, 'Event time →'),
  ];
}
