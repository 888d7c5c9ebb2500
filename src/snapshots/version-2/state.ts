import { checksumOf } from '../checksum.js';
import type { Snapshot } from '../format.js';
import { expectThat, isRecord } from '../malformed.js';
import { snapshotColumn } from './layout.js';
import { valueReader } from './read-values.js';
import { valueWriter } from './write-values.js';

/** Compact JSON with sorted keys, the same however a store has rewritten it. No array of the format holds an object. */
function canonical(stored: unknown): string {
  if (!isRecord(stored)) return JSON.stringify(stored ?? null);
  const names = Object.keys(stored).filter((name) => stored[name] !== undefined);
  return `{${names
    .sort()
    .map((name) => `${JSON.stringify(name)}:${canonical(stored[name])}`)
    .join()}}`;
}

export function writeVersion2(snapshot: Snapshot): string {
  const { slotOf, finish } = valueWriter();
  const record = snapshotColumn.writer(slotOf);
  record.add(snapshot);
  return `{"heap":${finish()},"record":${canonical(record.finish())}}`;
}

/** Gives nothing if the checksum fails. */
export function readVersion2(state: unknown, checksum: unknown): unknown {
  if (checksumOf(canonical(state)) !== checksum) return undefined;
  expectThat(isRecord(state), 'a state');
  return snapshotColumn.read(state.record, 1, valueReader(state.heap))();
}
