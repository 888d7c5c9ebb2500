import { valueReader } from './version-2/read-values.js';
import { valueWriter } from './version-2/write-values.js';

/** One line of JSON, `{ heap, slot }`, as a snapshot stores values. Throws at what would not come back as it was. */
export function writeValue(value: unknown): string {
  const { slotOf, finish } = valueWriter();
  const slot = JSON.stringify(slotOf(value));
  return `{"heap":${finish()},"slot":${slot}}`;
}

export function readValue(text: string): unknown {
  const { heap, slot } = JSON.parse(text) as { heap: unknown; slot: unknown };
  return valueReader(heap)(slot);
}
