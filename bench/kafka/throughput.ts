import { row, table } from '../report.js';
import type { Orders } from './protocol.js';
import { type Feed, PARTITIONS, range, type Rig, start, untilCommitted } from './rig.js';

const ROUNDS = 3;
const AIM = 0.7;

const CONTENDERS = [
  { title: 'A consumer that only reads and decodes', role: 'reader', count: 1 },
  { title: 'One worker', role: 'worker', count: 1 },
  { title: 'Two workers', role: 'worker', count: 2 },
] as const;

interface Pass {
  readonly eventsPerSecond: number;
  readonly cpuMicrosPerEvent: number;
  readonly megabytes: number;
}

const median = (values: readonly number[]): number => [...values].sort((a, b) => a - b)[values.length >> 1] ?? NaN;

/** Gives the name of a job that has read the whole feed. */
export async function throughput(rig: Rig, feed: Feed): Promise<string> {
  const passes = CONTENDERS.map((): Pass[] => []);
  let name = '';
  for (const round of range(ROUNDS)) {
    for (const [index, { role, count }] of CONTENDERS.entries()) {
      name = `${role}-${count}-${round}`;
      passes[index]?.push(await pass(rig, role, count, name, feed));
    }
  }
  const medianOf = (index: number, figure: keyof Pass): number =>
    median(passes[index]?.map((each) => each[figure]) ?? []);
  const title = `A count of ${feed.pages} keys by the minute, over ${feed.events * PARTITIONS} JSON events in ${PARTITIONS} partitions`;
  table(
    `${title}; medians of ${ROUNDS}`,
    'Who',
    'Events/s',
    `Of the consumer (aim: ${100 * AIM}%)`,
    'CPU µs an event',
    'Peak MB a process',
  );
  for (const [index, contender] of CONTENDERS.entries()) {
    const rate = medianOf(index, 'eventsPerSecond');
    const share = `${Math.round((100 * rate) / medianOf(0, 'eventsPerSecond'))}%`;
    const costs = [medianOf(index, 'cpuMicrosPerEvent').toFixed(1), medianOf(index, 'megabytes').toFixed(0)];
    row(contender.title, (Math.round(rate / 1000) * 1000).toLocaleString('en'), share, ...costs);
  }
  return name;
}

/** From the first record decoded to the last, which for workers must also be committed. */
async function pass(rig: Rig, role: Orders['role'], count: number, name: string, feed: Feed): Promise<Pass> {
  const events = feed.events * PARTITIONS;
  const contenders = await start(rig, role, count, name, feed);
  const firsts = await Promise.all(contenders.map((contender) => contender.heard('first')));
  await (role === 'reader' ? contenders[0]?.heard('last') : untilCommitted(rig, name, feed));
  const millis = Date.now() - Math.min(...firsts.map(({ at }) => at));
  await Promise.all(contenders.map((contender) => contender.end('SIGTERM')));
  const lasts = await Promise.all(contenders.map((contender) => contender.heard('stopped')));
  const cpuOf = (reports: typeof firsts): number => reports.reduce((sum, { cpuMicros }) => sum + cpuMicros, 0);
  return {
    eventsPerSecond: (1000 * events) / millis,
    cpuMicrosPerEvent: (cpuOf(lasts) - cpuOf(firsts)) / events,
    megabytes: Math.max(...lasts.map(({ rss }) => rss)) / 1024,
  };
}
