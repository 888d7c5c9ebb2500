/** The letter that stands for each element of a diagram. */
export type Letters = ReadonlyMap<unknown, string>;

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** The contents of an object that may keep them in no field, as a `URL` or an `ArrayBuffer` does. */
export function hiddenContentsOf(value: object): string | undefined {
  if (value instanceof ArrayBuffer) return new Uint8Array(value).join(' ');
  if (value instanceof DataView) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).join(' ');
  if (Array.isArray(value) || Object.keys(value).length) return undefined;
  const { toString } = value as { toString?: (this: object) => string };
  const text = toString?.call(value);
  return text?.startsWith('[object ') ? undefined : text;
}

/** The whole of a value, on one line. Nothing is cut short, because printed values are compared. */
export function printValue(value: unknown, letters?: Letters, ancestors: readonly object[] = []): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `the function ${value.name}`.trim();
  if (!isObject(value)) return String(value);

  const letter = letters?.get(value);
  if (letter) return letter;
  if (ancestors.includes(value)) return '(circular)';
  if (value instanceof Date) return Number.isNaN(Number(value)) ? 'Invalid Date' : value.toISOString();
  if (value instanceof Error || value instanceof RegExp) return String(value);

  const print = (part: unknown): string => printValue(part, letters, [...ancestors, value]);
  if (Array.isArray(value)) return `[${value.map(print).join(', ')}]`;
  if (value instanceof Set) return `Set ${print([...value])}`;
  if (value instanceof Map) return `Map ${print([...value])}`;
  const fields = Object.entries(value).map(([name, field]) => `${name}: ${print(field)}`);
  return fields.length ? `{ ${fields.join(', ')} }` : hiddenContentsOf(value) || '{}';
}

/** As a pane's value is written in a test: text has no quotes, and a list is its items between spaces. */
export function printBare(value: unknown, letters?: Letters): string {
  const print = (item: unknown): string => (typeof item === 'string' && item ? item : printValue(item, letters));
  return Array.isArray(value) && value.length && !letters?.has(value) ? value.map(print).join(' ') : print(value);
}

export const printError = (error: unknown): string => (error instanceof Error ? error.message : printBare(error));
