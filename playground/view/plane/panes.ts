import { hasSeveralKeys } from '../../model/setup.js';
import { formatValue } from '../../simulation/narrate.js';
import { isEmptyPane } from '../../simulation/simulate.js';
import type { Scene } from '../../store.js';
import { svg } from '../dom.js';
import { type LabelSpace, shorten, type Spot, textWidth } from './label-space.js';
import { rectOf, type Scale } from './scale.js';

const TAG_HEIGHT = 20;
const ROW = TAG_HEIGHT + 3;

/** Down the right of a bar, then down its left, then just above it. */
function spotsBeside(x: number, top: number, bottom: number, width: number): Spot[] {
  const rows = Math.max(Math.floor((bottom - top) / ROW), 1);
  const tops = [...Array.from({ length: rows }, (_row, row) => top + row * ROW), bottom - TAG_HEIGHT];
  const sides = [x, x - width];
  return [
    ...sides.flatMap((left) => tops.map((each) => ({ left, top: each }))),
    ...sides.map((left) => ({ left, top: top - TAG_HEIGHT })),
  ];
}

/** Each pane is a bar across its window at the moment it was emitted, flagged with its value if there is room. */
export function drawPanes({ history, setup }: Scene, scale: Scale, space: LabelSpace): SVGElement[] {
  const showsKeys = hasSeveralKeys(setup);
  const inEventTime = setup.domain === 'event';
  const drawn = history.panes.map(({ time, pane }) => {
    const x = scale.x(time);
    // Processing-time windows are as tall as the plane, and have their names along its top.
    const top = inEventTime ? scale.y(pane.window.end) : scale.top + 2 * ROW;
    const bottom = inEventTime ? scale.y(pane.window.start) : scale.bottom;
    const kind = `${pane.timing}${isEmptyPane(pane) ? ' empty' : ''}`;
    const bar = svg('path', { class: `bar ${kind}`, d: `M${x} ${top}V${bottom}` });

    const { key, value } = pane;
    const content = typeof value !== 'number' && value.length > 5 ? `${value.length} events` : formatValue(value);
    const text = shorten(`${showsKeys ? `${shorten(key, 8)}: ` : ''}${content}`, 24);
    const width = textWidth(text) + 12 - 2.6 * (text.match(/[, ]/g)?.length ?? 0);
    const box = space.claim(width, TAG_HEIGHT, spotsBeside(x, top, bottom, width));
    const tag =
      box &&
      svg(
        'g',
        { class: `tag ${kind}` },
        svg('rect', { rx: 3, ...rectOf(box) }),
        svg('text', { x: box.left + width / 2, y: box.top + 14 }, text),
      );
    return { bar, tag };
  });
  return [...drawn.map(({ bar }) => bar), ...drawn.flatMap(({ tag }) => tag ?? [])];
}
