import { isObject } from '../../options/show.js';

const INDEX = /^\d+$/;
const IDENTIFIER = /^[a-z_$][\w$]*$/i;

function stepTo(owner: object, name: string): string {
  if (Array.isArray(owner) && INDEX.test(name)) return `[${name}]`;
  return IDENTIFIER.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
}

function* childrenOf(owner: object): Generator<[step: string, child: unknown]> {
  if (ArrayBuffer.isView(owner)) return;
  const tag = Object.prototype.toString.call(owner);
  if (tag === '[object Set]') for (const member of owner as Set<unknown>) yield ['', member];
  if (tag === '[object Map]') {
    for (const [key, value] of owner as Map<unknown, unknown>) {
      const step = `.get(${typeof key === 'string' ? JSON.stringify(key) : isObject(key) ? '...' : String(key)})`;
      yield [step, key];
      yield [step, value];
    }
  }
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
    yield [stepTo(owner, name), value];
  }
}

/** The shortest way to a value. It is looked for only after a refusal, so that saving need not keep track. */
export function pathTo(wanted: unknown, root: object): string | undefined {
  const paths = new Map([[root, '']]);
  for (const [owner, path] of paths) {
    for (const [step, child] of childrenOf(owner)) {
      if (child === wanted) return path + step;
      if (isObject(child) && !paths.has(child)) paths.set(child, path + step);
    }
  }
  return undefined;
}
