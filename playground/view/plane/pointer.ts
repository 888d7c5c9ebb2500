import { changeEvent, snap } from '../../model/edits.js';
import type { Sample } from '../../model/setup.js';
import type { Store } from '../../store.js';
import { eventIndexOf } from './events.js';
import { contains, type Scale } from './scale.js';

/** A hand that only means to click still moves this many pixels. */
const JITTER = 4;

/** Dragging moves an event; a click on empty ground adds one. */
export function handlePointer(plane: SVGSVGElement, store: Store, scale: () => Scale, focusSelected: () => void): void {
  let press: { readonly index: number | undefined; readonly from: PointerEvent; hasMoved: boolean } | undefined;

  function pixelOf({ clientX, clientY }: PointerEvent): [number, number] {
    const { left, top } = plane.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  function placeOf(pointer: PointerEvent): Pick<Sample, 'at' | 'arrives'> {
    const { setup } = store.scene();
    const { at, arrives } = scale().timesAt(...pixelOf(pointer));
    return { at: snap(setup, at), arrives: snap(setup, arrives) };
  }

  plane.addEventListener('pointerdown', (pointer) => {
    if (pointer.button !== 0 || !pointer.isPrimary) return;
    // Leaving a field applies it, which must happen before another event is selected.
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
    const index = eventIndexOf(pointer.target);
    press = { index, from: pointer, hasMoved: false };
    plane.setPointerCapture(pointer.pointerId);
    if (index !== undefined) store.select(index);
  });

  plane.addEventListener('pointermove', (pointer) => {
    if (press?.from.pointerId !== pointer.pointerId) return;
    const { index, from } = press;
    press.hasMoved ||= Math.hypot(pointer.clientX - from.clientX, pointer.clientY - from.clientY) > JITTER;
    if (index === undefined || !press.hasMoved) return;
    const { setup } = store.scene();
    const place = placeOf(pointer);
    const event = setup.events[index];
    if (place.at !== event?.at || place.arrives !== event.arrives) store.edit(changeEvent(setup, index, place));
  });

  plane.addEventListener('pointerup', (pointer) => {
    if (press?.from.pointerId !== pointer.pointerId) return;
    const { index, hasMoved } = press;
    press = undefined;
    if (index !== undefined || hasMoved || !contains(scale(), ...pixelOf(pointer))) return;
    store.add(placeOf(pointer));
    focusSelected();
  });

  plane.addEventListener('pointercancel', () => (press = undefined));

  // A finger on an event drags it; anywhere else it scrolls the page.
  const keepPageStill = (touch: TouchEvent): void => {
    if (eventIndexOf(touch.target) !== undefined) touch.preventDefault();
  };
  plane.addEventListener('touchstart', keepPageStill, { passive: false });
}
