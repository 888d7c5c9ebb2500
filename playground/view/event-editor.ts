import { changeEvent } from '../model/edits.js';
import type { Sample } from '../model/setup.js';
import { formatTime, isPlaneTime, parseNumber, parseTime, TIME_ADVICE } from '../model/time.js';
import { fateOf } from '../simulation/history.js';
import type { Store } from '../store.js';
import { byId, html, setAttributes, setText } from './dom.js';
import { field, setValue, textInput } from './fields.js';

interface Property {
  readonly name: 'key' | 'value' | 'at' | 'arrives';
  readonly label: string;
  readonly show: (event: Sample) => string;
  readonly read: (text: string) => string | number | undefined;
  readonly advice?: string;
}

const timeProperty = (name: 'at' | 'arrives', label: string): Property => ({
  name,
  label,
  show: (event) => formatTime(event[name]),
  read: (text) => [parseTime(text)].find(isPlaneTime),
  advice: TIME_ADVICE,
});

const PROPERTIES: readonly Property[] = [
  { name: 'value', label: 'Value', show: ({ value }) => String(value), read: parseNumber, advice: 'use a number' },
  { name: 'key', label: 'Key', show: ({ key }) => key, read: (text) => text },
  timeProperty('at', 'Event time'),
  timeProperty('arrives', 'Arrival time'),
];

export function mountEventEditor(store: Store): void {
  const problem = byId('event-problem');
  const marked = byId('marked') as HTMLInputElement;
  let shown: Sample | undefined;

  function change(values: Partial<Sample>): void {
    const { setup, selected } = store.scene();
    store.edit(changeEvent(setup, selected, values));
  }

  const editors = PROPERTIES.map((property) => {
    const { name, label, read, advice } = property;
    const input = textInput(() => undefined);
    input.id = `event-${name}`;
    // Not on every keystroke: on the way to '90ms', '90m' would stretch the axes.
    input.addEventListener('change', () => {
      const value = read(input.value);
      if (value !== undefined) change({ [name]: value });
      else {
        input.setAttribute('aria-invalid', 'true');
        setText(problem, `${label} is “${input.value}”; ${advice}.`);
      }
    });
    return { ...property, input };
  });
  byId('event-fields').prepend(...editors.map(({ label, input }) => field(label, input)));

  const stepSelection = (by: number) => (): void => {
    const { selected, setup } = store.scene();
    if (setup.events.length) store.select((selected + by + setup.events.length) % setup.events.length);
  };
  marked.addEventListener('change', () => change({ marked: marked.checked }));
  byId('previous-event').addEventListener('click', stepSelection(-1));
  byId('next-event').addEventListener('click', stepSelection(1));
  byId('add-event').addEventListener('click', () => store.add());
  byId('delete-event').addEventListener('click', store.removeSelected);

  store.subscribe(({ setup: { events }, selected, history, steps }) => {
    const event = events[selected];
    byId('event-fields').hidden = !event;
    setText(byId('event-heading'), event ? `Event ${selected + 1} of ${events.length}` : 'No events');
    const fate = event && steps.length ? fateOf(history, event) : undefined;
    byId('fate').replaceChildren(...(fate ? [html('span', { class: `dot ${fate.kind}` }), fate.why] : []));

    if (!event || event === shown) return;
    shown = event;
    marked.checked = event.marked === true;
    setText(problem, '');
    for (const { input, show } of editors) {
      setValue(input, show(event));
      setAttributes(input, { 'aria-invalid': undefined });
    }
  });
}
