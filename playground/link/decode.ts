import { type Choice, MAX_EVENTS, MAX_TEXT_LENGTH, type Sample, type Setup, type Slot, SLOTS } from '../model/setup.js';
import { isPlaneTime, parseNumber, parseTime, TIME_ADVICE } from '../model/time.js';
import { catalogs, choose, partOf } from '../pipe/catalogs.js';
import { defaultPreset, presetNamed } from '../presets/index.js';
import { LINK_END, LINK_START, type Linked, opening } from './encode.js';

class LinkProblem extends Error {}

function refuse(cause: string): never {
  throw new LinkProblem(cause);
}

const quoted = (text: string): string =>
  `“${text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text}”`;

function unescape(what: string, escaped: string): string {
  let text;
  try {
    text = decodeURIComponent(escaped);
  } catch {
    refuse(`${what} has a broken % escape in ${quoted(escaped)}`);
  }
  return text.length > MAX_TEXT_LENGTH ? refuse(`${what} has text longer than ${MAX_TEXT_LENGTH} characters`) : text;
}

function decodeChoice(slot: Slot, text: string): Choice {
  const [id = '', ...args] = text.split(':').map((piece) => unescape(`the ${slot}`, piece));
  const { parameters = [] } =
    partOf(slot, id) ?? refuse(`the ${slot} ${quoted(id)} is none of ${Object.keys(catalogs[slot]).join(', ')}`);
  if (args.length > parameters.length) refuse(`the ${slot} ${quoted(id)} has too many arguments`);
  args.forEach((arg, index) => {
    const options = parameters[index]?.options;
    if (options?.includes(arg) === false) refuse(`the ${slot} has ${quoted(arg)} in place of ${options.join(' or ')}`);
  });
  return choose(slot, id, ...args);
}

function decodeEvent(text: string, index: number): Sample {
  const what = `event ${index + 1}`;
  const pieces = text.split(':').map((piece) => unescape(what, piece));
  const [key = '', value = '', at = '', arrives = '', mark] = pieces;
  if (pieces.length !== (mark === 'marked' ? 5 : 4)) refuse(`${what} is ${quoted(text)}, not key:value:time:arrival`);
  const timeOf = (name: string, typed: string): number => {
    const time = parseTime(typed);
    return isPlaneTime(time) ? time : refuse(`the ${name} of ${what} is ${quoted(typed)}; ${TIME_ADVICE}`);
  };
  return {
    key,
    value: parseNumber(value) ?? refuse(`the value of ${what} is ${quoted(value)}, not a number`),
    at: timeOf('time', at),
    arrives: timeOf('arrival', arrives),
    ...(mark && { marked: true }),
  };
}

function decodeEvents(text: string): Sample[] {
  const pieces = text ? text.split(',') : [];
  if (pieces.length > MAX_EVENTS) refuse(`it has ${pieces.length} events, and the most is ${MAX_EVENTS}`);
  return pieces.map(decodeEvent);
}

function decodeField(name: string, text: string): Partial<Setup> {
  const slot = SLOTS.find((each) => each === name);
  if (slot) return { [slot]: decodeChoice(slot, text) };
  if (name === 'events') return { events: decodeEvents(text) };
  if (name === 'lateness' || name === 'until') return { [name]: unescape(`the field ${name}`, text) };
  if (name !== 'domain') return refuse(`it has an unknown field, ${quoted(name)}`);
  return text === 'event' || text === 'processing'
    ? { domain: text }
    : refuse(`the domain is ${quoted(text)}, not event or processing`);
}

function fieldsOf(link: string): Map<string, string> {
  if (!link.startsWith(LINK_START) && !LINK_START.startsWith(link)) {
    const version = /^v=(\d{1,9})&/.exec(link)?.[1];
    refuse(version ? `it is of version ${version}, and this page reads 1` : `${quoted(link)} is not a playground link`);
  }
  if (!link.endsWith(LINK_END)) refuse(`it is cut short: a whole link ends in “${LINK_END}”`);
  const fields = new Map<string, string>();
  for (const field of link.split('&').slice(1, -1)) {
    const [, name = '', text = ''] = /^([^=]*)=(.*)$/.exec(field) ?? refuse(`the field ${quoted(field)} has no value`);
    if (fields.has(name)) refuse(`it has the field ${quoted(name)} twice`);
    fields.set(name, text);
  }
  return fields;
}

function decode(link: string): Linked {
  const { preset: id = defaultPreset.id, step, ...changes } = Object.fromEntries(fieldsOf(link));
  const preset = presetNamed(id) ?? refuse(`there is no preset ${quoted(id)}`);
  if (step !== undefined && !/^\d{1,9}$/.test(step)) refuse(`the step is ${quoted(step)}, not a count`);
  const setup = Object.entries(changes).reduce<Setup>(
    (sofar, [name, text]) => ({ ...sofar, ...decodeField(name, text) }),
    preset.setup,
  );
  return { preset, setup, step: step === undefined ? undefined : Number(step) };
}

/** Reads the part of the URL from `#` on. A bad link gives the default preset, and says what is wrong. */
export function decodeLink(hash: string): Linked & { readonly notice?: string } {
  const fallback = opening(defaultPreset);
  const link = hash.replace(/^#/, '');
  try {
    return link ? decode(link) : fallback;
  } catch (error) {
    if (!(error instanceof LinkProblem)) throw error;
    return { ...fallback, notice: `This link cannot be opened: ${error.message}. Here is the first example instead.` };
  }
}
