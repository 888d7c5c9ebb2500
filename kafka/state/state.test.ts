import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { decodeSnapshot } from '../../src/index.js';
import { blueprintOf } from '../../src/machine/index.js';
import { JournaledMachine } from '../partition/journaled-machine.js';
import { machines, unbrokenRun } from '../testing/machines.js';
import { releasedJobs } from '../testing/released.js';
import { CLAIM, recordsOf } from './format.js';
import { searchBefore } from './search.js';

const MARKER = undefined;
const position = { input: 'clicks', partitions: 1, offset: 4, reached: 4 };
const tally = { results: 0, drops: 0 };

/** The log of these commits. */
async function logOf(...commits) {
  const log = [];
  let before = { chunks: 0, journal: 0 };
  for (const saved of commits) {
    const { records, head } = await recordsOf(position, { ...tally, ...saved }, before);
    log.push(...records, MARKER);
    before = head;
  }
  return log;
}

const commitOf = (snapshot) => logOf({ snapshot });

/** Searches a log in which markers, aborted records and compacted ones are holes. */
async function search(log, logStart = 0) {
  const records = [...log, CLAIM].map(
    (record, offset) =>
      record && {
        key: Buffer.from(record.key),
        value: record.value && Buffer.from(record.value),
        offset: String(offset),
      },
  );
  const searching = searchBefore(log.length, logStart);
  let read = 0;
  for (let next = 'rewind'; next === 'rewind';) {
    const stretch = records.slice(searching.rewind()).filter(Boolean);
    read += stretch.length;
    for (const record of stretch) next = searching.take([record]);
  }
  return { ...(await searching.result()), read };
}

function fixtureOf(version) {
  const fixture = JSON.parse(readFileSync(new URL(`fixtures/version-${version}.json`, import.meta.url), 'utf8'));
  const log = fixture.records.map(({ key, value }) => ({ key, value: value && Buffer.from(value, 'base64') }));
  return { fixture, log };
}

describe('format version 1', () => {
  const { fixture, log } = fixtureOf(1);
  const withHead = (changes) =>
    log.with(-1, { key: 'head', value: JSON.stringify({ ...JSON.parse(log.at(-1).value), ...changes }) });

  it('opens, and the run goes on', async () => {
    const { head, snapshot } = await search(log);
    expect(head).toMatchObject(position);
    const machine = machines.counts();
    let { right: state } = decodeSnapshot(machine, snapshot);
    const panes = fixture.eventsAfter.flatMap((value) => {
      const step = machine.step(state, { type: 'element', value });
      state = step.state;
      return step.emissions;
    });
    expect(panes).toMatchObject(fixture.panesAfter);
  });

  it.each([
    ['a newer version', withHead({ version: 3 }), 'format version 3'],
    ['a damaged head', withHead({ offset: '4' }), 'damaged'],
    ["another program's head", withHead({ format: undefined }), 'not one that a worker wrote'],
    ["another program's records", [{ key: 'order-1', value: '{}' }], 'records that no worker wrote'],
    ['a missing chunk', log.with(-2, MARKER), 'chunk-0 is missing'],
    ['a cut chunk', log.with(-2, { key: 'chunk-0', value: log.at(-2).value.subarray(0, -9) }), 'unexpected end'],
  ])('refuses %s', async (_, damaged, message) => {
    await expect(search(damaged)).rejects.toThrow(message);
  });
});

it.each(releasedJobs)('the records that 56bad70 wrote for $machine open, and the run goes on', async (job) => {
  const machine = machines[job.machine]();
  for (const { state: log, events, eventsAfter, panesAfter } of job.partitions) {
    const { head, snapshot } = await search(log);
    expect(head).toMatchObject({ input: job.input, partitions: 2, offset: events.length });
    expect(panesAfter.length).toBeGreaterThan(0);
    expect(unbrokenRun(machine, eventsAfter, decodeSnapshot(machine, snapshot).right).panes).toEqual(panesAfter);
  }
});

describe('format version 2', () => {
  const lines = Array.from({ length: 50 }, (_, index) => (index % 3 ? `line ${index}\n` : ''));
  const commits = [{ snapshot: 'first' }, ...lines.map((each) => ({ lines: each }))];

  it('opens, its journal replays in silence, and the run goes on', async () => {
    const { fixture, log } = fixtureOf(2);
    const { head, snapshot, journal } = await search(log);
    expect(head).toMatchObject({ offset: 5, chunks: 1, journal: 2, results: 2, drops: 1 });
    const written = [];
    const outlet = { output: ({ value }) => written.push(value), drop: (report) => written.push(report) };
    const machine = new JournaledMachine(blueprintOf('test', machines.idle()), outlet, snapshot);
    await machine.replay(journal, head);
    for (const event of fixture.eventsAfter) machine.element(event, machine.processingTime());
    expect(written).toMatchObject(fixture.panesAfter);
  });

  it('gives a snapshot with all of its journal, also once compacted', async () => {
    const log = await logOf(...commits);
    const compacted = log.map((record, at) => (record?.key === 'head' && at < log.length - 2 ? MARKER : record));
    for (const each of [log, compacted])
      expect(await search(each)).toMatchObject({ snapshot: 'first', journal: lines.join('') });
  });

  it('removes the journal at the next snapshot', async () => {
    const log = await logOf(...commits, { snapshot: 'second' }, { lines: 'new\n' });
    expect(await search(log)).toMatchObject({ snapshot: 'second', journal: 'new\n' });
    const newest = new Map(log.filter(Boolean).map(({ key, value }) => [key, value]));
    expect([...newest.keys()].filter((key) => newest.get(key)).sort()).toEqual(['chunk-0', 'head', 'journal-0']);
  });

  it('refuses a journal that lacks a piece', async () => {
    const log = (await logOf(...commits)).map((record) => (record?.key === 'journal-7' ? MARKER : record));
    await expect(search(log)).rejects.toThrow('journal-7 is missing');
  });
});

describe('the search for the last commit', () => {
  it('finds nothing among claims', async () => {
    expect(await search([])).toEqual({ read: 1 });
    expect((await search(Array(20).fill([CLAIM, MARKER]).flat())).head).toBeUndefined();
  });

  it('does not take a log that has lost its start for an empty one', async () => {
    await expect(search([MARKER, MARKER, CLAIM, MARKER], 2)).rejects.toThrow('oldest records were deleted');
  });

  it('reads as much after ten thousand commits as after one', async () => {
    const [old, last] = await Promise.all([commitOf('old'), commitOf('last')]);
    expect(await search([...Array(10_000).fill(old).flat(), ...last])).toEqual(await search(last));
  });

  it('finds all chunks behind any number of aborted records and claims', async () => {
    const snapshot = randomBytes(1_200_000).toString('hex');
    const commits = [...(await commitOf('old')), ...(await commitOf(snapshot))];
    for (const holes of [0, 1, 2, 7, 8, 9, 10, 45, 500]) {
      const found = await search([...commits, ...Array(holes).fill(MARKER), CLAIM, MARKER]);
      expect(found.head.chunks).toBe(3);
      expect(found.snapshot === snapshot).toBe(true);
    }
  });
});
