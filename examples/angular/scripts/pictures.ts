// Takes the manual's pictures. From the root: npx tsx examples/angular/scripts/pictures.ts
import { join } from 'node:path';
import { feedIs, press } from '../testing/actions.js';
import { withExample } from '../testing/with-example.js';

const image = (name) => join(import.meta.dirname, '../../../docs/images', name);

await withExample(async (browser, server) => {
  const page = await browser.newPage({ viewport: { width: 1280, height: 1020 }, deviceScaleFactor: 1.5 });
  await page.goto(server.url);
  await feedIs(page, 'Live');
  await page.waitForTimeout(2000);
  await page.locator('.counts').screenshot({ path: image('live-chart.png') });

  await press(page, 'Stop checkout');
  await page.mouse.move(0, 0);
  await page.getByRole('alert').waitFor({ timeout: 60_000 });
  const { y, height } = await page.locator('app-dashboard').boundingBox();
  await page.screenshot({
    path: image('angular.png'),
    fullPage: true,
    scale: 'css',
    clip: { x: 0, y: 0, width: 1280, height: y + height + 12 },
  });

  await page.setViewportSize({ width: 1280, height: 660 });
  await page.getByRole('link', { name: 'Shop' }).click();
  await feedIs(page, 'Live');
  await page.waitForTimeout(2000);
  await page.screenshot({ path: image('shop.png'), scale: 'css' });
});
