import type { KafkaRecord } from '../clients/types.js';
import { type Head, headIn, isComplete, isOwnKey, type Texts, textsIn } from './format.js';

export interface Stored extends Texts {
  readonly head: Head;
}

/**
 * Looks for the last commit before a claim by reading ever longer stretches that end at the claim. So its cost goes
 * with the size of the snapshot and its journal, and not with how many older ones the log still holds.
 */
export interface Search {
  /** Starts the current stretch afresh, and gives the offset to read from. */
  readonly rewind: () => number;
  readonly take: (records: readonly KafkaRecord[]) => 'readOn' | 'rewind' | 'done';
  /** When done: what was stored, if anything. */
  readonly result: () => Promise<Stored | undefined>;
}

/** A small commit is a piece of snapshot or journal, a head and a marker. */
const SMALL_COMMIT = 3;

export function searchBefore(claim: number, logStart: number): Search {
  const newest = new Map<string, KafkaRecord>();
  let from = Math.max(logStart, claim - SMALL_COMMIT);

  function conclude(): 'rewind' | 'done' {
    const found = headIn(newest);
    if (from === logStart || (found && isComplete(newest, found.head))) return 'done';
    const likely = found ? found.at - found.head.chunks - SMALL_COMMIT * found.head.journal : from;
    from = Math.max(logStart, likely < from ? likely : claim - 4 * (claim - from));
    return 'rewind';
  }

  return {
    rewind() {
      newest.clear();
      return from;
    },
    take(records) {
      for (const record of records) {
        if (Number(record.offset) >= claim) return conclude();
        newest.set(String(record.key), record);
      }
      return 'readOn';
    },
    async result() {
      const head = headIn(newest)?.head;
      if (head) return { head, ...(await textsIn(newest, head)) };
      if (![...newest.keys()].every(isOwnKey)) throw new Error('the topic holds records that no worker wrote');
      // Starting empty would write every pane again.
      if (logStart > 0) throw new Error('its oldest records were deleted, so its cleanup.policy may not be compact');
      return undefined;
    },
  };
}
