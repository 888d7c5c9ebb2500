/** Why a snapshot did not open. */
export interface SnapshotError extends Error {
  readonly reason: 'notASnapshot' | 'cut' | 'edited' | 'newerVersion' | 'mismatch';
}

export const snapshotError = (reason: SnapshotError['reason'], message: string): SnapshotError =>
  Object.assign(new Error(`Cannot restore: ${message}, or discard it and start empty.`), {
    name: 'SnapshotError',
    reason,
  });
