const MAX_LENGTH = 80;

/** A value as an error message shows it: short, and with its type plain to see. */
export function show(value: unknown): string {
  if (typeof value === 'function') return value.name ? `the function ${value.name}` : 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (value instanceof Date || (!isObject(value) && typeof value !== 'string')) return String(value);
  try {
    const text = JSON.stringify(value);
    return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text;
  } catch {
    return 'an object';
  }
}

/** Unlike `Array.isArray`, it leaves the type of a list alone. */
export const isList = (value: unknown): boolean => Array.isArray(value);

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
