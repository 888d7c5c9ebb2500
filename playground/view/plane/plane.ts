import { spanOf } from '../../model/setup.js';
import type { Store } from '../../store.js';
import { byId, svg } from '../dom.js';
import { drawAxes } from './axes.js';
import { drawNow, drawWatermark } from './clocks.js';
import { eventLayer } from './events.js';
import { handleKeyboard } from './keyboard.js';
import { labelSpace } from './label-space.js';
import { drawOutage } from './outage.js';
import { drawPanes } from './panes.js';
import { handlePointer } from './pointer.js';
import { type Scale, scaleOf } from './scale.js';
import { drawWindows } from './windows.js';

export function mountPlane(store: Store): void {
  const frame = byId('plane');
  const backdrop = svg('g', { class: 'backdrop', 'aria-hidden': 'true' });
  const events = eventLayer();
  const plane = svg('svg', { role: 'group', 'aria-label': 'Events, by event time and arrival time' });
  plane.append(backdrop, events.element);
  frame.append(plane);

  // Drawn in real pixels, with no viewBox, so that text and handles keep their size on a phone.
  const currentScale = (): Scale => scaleOf(spanOf(store.scene().setup), frame.clientWidth, frame.clientHeight);

  function draw(): void {
    const scene = store.scene();
    const scale = currentScale();
    // Whatever is drawn first has first claim on room for its labels.
    const space = labelSpace(scale);
    events.draw(scene, scale, space);
    const panes = drawPanes(scene, scale, space);
    const outage = drawOutage(scene, scale, space);
    const watermark = drawWatermark(scene, scale, space);
    const windows = drawWindows(scene, scale, space);
    backdrop.replaceChildren(
      ...drawAxes(scale),
      ...outage,
      ...windows,
      ...watermark,
      ...drawNow(scene, scale),
      ...panes,
    );
  }

  function focusSelected(): void {
    const { setup, selected } = store.scene();
    if (setup.events.length) events.focus(selected);
    else byId('add-event').focus();
  }

  handlePointer(plane, store, currentScale, focusSelected);
  handleKeyboard(plane, store, focusSelected);
  store.subscribe(draw);
  new ResizeObserver(draw).observe(frame);
}
