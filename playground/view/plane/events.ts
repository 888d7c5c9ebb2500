import { hasSeveralKeys } from '../../model/setup.js';
import { formatTime } from '../../model/time.js';
import { fateOf } from '../../simulation/history.js';
import type { Scene } from '../../store.js';
import { setAttributes, setText, svg } from '../dom.js';
import { type LabelSpace, shorten } from './label-space.js';
import type { Scale } from './scale.js';

/** With more events than this, each is a dot. */
const MOST_LABELLED = 60;

interface Marker {
  readonly root: SVGGElement;
  readonly ring: SVGCircleElement;
  readonly body: SVGRectElement;
  readonly value: SVGTextElement;
  readonly key: SVGTextElement;
}

export interface EventLayer {
  readonly element: SVGGElement;
  readonly draw: (scene: Scene, scale: Scale, space: LabelSpace) => void;
  readonly focus: (index: number) => void;
}

function createMarker(index: number): Marker {
  const ring = svg('circle', { class: 'ring' });
  const body = svg('rect', { class: 'body' });
  const value = svg('text', { class: 'value', y: 4 });
  const key = svg('text', { class: 'key' });
  const root = svg('g', { role: 'button', 'data-index': index }, ring, body, value, key);
  return { root, ring, body, value, key };
}

/** Markers are updated, never replaced: a new element would lose the focus, or the finger that is dragging it. */
export function eventLayer(): EventLayer {
  const element = svg('g');
  const markers: Marker[] = [];

  function draw({ setup, history, selected }: Scene, scale: Scale, space: LabelSpace): void {
    const { events } = setup;
    for (const { root } of markers.splice(events.length)) root.remove();
    const isLabelled = events.length <= MOST_LABELLED;
    const showsKeys = isLabelled && hasSeveralKeys(setup);
    const radius = !isLabelled ? 3 : scale.right - scale.left < 400 ? 9 : 11;

    events.forEach((event, index) => {
      const { root, ring, body, value, key } = (markers[index] ??= createMarker(index));
      if (!root.parentNode) element.append(root);
      const [x, y] = [scale.x(event.arrives), scale.y(event.at)];
      const { kind, why } = fateOf(history, event);
      setAttributes(root, {
        class: `event ${kind}${index === selected ? ' selected' : ''}`,
        transform: `translate(${x} ${y})`,
        tabindex: index === selected ? 0 : -1,
        'aria-label':
          `Event ${index + 1}: value ${event.value}, key ${event.key}, ${event.marked ? 'marked, ' : ''}` +
          `event time ${formatTime(event.at)}, arrives at ${formatTime(event.arrives)}. ${why}`,
      });
      setAttributes(ring, { r: radius + 5 });
      setAttributes(body, {
        x: -radius,
        y: -radius,
        width: 2 * radius,
        height: 2 * radius,
        rx: event.marked ? 2 : radius,
      });
      setAttributes(key, { x: radius - 2, y: radius + 10 });
      setText(value, isLabelled ? shorten(String(event.value), 3) : '');
      setText(key, showsKeys ? shorten(event.key, 8) : '');
      const reach = radius + (showsKeys ? 12 : 0);
      if (isLabelled) space.reserve({ left: x - radius, top: y - radius, right: x + reach, bottom: y + reach });
    });
  }

  return { element, draw, focus: (index) => markers[index]?.root.focus({ preventScroll: true }) };
}

/** The index of the event whose marker holds `target`. */
export function eventIndexOf(target: EventTarget | null): number | undefined {
  const index = target instanceof Element ? target.closest('.event')?.getAttribute('data-index') : undefined;
  return index ? Number(index) : undefined;
}
