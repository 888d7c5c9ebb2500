import { stringify, unflatten } from 'devalue';
import { type Either, left, right } from 'fp-ts/lib/Either.js';
import { hashText } from '../collections/hash.js';
import { show } from '../options/show.js';
import { type SnapshotError, snapshotError } from './error.js';
import { FORMAT_VERSION, type Snapshot } from './format.js';
import { silentChange } from './storable.js';

// The text is JSON: {"format":"rxjs-event-time","version":1,"state":[devalue's flat form],"checksum":"hex"}.

const FORMAT = 'rxjs-event-time';
const OPENING = '{"format":"rxjs-event-time","version":';
const ENDING = /"checksum":"\w*"}$/;

/** Taken over the parsed state, so that storage which only reformats the JSON does no harm. */
const checksumOf = (state: unknown): string => hashText(JSON.stringify(state ?? null)).toString(16);

export function seal(snapshot: Snapshot): string {
  let state: string;
  try {
    state = stringify(snapshot, {
      check(value: unknown) {
        const change = silentChange(value);
        if (change) throw new Error(`Cannot store ${change}`);
      },
    });
  } catch (cause) {
    const { message, path } = cause as Error & { path?: string };
    const cure = 'keep elements, keys, trigger states and accumulators to plain data, Date, Map and Set';
    throw new Error(`Cannot save a snapshot: ${message}${path ? ` at ${path}` : ''}; ${cure}.`, { cause });
  }
  return `${OPENING}${FORMAT_VERSION},"state":${state},"checksum":"${checksumOf(JSON.parse(state))}"}`;
}

function parse(text: string): Partial<Record<'format' | 'version' | 'state' | 'checksum', unknown>> | undefined {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return undefined;
  }
}

/** The first release kept the state of parts in fields of the snapshot itself. */
function withParts(snapshot: Snapshot & Partial<Record<'shared' | 'lastActivity' | 'partitions', unknown>>): Snapshot {
  const { shared, lastActivity, partitions } = snapshot;
  return shared ? { ...snapshot, parts: { slices: shared, bounded: { lastActivity, partitions } } } : snapshot;
}

export function unseal(given: unknown): Either<SnapshotError, Snapshot> {
  const text = typeof given === 'string' ? given.trim() : 'none';
  const envelope = parse(text);
  const opensRight = text.startsWith(OPENING.slice(0, text.length));
  if (!envelope && opensRight && !ENDING.test(text)) {
    return left(snapshotError('cut', `the snapshot is cut short, at ${text.length} characters; store the whole text`));
  }
  if (envelope?.format !== FORMAT && !opensRight && !ENDING.test(text)) {
    return left(snapshotError('notASnapshot', `${show(given)} is not a snapshot; pass the text that was saved`));
  }
  const { format, version, state, checksum } = envelope ?? {};
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    return left(
      snapshotError('newerVersion', `the snapshot is of a newer format, version ${version}; upgrade ${FORMAT}`),
    );
  }
  return format === FORMAT && version === FORMAT_VERSION && checksum === checksumOf(state)
    ? right(withParts(unflatten(state as unknown[]) as Snapshot))
    : left(
        snapshotError('edited', 'the snapshot was edited or damaged, and fails its checksum; store the text unchanged'),
      );
}
