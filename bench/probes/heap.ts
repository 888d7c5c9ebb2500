/** Bytes in use after a full collection. Needs `--expose-gc`. */
export function liveHeap(): number {
  if (!globalThis.gc) throw new Error('Run with --expose-gc.');
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}
