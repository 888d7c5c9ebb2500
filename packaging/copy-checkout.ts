import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';

export const checkout = join(import.meta.dirname, '..');

/** Copies what a fresh clone would have, uncommitted work included. */
export function copyCheckout(copy: string): void {
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  for (const file of execFileSync('git', listing, { cwd: checkout, encoding: 'utf8' }).split('\0')) {
    if (file && existsSync(join(checkout, file))) cpSync(join(checkout, file), join(copy, file));
  }
}
