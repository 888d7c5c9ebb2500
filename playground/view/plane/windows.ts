import { hasSeveralKeys } from '../../model/setup.js';
import { formatWindow } from '../../model/time.js';
import type { WindowLife } from '../../simulation/history.js';
import type { Scene } from '../../store.js';
import { svg } from '../dom.js';
import { type LabelSpace, shorten, textWidth } from './label-space.js';
import { type Box, rectOf, type Scale } from './scale.js';

const LINE = 16;

/** An event-time window is a band of event time, for as long as it lives. A processing-time one is a band of arrivals. */
function boxOf({ window, opened, gone }: WindowLife, { setup, history }: Scene, scale: Scale): Box {
  const { x, y, top, bottom } = scale;
  const right = x(gone ?? history.now);
  return setup.domain === 'event'
    ? { left: x(opened), right: Math.max(right, x(opened) + 2), top: y(window.end), bottom: y(window.start) }
    : { left: x(window.start), right: gone === undefined ? x(window.end) : right, top, bottom };
}

export function drawWindows(scene: Scene, scale: Scale, space: LabelSpace): SVGElement[] {
  const showsKeys = hasSeveralKeys(scene.setup);
  return scene.history.windows.flatMap((life) => {
    const box = boxOf(life, scene, scale);
    const state = life.isMerged ? 'merged' : life.gone === undefined ? 'open' : 'closed';
    const name = `${showsKeys ? `${shorten(life.key, 8)} ` : ''}${formatWindow(life.window)}`;
    const band = svg('rect', { class: `window ${state}`, rx: 3, ...rectOf(box) });
    if (life.isMerged) return band;

    const width = textWidth(name);
    const rows = [0, 1, 2, 3].filter((row) => (row + 1) * LINE <= box.bottom - box.top);
    const spots = rows.flatMap((row) =>
      [box.left + 6, box.left - width - 4].map((left) => ({ left, top: box.top + 3 + row * LINE })),
    );
    const label = space.claim(width, LINE, spots);
    return label ? [band, svg('text', { class: 'window-name', x: label.left, y: label.top + 12 }, name)] : band;
  });
}
