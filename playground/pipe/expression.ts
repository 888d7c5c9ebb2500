import * as library from 'rxjs-event-time';

/** A piece of code together with its value. One tree gives both, so the page runs just what it shows. */
export interface Expression {
  readonly code: string;
  readonly evaluate: () => unknown;
  /** What must stand above the code. */
  readonly needs: readonly Need[];
}

export type Need = { readonly name: string; readonly from: string } | { readonly definition: string };

const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', "'": "\\'", '\n': '\\n' };

const unicodeEscape = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;

/** `<` is escaped too, for code pasted into a script tag, and so is whatever cannot be seen. */
export const quote = (text: string): string =>
  `'${text.replace(/[\\'<\p{C}\p{Zl}\p{Zp}]/gu, (character) => ESCAPES[character] ?? unicodeEscape(character))}'`;

export const indent = (code: string): string => code.replace(/^/gm, '  ');

/** Code whose value is given beside it: a function, or a name defined elsewhere. */
export const written = (code: string, value: unknown, ...needs: Need[]): Expression => ({
  code,
  evaluate: () => value,
  needs,
});

export const literal = (value: string | number | boolean): Expression =>
  written(typeof value === 'string' ? quote(value) : String(value), value);

const LONGEST_INLINE = 40;

function list(items: readonly string[], padding = ''): string {
  const inline = items.join(', ');
  if (inline.length <= LONGEST_INLINE && !inline.includes('\n')) return padding + inline + padding;
  if (items.length === 1 && inline.startsWith('{')) return inline;
  return `\n${items.map((item) => `${indent(item)},\n`).join('')}`;
}

export function call(name: keyof typeof library, ...args: Expression[]): Expression {
  const callee = library[name] as (...values: unknown[]) => unknown;
  return {
    code: `${name}(${list(args.map(({ code }) => code))})`,
    evaluate: () => callee(...args.map((arg) => arg.evaluate())),
    needs: [{ name, from: 'rxjs-event-time' }, ...args.flatMap(({ needs }) => needs)],
  };
}

/** An object literal, without the properties that are undefined. */
export function object(properties: Readonly<Record<string, Expression | undefined>>): Expression {
  const present = Object.entries(properties).flatMap(([name, value]) => (value ? [{ name, value }] : []));
  const lines = present.map(({ name, value }) => (value.code === name ? name : `${name}: ${value.code}`));
  return {
    code: `{${list(lines, ' ')}}`,
    evaluate: () => Object.fromEntries(present.map(({ name, value }) => [name, value.evaluate()])),
    needs: present.flatMap(({ value }) => value.needs),
  };
}
