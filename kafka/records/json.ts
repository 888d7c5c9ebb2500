/** JSON that keeps what `JSON.stringify` would turn into `null` or `{}`, or throw on. */
export const toJson = (value: unknown): string => JSON.stringify(value, keep);

function keep(_name: string, value: unknown): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'bigint') return String(value);
  return value instanceof Map || value instanceof Set ? [...value] : value;
}
