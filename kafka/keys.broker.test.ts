import { describe, expect, it } from 'vitest';
import { machines } from './testing/machines.js';
import { catchWarnings, eventually, range, runToEnd, useBroker } from './testing/stage.js';
import { boundedOutOfOrderness, sumOf, tumbling } from '../src/index.js';

const setUp = useBroker();
const WRONG_KEY = /Key the records by the machine's key.*placeBy: 'key'/;

describe("records that are not placed by the machine's key", () => {
  const clicks = (keyOf) =>
    range(40).map((at) => ({
      partition: at % 2,
      key: keyOf(at),
      value: JSON.stringify({ user: `user-${at % 5}`, at }),
    }));

  it.each([
    ['another key', (at) => `page-${at % 2}`],
    ['no key', () => null],
  ])('give one warning if they have %s', async (_, keyOf) => {
    const job = await setUp({ partitions: 2 });
    const warnings = catchWarnings();
    await job.write(clicks(keyOf));
    await runToEnd(job, machines.counts(), {}, [20, 20]);
    expect(warnings(WRONG_KEY)).toEqual([
      expect.stringMatching(/key "user-\d" is in partitions \d and \d of "job\d+-in"/),
    ]);
  });

  it('give a warning to workers that have one partition each', async () => {
    const job = await setUp({ partitions: 2 });
    const warnings = catchWarnings();
    const workers = [job.start(machines.counts()), job.start(machines.counts())];
    await eventually(() => expect(workers.map((worker) => worker.status()?.partitions.length)).toEqual([1, 1]));
    await job.sendMore(100);
    await job.committed();
    expect(warnings(WRONG_KEY)).toEqual([]);
    await job.write(range(2).map((page) => ({ partition: 0, key: `page-${page}`, value: '{"user":"ann","at":9000}' })));
    await job.committed([102, 100]);
    expect(warnings(WRONG_KEY)).toEqual([
      expect.stringContaining('"ann" comes in records with the keys "page-0" and "page-1"'),
    ]);
  });
});

it('a second job adds up the panes of a first by a new key, over history, with none late', async () => {
  const job = await setUp({ partitions: 3 });
  const warnings = catchWarnings();
  const totals = `${job.name}-totals`;
  const siteOf = (user) => `site-${user.at(-1)}`;
  await job.createTopic(totals, 3);
  await job.sendMore(400);
  const encode = (pane) => ({ key: siteOf(pane.key), value: JSON.stringify(pane) });
  await runToEnd(job, machines.counts(), { encode, placeBy: 'key' });

  const second = machines.counts({
    window: tumbling(500),
    timestamp: (pane) => pane.window.start,
    key: (pane) => pane.site,
    watermark: boundedOutOfOrderness(0, { partition: (pane) => pane.source, partitions: [0, 1, 2], idleAfter: '1s' }),
    aggregate: sumOf((pane) => pane.value),
  });
  const decode = ({ key, value, headers }) => ({
    ...JSON.parse(value),
    site: String(key),
    source: Number(headers['source-partition']),
  });
  job.start(second, {
    name: `${job.name}-2`,
    input: job.output,
    output: totals,
    dropped: undefined,
    decode: (record) => (record.headers?.['source-partition'] ? decode(record) : undefined),
  });

  const expected = {};
  for (const { key, window, value } of (await job.panes()).flat()) {
    const name = `${siteOf(key)} from ${window.start - (window.start % 500)}`;
    expected[name] = (expected[name] ?? 0) + value;
  }
  const written = async () =>
    (await job.readJson(totals)).flat().map(({ key, window, value }) => [`${key} from ${window.start}`, value]);
  await eventually(async () => expect((await written()).sort()).toEqual(Object.entries(expected).sort()));
  expect(warnings(/dropped|Key the records/)).toEqual([]);
});
