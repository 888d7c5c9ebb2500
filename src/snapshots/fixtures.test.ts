import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { fold, opened } from '../../testing/machine.js';
import { afterRestoring, beforeSaving, outcomeOf, snapshotCases } from '../../testing/snapshot-cases.js';

// Each line has a snapshot that a release wrote, and what the unbroken run went on to emit. Never write them again.
const lines = readFileSync(new URL('fixtures/version-1.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n');
const fixtures = new Map(lines.map((line) => JSON.parse(line)).map((fixture) => [fixture.name, fixture]));

it.each(snapshotCases)('the version 1 snapshot of %s opens and goes on', (name, machine) => {
  const { snapshot, outcome } = fixtures.get(name);
  expect(outcomeOf(fold(machine, afterRestoring, opened(machine, snapshot)))).toEqual(outcome);
  expect(outcomeOf(fold(machine, afterRestoring, fold(machine, beforeSaving).state))).toEqual(outcome);
});

it('every fixture has its case', () => {
  expect([...fixtures.keys()]).toEqual(snapshotCases.map(([name]) => name));
});
