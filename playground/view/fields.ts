import { MAX_TEXT_LENGTH } from '../model/setup.js';
import { html } from './dom.js';

export type Control = HTMLInputElement | HTMLSelectElement;

export function textInput(onInput: (text: string) => void, placeholder?: string): HTMLInputElement {
  const input = html('input', {
    type: 'text',
    maxlength: MAX_TEXT_LENGTH,
    placeholder,
    autocomplete: 'off',
    autocapitalize: 'off',
    spellcheck: 'false',
  });
  input.addEventListener('input', () => onInput(input.value));
  return input;
}

export function menuOf(
  entries: readonly (readonly [value: string, label: string])[],
  onChange: (value: string) => void,
): HTMLSelectElement {
  const select = html('select', {}, ...entries.map(([value, label]) => html('option', { value }, label)));
  select.addEventListener('change', () => onChange(select.value));
  return select;
}

let fieldCount = 0;

export function field(label: string, control: Control): HTMLElement {
  control.id ||= `field-${++fieldCount}`;
  return html('div', { class: 'field' }, html('label', { for: control.id }, label), control);
}

/** Assigning an equal value would move the caret. */
export function setValue(control: Control, value: string): void {
  if (control.value !== value) control.value = value;
}
