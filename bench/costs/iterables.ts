import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { from } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { liveHeap } from '../probes/heap.js';
import { BOUND, type Event, eventSource, type Tally } from '../workloads.js';

const EVENTS = 1_000_000;
const ROUNDS = 5;

const options = {
  window: lib.tumbling('1s'),
  timestamp: (event: Event) => event.at,
  key: (event: Event) => event.key,
  watermark: lib.boundedOutOfOrderness(BOUND),
};
const aggregate = lib.sumOf((event: Event) => event.value);
const machine = lib.createWindowMachine({ timeDomain: 'event', ...options, aggregate });

function* ndjson(keys: number): Generator<string> {
  const next = eventSource(keys);
  for (let written = 0; written < EVENTS; written += 1000) {
    yield Array.from({ length: 1000 }, () => `${JSON.stringify(next())}\n`).join('');
  }
}

async function* eventsIn(file: string): AsyncGenerator<Event> {
  for await (const line of createInterface(createReadStream(file))) yield JSON.parse(line) as Event;
}

/** The sink takes one pane in each turn of the event loop, in which the file could be read a chunk further. */
async function fileToSlowSink(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'panes-of-'));
  const file = join(folder, 'events.ndjson');
  const heaps: number[] = [];
  let [panes, events] = [0, 0];
  const sink = new Writable({
    objectMode: true,
    write(pane: lib.Pane<string, number>, _encoding, done) {
      panes++;
      events += pane.count;
      if (events >= ((heaps.length + 1) * EVENTS) / 10) heaps.push(liveHeap());
      setImmediate(done);
    },
  });
  try {
    await pipeline(ndjson(2500), createWriteStream(file));
    const before = liveHeap();
    await pipeline(eventsIn(file), (source: AsyncIterable<Event>) => lib.panesOf(machine, source), sink);
    if (events !== EVENTS) throw new Error(`The sink got ${events} of ${EVENTS} events.`);
    const grown = heaps.map((heap) => ((heap - before) / 1e6).toFixed(1));
    return `${panes} panes; live heap after each tenth: ${grown.join(', ')} MB`;
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function timed(run: (add: (pane: { value: number }) => void) => unknown): Promise<Tally & { cpu: number }> {
  const tally = { panes: 0, total: 0 };
  const start = process.cpuUsage();
  await run(({ value }) => {
    tally.panes++;
    tally.total += value;
  });
  const { user, system } = process.cpuUsage(start);
  return { ...tally, cpu: user + system };
}

async function againstOperators(keys: number): Promise<string> {
  const events = Array.from({ length: EVENTS }, eventSource(keys));
  let [ours, theirs, panes] = [Infinity, Infinity, 0];
  for (let round = 0; round < ROUNDS; round++) {
    const piped = await timed((add) =>
      from(events).pipe(lib.windowByEventTime(options), lib.withAggregate(aggregate)).subscribe(add),
    );
    const iterated = await timed(async (add) => {
      for await (const pane of lib.panesOf(machine, events)) add(pane);
    });
    if (piped.panes !== iterated.panes || piped.total !== iterated.total) throw new Error('The results differ.');
    [ours, theirs, panes] = [Math.min(ours, iterated.cpu), Math.min(theirs, piped.cpu), piped.panes];
  }
  return `${(EVENTS / ours).toFixed(1)} million events/s, ${(theirs / ours).toFixed(2)} of the operators' speed (${panes} panes)`;
}

export const cases: Record<string, () => string | Promise<string>> = {
  'panesOf: a million lines of NDJSON from a file to a slow sink': fileToSlowSink,
  'panesOf on an array, 100 keys': () => againstOperators(100),
  'panesOf on an array, 100,000 keys': () => againstOperators(100_000),
};
