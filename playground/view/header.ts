import { changedFields, encodeLink, opening } from '../link/encode.js';
import { presetNamed, presets } from '../presets/index.js';
import type { Store } from '../store.js';
import { copyOnClick } from './copy-button.js';
import { byId, html, setAttributes, setText } from './dom.js';

/** The preset menu, the preset's lesson and where it leads, and messages about the link. */
export function mountHeader(store: Store): void {
  const menu = byId('preset') as HTMLSelectElement;
  for (const label of new Set(presets.map(({ group }) => group))) {
    const members = presets.filter(({ group }) => group === label);
    menu.append(html('optgroup', { label }, ...members.map(({ id, title }) => html('option', { value: id }, title))));
  }

  function openChosen(): void {
    const preset = presetNamed(menu.value);
    if (preset) store.open(opening(preset));
  }

  /** Shown whole, since the difference is in how the run turns out. */
  function openContrast(): void {
    const preset = presetNamed(store.scene().preset.contrast?.id ?? '');
    if (preset) store.open({ ...opening(preset), step: undefined });
  }

  menu.addEventListener('change', openChosen);
  byId('reset').addEventListener('click', openChosen);
  byId('contrast').addEventListener('click', openContrast);
  copyOnClick(byId('copy-link'), () => new URL(encodeLink(store.scene()), location.href).href);

  store.subscribe((scene) => {
    const { preset, notice = '' } = scene;
    const isEdited = changedFields(scene).length > 0;
    menu.value = preset.id;
    setText(byId('title'), preset.title);
    setText(byId('lesson'), preset.lesson);
    setText(byId('notice'), notice);
    setText(byId('contrast'), preset.contrast?.label ?? '');
    byId('contrast').hidden = !preset.contrast;
    setAttributes(byId('read-more'), { href: `manual/docs/${preset.page}` });
    byId('edited').hidden = !isEdited;
    byId('lesson').classList.toggle('stale', isEdited);
  });
}
