/** Why a snapshot did not open. */
export interface SnapshotError extends Error {
  readonly reason: 'notASnapshot' | 'cut' | 'edited' | 'newerVersion' | 'mismatch';
}

export const snapshotError = (reason: SnapshotError['reason'], message: string): SnapshotError =>
  Object.assign(new Error(`Cannot restore: ${message}, or discard it and start empty.`), {
    name: 'SnapshotError',
    reason,
  });

/** For a text that no release wrote, whatever its checksum says, or that holds what this host cannot rebuild. */
export const malformedError = (cause: unknown): SnapshotError =>
  Object.assign(
    snapshotError('edited', `the snapshot holds what cannot be read here (${String(cause)}); store the text unchanged`),
    { cause },
  );
