import { ignoreElements, type Observable, tap } from 'rxjs';
import { withoutOpenBatch } from './batches.js';
import type { Store } from './deliver.js';
import { newKey } from './keys.js';
import { lock } from './locks.js';
import type { Page } from './page.js';

/** The key that this page saves under. Its lock tells other pages that the owner is alive. */
export class OwnKey implements Store {
  private key: string;
  /** Without a lock, other pages take this one for gone, and send all that it stores. */
  private isLocked = true;

  constructor(
    private readonly page: Page,
    private readonly name: string,
  ) {
    this.key = newKey(name);
  }

  read(): string | null {
    return this.page.storage().getItem(this.key);
  }

  write(text: string): void {
    this.page.storage().setItem(this.key, this.isLocked ? text : withoutOpenBatch(text));
  }

  remove(): void {
    this.page.storage().removeItem(this.key);
  }

  holdLock(): Observable<never> {
    return lock(this.page.locks, this.key).pipe(
      tap((isLocked) => (this.isLocked = isLocked)),
      ignoreElements(),
    );
  }

  /** For after Back, when another page may have the old key's lock. */
  renew(): void {
    const old = this.key;
    this.key = newKey(this.name);
    const text = this.page.storage().getItem(old);
    // First, since storage may have no room for both.
    this.page.storage().removeItem(old);
    if (text) this.write(text);
  }
}
