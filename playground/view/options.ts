import type { TimeDomain } from 'rxjs-event-time';
import { isOrdered, type Setup, type Slot } from '../model/setup.js';
import { catalogs, choose, partOf } from '../pipe/catalogs.js';
import type { Parameter } from '../pipe/part.js';
import type { Store } from '../store.js';
import { byId, html } from './dom.js';
import { type Control, field, menuOf, setValue, textInput } from './fields.js';

interface Group {
  readonly element: HTMLElement;
  readonly render: (setup: Setup) => void;
}

const groupElement = (label: string, ...children: HTMLElement[]): HTMLElement =>
  html('div', { class: 'group', role: 'group', 'aria-label': `${label} options` }, ...children);

function slotGroup(store: Store, slot: Slot, label: string): Group {
  const entries = Object.entries(catalogs[slot]).map(([id, part]) => [id, part.label] as const);
  const kind = menuOf(entries, onKind);
  const row = html('div', { class: 'row' });
  let shownId: string | undefined;
  let controls: Control[] = [];

  const onArgument = (): void => store.edit({ [slot]: [kind.value, ...controls.map(({ value }) => value)] });

  /** Parts that share their fields keep what was typed in them. */
  function onKind(id: string): void {
    const [before, ...args] = store.scene().setup[slot];
    const isAlike = partOf(slot, id)?.parameters === partOf(slot, before)?.parameters;
    store.edit({ [slot]: choose(slot, id, ...(isAlike ? args : [])) });
  }

  function addControl({ label: name, options, isOptional }: Parameter): Control {
    const choices = options?.map((option) => [option, option] as const);
    const control = choices ? menuOf(choices, onArgument) : textInput(onArgument, isOptional ? 'none' : undefined);
    row.append(field(name, control));
    return control;
  }

  return {
    element: groupElement(label, field(label, kind), row),
    render(setup) {
      const [id, ...args] = setup[slot];
      if (id !== shownId) {
        kind.value = shownId = id;
        row.replaceChildren();
        controls = (partOf(slot, id)?.parameters ?? []).map(addControl);
      }
      controls.forEach((control, index) => setValue(control, args[index] ?? ''));
    },
  };
}

const singleGroup = (label: string, control: Control, read: (setup: Setup) => string): Group => ({
  element: html('div', { class: 'group' }, field(label, control)),
  render: (setup) => setValue(control, read(setup)),
});

const shownIf = (applies: (setup: Setup) => boolean, { element, render }: Group): Group => ({
  element,
  render(setup) {
    element.hidden = !applies(setup);
    render(setup);
  },
});

const inEventTime = (setup: Setup): boolean => setup.domain === 'event';
const allowsLateness = (setup: Setup): boolean => inEventTime(setup) && !isOrdered(setup);

const DOMAINS = [
  ['event', 'Event time'],
  ['processing', 'Processing (arrival) time'],
] as const;

export function mountOptions(store: Store): void {
  const domain = menuOf(DOMAINS, (value) => store.edit({ domain: value as TimeDomain }));
  const lateness = textInput((text) => store.edit({ lateness: text }), '0');
  const until = textInput((text) => store.edit({ until: text }));
  const groups = [
    singleGroup('Time domain', domain, (setup) => setup.domain),
    slotGroup(store, 'window', 'Window'),
    shownIf(inEventTime, slotGroup(store, 'watermark', 'Watermark')),
    shownIf(inEventTime, slotGroup(store, 'outage', 'Outage')),
    shownIf(inEventTime, slotGroup(store, 'order', 'Windows see events')),
    shownIf(
      allowsLateness,
      singleGroup('Allowed lateness', lateness, (setup) => setup.lateness),
    ),
    slotGroup(store, 'trigger', 'Trigger'),
    slotGroup(store, 'evictor', 'Evictor'),
    slotGroup(store, 'result', 'A pane holds'),
    slotGroup(store, 'empty', 'Empty windows'),
    slotGroup(store, 'closing', 'Unfired at closing'),
    singleGroup('Input ends at', until, (setup) => setup.until),
  ];
  const form = byId('options');
  const message = html('p', { id: 'option-problem', class: 'problem', role: 'alert' });
  form.append(message, ...groups.map(({ element }) => element));

  store.subscribe(({ setup, problem = '' }) => {
    for (const { render } of groups) render(setup);
    if (problem === message.textContent) return;
    // Under the field that was just changed, which on a phone is all that is in view.
    const edited = groups.find(({ element }) => element.contains(document.activeElement));
    if (edited) edited.element.after(message);
    else form.prepend(message);
    message.textContent = problem;
  });
}
