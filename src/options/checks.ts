import { isObject, show } from './show.js';

/** Every complaint has this shape: who, which option, what it was, and the cure. */
export const complaint = (caller: string, option: string, value: unknown, cure: string): string =>
  `${caller}: ${option} is ${show(value)}; ${cure}.`;

export function refuse(caller: string, option: string, value: unknown, cure: string): never {
  throw new Error(complaint(caller, option, value, cure));
}

export function checkFunction(caller: string, option: string, value: unknown): void {
  if (typeof value !== 'function') refuse(caller, option, value, 'pass a function');
}

/** Checks those of the named callbacks that are present. */
export function checkCallbacks<O>(caller: string, holder: O, names: readonly (keyof O & string)[]): void {
  for (const name of names) if (holder[name] !== undefined) checkFunction(caller, name, holder[name]);
}

/** Checks that `value` is one of the library's parts, known by a function that all of its kind have. */
export function checkPart(caller: string, option: string, value: unknown, method: string, example: string): void {
  if (!isObject(value) || typeof (value as Record<string, unknown>)[method] !== 'function') {
    refuse(caller, option, value, `pass one such as ${example}`);
  }
}

export function checkCount(caller: string, option: string, value: number, least = 1): void {
  if (!Number.isInteger(value) || value < least) refuse(caller, option, value, `use a whole number, ${least} or more`);
}

export function requireChoice(caller: string, option: string, value: unknown, choices: readonly unknown[]): void {
  if (!choices.includes(value)) refuse(caller, option, value, `use ${choices.map(show).join(' or ')}`);
}

/** Passes an option that was left out. */
export function checkChoice(caller: string, option: string, value: unknown, choices: readonly unknown[]): void {
  if (value !== undefined) requireChoice(caller, option, value, choices);
}

export const checkFlag = (caller: string, option: string, value: unknown): void => {
  checkChoice(caller, option, value, [true, false]);
};

/**
 * A misspelt option would otherwise be ignored, and give wrong numbers with no word of why. `elsewhere` names, for
 * an option that is often looked for here, the operator that takes it.
 */
export function checkOptions(
  caller: string,
  options: unknown,
  known: readonly string[],
  elsewhere?: ReadonlyMap<string, string>,
): void {
  const list = known.join(', ');
  if (!isObject(options)) refuse(caller, 'options', options, `pass an object with ${list}`);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || known.includes(name)) continue;
    const operator = elsewhere?.get(name);
    if (operator) refuse(caller, name, value, `pass it to ${operator}(), after ${caller} in the pipe`);
    if (known.includes('watermark') && ['idleAfter', 'maxAhead', 'partition'].includes(name))
      refuse(caller, name, value, `write watermark: boundedOutOfOrderness('2s', { ${name} })`);
    refuse(caller, name, value, `move or remove it: the options here are ${list}`);
  }
}

export function checkThreshold(caller: string, threshold: number): void {
  if (!Number.isFinite(threshold)) refuse(caller, 'threshold', threshold, 'use a finite number');
}

/** A warning, if a function that takes `count` arguments got more. Such calls have always run, so they are not refused. */
export function unusedArguments(
  caller: string,
  given: ArrayLike<unknown>,
  count: number,
  cure = 'remove it',
): string[] {
  const extra = Array.from(given).slice(count);
  const at = extra.findIndex((each) => each !== undefined);
  // As in `gaps.map(session)`.
  const isFromMap = typeof given[given.length - 2] === 'number' && Array.isArray(given[given.length - 1]);
  return at < 0 || isFromMap
    ? []
    : [complaint(caller, `argument ${count + at + 1}`, extra[at], `it does nothing, so ${cure}`)];
}
