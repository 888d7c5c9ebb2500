import { describe, expect, it } from 'vitest';
import { jsonStores } from '../../testing/json-stores.js';
import { keyedCases } from '../../testing/keyed-snapshot-cases.js';
import { fold, opened } from '../../testing/machine.js';
import {
  afterRestoring,
  beforeSaving,
  casesOf56bad70,
  fixturesOf,
  outcomeOf,
  snapshotCases,
  version2Cases,
} from '../../testing/snapshot-cases.js';
import { pipeCases, pipesOf56bad70, restoredPipe, unbrokenPipe } from '../../testing/snapshot-pipes.js';
import { version3Cases } from '../../testing/version-3-cases.js';
import { encodeSnapshot } from '../index.js';

describe.each([
  [1, snapshotCases, []],
  [2, version2Cases, pipeCases],
  ['56bad70', casesOf56bad70, pipesOf56bad70],
  ['rule-of-order', keyedCases, []],
  [3, version3Cases, []],
])('the fixtures of %s', (source, machines, pipes) => {
  const fixtures = fixturesOf(source);

  it.each(machines)('the snapshot of %s opens and goes on', (name, machine, adapt = (event) => event) => {
    const { snapshot, outcome } = fixtures.get(name);
    const [before, after] = [beforeSaving.map(adapt), afterRestoring.map(adapt)];
    expect(outcomeOf(fold(machine, after, opened(machine, snapshot)))).toEqual(outcome);
    expect(outcomeOf(fold(machine, after, fold(machine, before).state))).toEqual(outcome);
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

describe.each([
  [2, pipeCases],
  ['56bad70', pipesOf56bad70],
])('the fixtures of %s, in a pipe', (source, pipes) => {
  const fixtures = fixturesOf(source);

  it.each(pipes)('the snapshot of %s opens and goes on', (name, pipe) => {
    const { snapshot, outcome } = fixtures.get(name);
    expect(restoredPipe(pipe, snapshot).outcome).toEqual(outcome);
    expect(unbrokenPipe(pipe).outcome).toEqual(outcome);
  });

  it.each(pipes.filter(([name]) => /delivery/i.test(name)))('%s: panes that waited keep their ids', (name, pipe) => {
    const { snapshot, ids } = fixtures.get(name);
    expect(ids).not.toEqual([]);
    expect(restoredPipe(pipe, snapshot).ids.slice(0, ids.length)).toEqual(ids);
  });
});

it.each([...fixturesOf('56bad70').values()].filter(({ name }) => /^solo|^a trie/.test(name)))(
  'the fixture "$name" holds the form that it is named for',
  ({ name, snapshot }) => expect(snapshot).toContain(name.startsWith('solo') ? '"solo"' : '"trie"'),
);
