import { isObject, printValue } from './report/values.js';

/** The library's shape of complaint: who, which option, what it was, and the cure. */
export function refuse(caller: string, option: string, value: unknown, cure: string): never {
  throw new Error(`${caller}: ${option} is ${printValue(value)}; ${cure}.`);
}

/** A misspelt expectation would otherwise go unchecked. */
export function checkOptions(caller: string, options: unknown, known: readonly string[]): void {
  const list = known.join(', ');
  if (!isObject(options)) refuse(caller, 'options', options, `pass an object with ${list}`);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || known.includes(name)) continue;
    refuse(caller, name, value, `remove it: the options here are ${list}`);
  }
}
