const MAX_LENGTH = 80;

/** A value as an error message shows it: short, and with its type plain to see. */
export function show(value: unknown): string {
  if (typeof value === 'function') return value.name ? `the function ${value.name}` : 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (kindOf(value) === 'Date' || (!isObject(value) && typeof value !== 'string')) return String(value);
  try {
    const text = isObject(value) ? showObject(value) : JSON.stringify(value);
    return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text;
  } catch {
    return 'an object';
  }
}

/** JSON alone would pass a date library's object off as text or `null`. */
function showObject(value: object): string {
  const kind = kindOf(value);
  const json = JSON.stringify(value);
  if (!('toJSON' in value)) return json;
  const type = kind === 'Object' ? value.constructor.name : kind;
  return `an object of type ${type} (${json === 'null' ? 'invalid' : json})`;
}

/** The built-in type, such as `Date` or `Temporal.Instant`, also of a value from another realm. */
export const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/** Unlike `Array.isArray`, it leaves the type of a list alone. */
export const isList = (value: unknown): boolean => Array.isArray(value);

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
