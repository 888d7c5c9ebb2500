import { describe, expect, it } from 'vitest';
import { jsonStores } from '../../testing/json-stores.js';
import { fold, opened } from '../../testing/machine.js';
import { afterRestoring, beforeSaving, fixturesOf, outcomeOf, snapshotCases } from '../../testing/snapshot-cases.js';
import { encodeSnapshot } from '../index.js';

const fixtures = fixturesOf(1);

it.each(snapshotCases)('the version 1 snapshot of %s opens and goes on', (name, machine) => {
  const { snapshot, outcome } = fixtures.get(name);
  expect(outcomeOf(fold(machine, afterRestoring, opened(machine, snapshot)))).toEqual(outcome);
  expect(outcomeOf(fold(machine, afterRestoring, fold(machine, beforeSaving).state))).toEqual(outcome);
});

it('every fixture has its case', () => {
  expect([...fixtures.keys()]).toEqual(snapshotCases.map(([name]) => name));
});

describe.each(Object.entries(jsonStores))('after a store that %s', (_, store) => {
  it.each(snapshotCases)('the version 1 snapshot of %s is the same', (name, machine) => {
    const { snapshot, outcome } = fixtures.get(name);
    const state = opened(machine, store(snapshot));
    expect(encodeSnapshot(machine, state)).toBe(encodeSnapshot(machine, opened(machine, snapshot)));
    expect(outcomeOf(fold(machine, afterRestoring, state))).toEqual(outcome);
  });
});
