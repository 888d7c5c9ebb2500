export interface Entry {
  readonly key: string;
  readonly amount: number;
}

export interface Problem {
  readonly problem: string;
}

// Number() alone would also take '', '0x10' and 'Infinity'.
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

const unquote = (field: string): string =>
  field
    .trim()
    .replace(/^"([^"]*)"$/, '$1')
    .trim();

/** Reads `key,number`, or says why it cannot. It never guesses. */
export function parseEntry(text: string): Entry | Problem {
  if (text.includes('\uFFFD') || text.includes('\0')) return { problem: 'is not UTF-8; send it as UTF-8' };
  const [key = '', digits, ...extra] = text.split(',').map(unquote);
  if (digits === undefined) return { problem: 'has no comma; write key,number' };
  if (extra.length) return { problem: 'has more than one comma; write key,number, with a number such as 1234.5' };
  if (!key) return { problem: 'has no key; write key,number' };
  if (/[";\p{Cc}]/u.test(key)) return { problem: 'has a quote, semicolon or control character in its key' };
  if (!DECIMAL.test(digits)) return { problem: 'has no number after the comma; write one such as 1234.5' };
  const amount = Number(digits);
  if (Math.abs(amount) > Number.MAX_SAFE_INTEGER) return { problem: 'has a number too large to add exactly' };
  // An accented letter has two spellings in Unicode, which must be one key.
  return { key: key.normalize(), amount };
}
