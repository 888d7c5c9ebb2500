import { concatMap, defer, EMPTY, from, mergeMap, type Observable, tap } from 'rxjs';
import { bodyOf, bytesOf } from './json.js';
import type { Batch } from './options.js';
import { KEEPALIVE_BYTES, type Refusal, type SendOnce } from './request.js';

/** Turns one send of `withDelivery` into as many requests as it takes, and remembers how each batch fared. */
export class Sender<T> {
  /** By id, until `takeRefusal`: the batches that a retry leaves out, each with its refusal if it had one. */
  private readonly settled = new Map<string, Refusal | undefined>();

  constructor(private readonly sendOnce: SendOnce<T>) {}

  /** Completes when the server has taken or refused each batch. */
  send(batches: Batch<T>[]): Observable<never> {
    return this.inTurn(groupsOf(this.unsettled(batches)));
  }

  unsettled(batches: Batch<T>[]): Batch<T>[] {
    return batches.filter(({ id }) => !this.settled.has(id));
  }

  takeRefusal({ id }: Batch<T>): Refusal | undefined {
    const refusal = this.settled.get(id);
    this.settled.delete(id);
    return refusal;
  }

  private inTurn(groups: Batch<T>[][]): Observable<never> {
    return from(groups).pipe(concatMap((group) => this.sendGroup(group)));
  }

  private sendGroup(group: Batch<T>[]): Observable<never> {
    const settle = (refusal?: Refusal): void => {
      for (const { id } of this.unsettled(group)) this.settled.set(id, refusal);
    };
    return defer(() => this.sendOnce(group)).pipe(
      mergeMap((refusal) => {
        // The answer does not say which batch is at fault, so each gets a request of its own.
        if (group.length > 1) return this.inTurn(group.map((batch) => [batch]));
        settle(refusal);
        return EMPTY;
      }),
      tap({ complete: settle }),
    );
  }
}

/** Batches share a request only while it stays small enough to outlive its page. */
function groupsOf<T>(batches: Batch<T>[]): Batch<T>[][] {
  const groups: Batch<T>[][] = [];
  let room = 0;
  for (const batch of batches) {
    const bytes = sizeOf(batch);
    if (bytes > room) {
      groups.push([]);
      room = KEEPALIVE_BYTES;
    }
    groups.at(-1)?.push(batch);
    room -= bytes;
  }
  return groups;
}

function sizeOf(batch: Batch<unknown>): number {
  try {
    return bytesOf(bodyOf([batch]));
  } catch {
    // What JSON cannot hold goes alone.
    return Infinity;
  }
}
