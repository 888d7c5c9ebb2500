import { readOutage } from '../../model/outage.js';
import type { Scene } from '../../store.js';
import { svg } from '../dom.js';
import { type LabelSpace, textWidth } from './label-space.js';
import { rectOf, type Scale } from './scale.js';

const LINE = 16;

/** An upright band, drawn whole from the first step on, as the events are. */
export function drawOutage({ setup }: Scene, { x, top, bottom }: Scale, space: LabelSpace): SVGElement[] {
  const { outage } = readOutage(setup);
  if (!outage) return [];
  const box = { left: x(outage.from), right: x(outage.until), top, bottom };
  const name = outage.holds ? 'outage: watermark held' : 'outage: not held';
  const width = textWidth(name);
  const spots = [box.left + 6, box.right - width].map((left) => ({ left, top: top + 3 }));
  const label = space.claim(width, LINE, spots);
  return [
    svg('rect', { class: `outage${outage.holds ? ' held' : ''}`, ...rectOf(box) }),
    ...(label ? [svg('text', { class: 'outage-name', x: label.left, y: label.top + 12 }, name)] : []),
  ];
}
