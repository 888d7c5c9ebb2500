import { changeEvent, gridOf, snap } from '../../model/edits.js';
import type { Store } from '../../store.js';
import { byId } from '../dom.js';
import { eventIndexOf } from './events.js';

const LONG_NUDGE = 5;

/** The keys that work while an event on the plane has the focus. */
export function handleKeyboard(plane: SVGSVGElement, store: Store, focusSelected: () => void): void {
  function nudge(axis: 'at' | 'arrives', gridSteps: number): void {
    const { setup, selected } = store.scene();
    const time = (setup.events[selected]?.[axis] ?? 0) + gridSteps * gridOf(setup);
    store.edit(changeEvent(setup, selected, { [axis]: snap(setup, time) }));
  }

  const andFocus = (action: () => void) => (): void => {
    action();
    focusSelected();
  };
  const previous = andFocus(() => byId('previous-event').click());
  const next = andFocus(() => byId('next-event').click());
  const remove = andFocus(store.removeSelected);

  const actions: Readonly<Record<string, (distance: number) => void>> = {
    arrowleft: (distance) => nudge('arrives', -distance),
    arrowright: (distance) => nudge('arrives', distance),
    arrowdown: (distance) => nudge('at', -distance),
    arrowup: (distance) => nudge('at', distance),
    p: previous,
    pageup: previous,
    n: next,
    pagedown: next,
    a: andFocus(() => store.add()),
    delete: remove,
    backspace: remove,
    enter: () => byId('event-value').focus(),
    ' ': () => byId('play').click(),
    ',': () => byId('back').click(),
    '.': () => byId('forward').click(),
  };

  plane.addEventListener('keydown', (press) => {
    const action = actions[press.key.toLowerCase()];
    if (!action || press.ctrlKey || press.metaKey || press.altKey || eventIndexOf(press.target) === undefined) return;
    press.preventDefault();
    action(press.shiftKey ? LONG_NUDGE : 1);
  });

  byId('event-fields').addEventListener('keydown', ({ key }) => {
    if (key === 'Escape') focusSelected();
  });
}
