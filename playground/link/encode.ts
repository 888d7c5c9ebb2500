import { type Sample, type Setup, SLOTS } from '../model/setup.js';
import type { Preset } from '../presets/preset.js';

/** What a link holds. */
export interface Linked {
  readonly preset: Preset;
  readonly setup: Setup;
  /** The number of steps taken, or undefined for all of them. */
  readonly step: number | undefined;
}

export const FIRST_STEP = 1;

/** A preset as the page opens it. */
export const opening = (preset: Preset): Linked => ({ preset, setup: preset.setup, step: FIRST_STEP });

export const LINK_START = 'v=1&';
/** Without a mark at its end, a link cut between two fields would open as a different setup. */
export const LINK_END = '&end';

// Half of a surrogate pair would make `encodeURIComponent` throw.
const escape = (text: string | number): string => encodeURIComponent(String(text).replace(/\p{Cs}/gu, '\ufffd'));

const encodeEvent = ({ key, value, at, arrives, marked }: Sample): string =>
  [key, value, at, arrives, ...(marked ? ['marked'] : [])].map(escape).join(':');

const fieldsOf = (setup: Setup): Record<string, string> => ({
  domain: setup.domain,
  ...Object.fromEntries(SLOTS.map((slot) => [slot, setup[slot].map(escape).join(':')])),
  lateness: escape(setup.lateness),
  until: escape(setup.until),
  events: setup.events.map(encodeEvent).join(','),
});

/** The fields in which a setup differs from its preset, each as `name=value`. */
export function changedFields({ preset, setup }: Linked): string[] {
  if (setup === preset.setup) return [];
  const original = fieldsOf(preset.setup);
  return Object.entries(fieldsOf(setup)).flatMap(([name, text]) => (text === original[name] ? [] : `${name}=${text}`));
}

/** The part of the URL from `#` on. */
export function encodeLink(linked: Linked): string {
  const { preset, step } = linked;
  const fields = [`preset=${preset.id}`, ...changedFields(linked), ...(step === undefined ? [] : [`step=${step}`])];
  return `#${LINK_START}${fields.join('&')}${LINK_END}`;
}
