import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runs } from '../../testing/arbitraries.js';
import { deepFreeze } from '../../testing/machine.js';
import { hashText } from './hash.js';
import { emptyTable, nativeCollections } from './native.js';
import { persistentCollections } from './persistent.js';
import { dequeue, enqueue, peek, queuedItems } from './sorted-queue.js';
import { find, first, insert, items, remove } from './tree.js';

const range = (length) => Array.from({ length }, (_, index) => index);
const depthOf = (value) =>
  typeof value === 'object' && value ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;
const widthOf = (value) =>
  typeof value === 'object' && value ? Math.max(Object.keys(value).length, ...Object.values(value).map(widthOf)) : 0;

const overflowing = {
  ...nativeCollections,
  set: (table = emptyTable(5), key, value) => nativeCollections.set(table, key, value),
};

describe.each([
  ['native', nativeCollections, (value) => value],
  ['overflowing native', overflowing, (value) => value],
  ['persistent', persistentCollections, deepFreeze],
])('%s collections', (_name, collections, keep) => {
  // Symbols with one description share a whole hash.
  const keys = [
    NaN,
    null,
    undefined,
    0,
    -0,
    1,
    '1',
    1n,
    '__proto__',
    ...range(12).map(() => Symbol('same')),
    ...range(60),
  ];

  it('a table behaves as a Map does, and is undefined when empty', () => {
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.constantFrom(...keys), fc.nat(3)), { maxLength: 200, size: 'max' }),
        (changes) => {
          const model = new Map();
          let table;
          changes.forEach(([key, choice], index) => {
            const value = { inserted: model.get(key)?.inserted ?? index, index };
            if (choice) model.set(key, value);
            else model.delete(key);
            table = keep(choice ? collections.set(table, key, value) : collections.delete(table, key));
          });
          expect(collections.values(table, (a, b) => a.inserted - b.inserted)).toEqual([...model.values()]);
          expect(keys.map((key) => collections.get(table, key))).toEqual(keys.map((key) => model.get(key)));
          for (const key of model.keys()) table = keep(collections.delete(table, key));
          expect(table).toBeUndefined();
        },
      ),
      runs(30),
    );
  });

  it('a list keeps its order', () => {
    const grow = (sofar, n) => keep(collections.append(sofar, n, [n], -n));
    const list = range(400).reduce(grow, collections.fromArray(['a', 'b']));
    expect(collections.toArray(list)).toEqual(['a', 'b', ...range(400).flatMap((n) => [n, [n], -n])]);
    expect(collections.toArray(undefined)).toEqual([]);
  });
});

it('no Map of a native table holds more than it has room for', () => {
  const sizesOf = (table) => (table ? [table.entries.size, ...sizesOf(table.overflow)] : []);
  expect(sizesOf(range(12).reduce((table, key) => overflowing.set(table, key, key), undefined))).toEqual([5, 5, 2]);
});

describe('persistent collections', () => {
  const { set, append } = persistentCollections;

  it('stay shallow and narrow, so that a change copies little and freezing cannot overflow the stack', () => {
    const table = range(3000).reduce((sofar, key) => set(sofar, key, 0), undefined);
    const list = range(3000).reduce((sofar, item) => append(sofar, item, item, item), undefined);
    for (const each of [table, list]) expect([depthOf(each) < 16, widthOf(each) <= 32]).toEqual([true, true]);
  });

  it('give back the room of deleted keys', () => {
    const full = range(3000).reduce((sofar, key) => set(sofar, key, 0), undefined);
    const last = range(2999).reduce((sofar, key) => persistentCollections.delete(sofar, key), full);
    expect(JSON.stringify(last).length).toBeLessThan(800);
  });
});

describe('a tree', () => {
  const order = (a, b) => a - b;

  it('is a sorted set that a new edition leaves untouched', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(40), fc.nat(2)), { maxLength: 100, size: 'max' }), (changes) => {
        const model = new Set();
        const owner = { edition: 0, seed: 0 };
        let tree;
        for (const [item, choice] of changes) {
          owner.edition++;
          model[choice ? 'add' : 'delete'](item);
          tree = deepFreeze((choice ? insert : remove)(tree, item, order, owner));
        }
        const sorted = [...model].sort(order);
        expect([items(tree), first(tree)]).toEqual([sorted, sorted[0]]);
        expect(range(41).filter((item) => find(tree, item, order) === item)).toEqual(sorted);
      }),
      runs(30),
    );
  });

  it.each([1, -1])('stays balanced when items come in order, times %i, and as they go', (direction) => {
    const owner = { edition: 0, seed: 0 };
    let tree = range(4000).reduce((sofar, item) => insert(sofar, item * direction, order, owner), undefined);
    expect(depthOf(tree)).toBeLessThan(36);
    for (let count = 0; count < 2000; count++) tree = remove(tree, tree.item, order, owner);
    expect(depthOf(tree)).toBeLessThan(36);
  });
});

it('a sorted queue gives its items in order, and a new edition leaves it untouched', () => {
  const order = (a, b) => a - b;
  const changes = fc.uniqueArray(fc.nat(5000), { minLength: 300, maxLength: 400 });
  fc.assert(
    fc.property(changes, (numbers) => {
      const owner = { edition: 0, seed: 0 };
      const model = [];
      let queue;
      for (const item of numbers) {
        if (item % 7 === 0) [queue, owner.edition] = [deepFreeze(queue), owner.edition + 1];
        if (item % 4 === 0 && queue) {
          expect(peek(queue)).toBe(model.sort(order).shift());
          queue = dequeue(queue, order, owner);
        } else {
          queue = enqueue(queue, item, order, owner);
          model.push(item);
        }
      }
      expect(queuedItems(queue)).toEqual(model.sort(order));
    }),
    runs(10),
  );
});

it('hashText is FNV-1a', () => {
  expect(['', 'a', 'foobar'].map(hashText)).toEqual([0x811c9dc5, 0xe40c292c, 0xbf9cf968]);
});
