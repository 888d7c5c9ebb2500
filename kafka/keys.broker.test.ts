import { runInThisContext } from 'node:vm';
import { transformSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { sampleExporting } from '../docs/harness/blocks.js';
import * as core from '../src/index.js';
import { machines } from './testing/machines.js';
import { catchWarnings, eventually, range, runToEnd, useBroker } from './testing/stage.js';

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

/** Gives what a sample of the manual exports. */
function exportsOf({ body }) {
  const module = { exports: {} };
  runInThisContext(`(module, require) => { ${transformSync(body, { loader: 'ts', format: 'cjs' }).code} }`)(
    module,
    () => core,
  );
  return module.exports;
}

it("the manual's second job adds up the panes of the first by a new key, over history, with none late", async () => {
  const { firstJob, secondJob } = exportsOf(sampleExporting('secondJob'));
  const job = await setUp({ partitions: 3 });
  const warnings = catchWarnings();
  const totals = `${job.name}-totals`;
  const sites = range(6).map((index) => `site-${index}.example`);
  await job.createTopic(totals, 3);
  for (const partition of range(3)) {
    const clicksIn = (minute) => sites.map((site) => ({ user: `https://${site}/${partition}`, at: minute * 60_000 }));
    await job.send(partition, range(125).flatMap(clicksIn));
  }
  await runToEnd(job, machines.counts({ window: core.tumbling('1m') }), firstJob);
  job.start(secondJob.machine, { ...secondJob, name: `${job.name}-2`, input: job.output, output: totals });

  const written = async () =>
    (await job.readJson(totals)).flat().map(({ key, window, value }) => `${key} from ${window.start}: ${value}`);
  const expected = sites.flatMap((site) => [`${site} from 0: 180`, `${site} from 3600000: 180`]);
  await eventually(async () => expect((await written()).sort()).toEqual(expected));
  expect((await job.drops()).flat()).toEqual([]);
  expect(warnings(WRONG_KEY)).toEqual([]);
});
