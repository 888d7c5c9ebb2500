import { type Either, left, right } from 'fp-ts/lib/Either.js';
import { isObject, show } from '../options/show.js';
import { checksumOf } from './checksum.js';
import { malformedError, type SnapshotError, snapshotError } from './error.js';
import { FORMAT_VERSION, type Snapshot } from './format.js';
import { expectThat, type Fields } from './malformed.js';
import { isReordered, readVersion1 } from './version-1/state.js';
import { snapshotColumn } from './version-2/layout.js';
import { pathTo } from './version-2/path.js';
import { readVersion2, writeVersion2 } from './version-2/state.js';
import type { Refusal } from './version-2/storable.js';

// The text is JSON: {"format":"rxjs-event-time","version":2,"state":…,"checksum":"hex"}. See docs/snapshot-format.md.

const FORMAT = 'rxjs-event-time';
const OPENING = '{"format":"rxjs-event-time","version":';
const ENDING = /"checksum":"\w*"}$/;
/** How the text starts once a store has spaced it out, or sorted its keys by name or by length. */
const REWRITTEN_OPENING =
  /^{\s*("checksum":\s*"\w+",\s*)?"format":\s*"rxjs-event-time"|^{\s*"state":\s*({\s*"heap"|\[\s*{\s*"shared")/;

/** Escaped, so that the text can stand inside a page's `<script>`. */
const UNSAFE_IN_SCRIPT = /[<\u2028\u2029]/g;
const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

function cannotSave(cause: Partial<Refusal>, snapshot: Snapshot): Error {
  const path =
    cause.value === undefined ? undefined : pathTo(cause.value, { ...snapshot, windows: [...snapshot.windows] });
  const where = path ? `${isObject(cause.value) ? '; it is' : ''} at ${path}` : '';
  const cure = 'keep elements, keys, trigger states and accumulators to plain data, Date, Map and Set';
  return new Error(`Cannot save a snapshot: ${cause.message}${where}; ${cure}.`, { cause });
}

export function seal(snapshot: Snapshot, version = 2): string {
  let state: string;
  try {
    state = writeVersion2(snapshot);
  } catch (cause) {
    throw cannotSave(cause as Error, snapshot);
  }
  const checksum = checksumOf(state);
  return `${OPENING}${version},"state":${state.replace(UNSAFE_IN_SCRIPT, escaped)},"checksum":"${checksum}"}`;
}

function parse(text: string): Fields | undefined {
  try {
    return Object(JSON.parse(text)) as Fields;
  } catch {
    return undefined;
  }
}

function failedChecksum({ version, state }: Fields): SnapshotError {
  const problem = 'the snapshot was edited or damaged, and fails its checksum';
  const note = version === 1 && isReordered(state) ? ', which in version 1 depends on the order of its JSON keys' : '';
  return snapshotError('edited', `${problem}${note}; store the text unchanged`);
}

function open(envelope: Fields): Either<SnapshotError, Snapshot> {
  const { format, version, state, checksum } = envelope;
  const read = version === 1 ? readVersion1 : version === 2 || version === 3 ? readVersion2 : undefined;
  try {
    const record = format === FORMAT ? read?.(state, checksum) : undefined;
    if (record === undefined) return left(failedChecksum(envelope));
    expectThat(snapshotColumn.accepts(record), 'the fields of a snapshot');
    return right(record as Snapshot);
  } catch (cause) {
    return left(malformedError(cause));
  }
}

export function unseal(given: unknown): Either<SnapshotError, Snapshot> {
  const text = typeof given === 'string' ? given.trim() : 'none';
  const envelope = parse(text);
  const opensRight = text.startsWith(OPENING.slice(0, text.length)) || (!envelope && REWRITTEN_OPENING.test(text));
  if (!envelope && opensRight && !ENDING.test(text)) {
    return left(snapshotError('cut', `the snapshot is cut short, at ${text.length} characters; store the whole text`));
  }
  if (envelope?.format !== FORMAT && !opensRight && !ENDING.test(text)) {
    return left(snapshotError('notASnapshot', `${show(given)} is not a snapshot; pass the text that was saved`));
  }
  const version = envelope?.version;
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    return left(
      snapshotError('newerVersion', `the snapshot is of a newer format, version ${version}; upgrade ${FORMAT}`),
    );
  }
  return open(envelope ?? {});
}
