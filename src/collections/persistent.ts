import { listAppend, listItems, listOf } from './chunked-list.js';
import type { Collections } from './collections.js';
import { trieDelete, trieGet, trieSet, trieValues } from './hash-trie.js';

/** Collections that never change, for states that anyone may keep, freeze or step again. */
export const persistentCollections = {
  get: trieGet,
  set: trieSet,
  delete: trieDelete,
  values: trieValues,
  append: listAppend,
  toArray: listItems,
  fromArray: listOf,
} as unknown as Collections;
