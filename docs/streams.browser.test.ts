import { build } from 'esbuild';
import { expect, it, onTestFinished } from 'vitest';
import { launchChromium } from '../testing/chromium.js';
import { root, sampleExporting } from './harness/blocks.js';

const PROGRAM = `
import { countOf, createWindowMachine, panesOf, tumbling } from './src/index.js';

window.firstPanes = async (wanted, length) => {
  const seen = { panes: [], isCancelled: false };
  let time = 0;
  const source = new ReadableStream({
    pull: (controller) => (time < length ? controller.enqueue(time++) : controller.close()),
    cancel: () => void (seen.isCancelled = true),
  });
  const machine = createWindowMachine({ timeDomain: 'event', window: tumbling(10), timestamp: (at) => at, aggregate: countOf() });
  for await (const { value } of toStream(panesOf(machine, source, { onDropped() {} }))) {
    if (seen.panes.push(value) === wanted) break;
  }
  return seen;
};`;

it('gives panes as a web stream in Chromium, and closes the source when that is cancelled', async () => {
  const stdin = { contents: sampleExporting('toStream').body + PROGRAM, loader: 'ts', resolveDir: root };
  const { outputFiles } = await build({ stdin, bundle: true, write: false });
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });

  expect(await page.evaluate('firstPanes(Infinity, 25)')).toEqual({ panes: [10, 10, 5], isCancelled: false });
  expect(await page.evaluate('firstPanes(2, Infinity)')).toEqual({ panes: [10, 10], isCancelled: true });
});
