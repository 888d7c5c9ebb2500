/**
 * Names the panes of one subscription. Nothing here comes from a snapshot, so that two restores of the same text
 * cannot give one id to different panes.
 */
export function idSource(): () => string {
  const prefix = Array.from(randomWords(4), (word) => word.toString(16).padStart(8, '0')).join('');
  let count = 0;
  return () => `${prefix}-${count++}`;
}

function randomWords(length: number): Uint32Array {
  const words = new Uint32Array(length);
  // Pages on plain http have no `randomUUID`, and React Native has no `crypto` at all.
  const { crypto } = globalThis as { crypto?: Partial<Crypto> };
  // eslint-disable-next-line no-restricted-properties -- an id must differ between two runs of the same steps
  return crypto?.getRandomValues?.(words) ?? words.map(() => Math.random() * 2 ** 32);
}
