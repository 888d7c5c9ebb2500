import { describe, expect, it } from 'vitest';
import { jsonStores } from '../../testing/json-stores.js';
import { fold, opened } from '../../testing/machine.js';
import {
  afterRestoring,
  beforeSaving,
  fixturesOf,
  outcomeOf,
  snapshotCases,
  version2Cases,
} from '../../testing/snapshot-cases.js';
import { pipeCases, restoredPipe, unbrokenPipe } from '../../testing/snapshot-pipes.js';
import { encodeSnapshot } from '../index.js';

describe.each([
  [1, snapshotCases, []],
  [2, version2Cases, pipeCases],
])('version %i', (version, machines, pipes) => {
  const fixtures = fixturesOf(version);

  it.each(machines)('the snapshot of %s opens and goes on', (name, machine) => {
    const { snapshot, outcome } = fixtures.get(name);
    expect(outcomeOf(fold(machine, afterRestoring, opened(machine, snapshot)))).toEqual(outcome);
    expect(outcomeOf(fold(machine, afterRestoring, fold(machine, beforeSaving).state))).toEqual(outcome);
  });

  it.each(machines)('the snapshot of %s is the same after a store has rewritten its JSON', (name, machine) => {
    const { snapshot } = fixtures.get(name);
    const savedAgain = (text) => encodeSnapshot(machine, opened(machine, text));
    for (const store of Object.values(jsonStores)) expect(savedAgain(store(snapshot))).toBe(savedAgain(snapshot));
  });

  it('every fixture has its case', () => {
    expect([...fixtures.keys()]).toEqual([...machines, ...pipes].map(([name]) => name));
  });
});

describe('version 2, in a pipe', () => {
  const fixtures = fixturesOf(2);

  it.each(pipeCases)('the snapshot of %s opens and goes on', (name, pipe) => {
    const { snapshot, outcome } = fixtures.get(name);
    expect(restoredPipe(pipe, snapshot).outcome).toEqual(outcome);
    expect(unbrokenPipe(pipe).outcome).toEqual(outcome);
  });

  it('panes that waited keep their ids', () => {
    const { snapshot, ids } = fixtures.get('withDelivery');
    expect(ids).not.toEqual([]);
    expect(restoredPipe(new Map(pipeCases).get('withDelivery'), snapshot).ids.slice(0, ids.length)).toEqual(ids);
  });
});
