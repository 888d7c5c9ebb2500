import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { decodeSnapshot } from '../../src/index.js';
import { machines, unbrokenRun } from '../testing/machines.js';
import { releasedJobs } from '../testing/released.js';
import { CLAIM, recordsOf } from './format.js';
import { searchBefore } from './search.js';

const MARKER = undefined;
const position = { input: 'clicks', partitions: 1, offset: 4, reached: 4 };
const commitOf = async (snapshot) => [...(await recordsOf({ snapshot, ...position }, 0)).records, MARKER];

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

describe('format version 1', () => {
  const fixture = JSON.parse(readFileSync(new URL('fixtures/version-1.json', import.meta.url), 'utf8'));
  const log = fixture.records.map(({ key, value }) => ({ key, value: value && Buffer.from(value, 'base64') }));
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

  it('is what this release writes', async () => {
    const { records } = await recordsOf({ ...position, snapshot: (await search(log)).snapshot }, 2);
    const legible = ({ key, value }) => [key, value && (key.startsWith('chunk') ? 'gzip' : String(value))];
    expect([CLAIM, ...records].map(legible)).toEqual(log.map(legible));
  });

  it.each([
    ['a newer version', withHead({ version: 2 }), 'format version 2'],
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
