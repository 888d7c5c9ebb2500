import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { app, buildAfresh, built, open, page, read } from './fixture.js';

describe('the recipe for zone.js', () => {
  /** Clicks twice, and looks while that window is open and again after its end. */
  async function watchBurst(build) {
    await open({ build });
    await page.locator('body[data-stable=true]').waitFor();
    // The page's own timers keep their order on any machine. These run outside Angular's zone.
    return page.evaluate(async () => {
      const lookAfter = async (delay) => {
        await new Promise((resolve) => setTimeout(resolve, delay));
        return { isStable: document.body.dataset.stable === 'true', shown: document.querySelector('output').value };
      };
      document.querySelector('button').click();
      document.querySelector('button').click();
      return [await lookAfter(500), await lookAfter(3000)];
    });
  }

  async function buildWithout(line) {
    const file = join(app, 'src/zone/click-bursts.ts');
    const source = read(file);
    expect(source).toContain(line);
    writeFileSync(file, source.replace(line, ''));
    return buildAfresh('zone').finally(() => writeFileSync(file, source));
  }

  test('keeps the app stable while a window is open, and shows its pane', async () => {
    expect(await watchBurst(await built('zone'))).toEqual([
      { isStable: true, shown: '0' },
      { isStable: true, shown: '2' },
    ]);
  });

  test('without the scheduler, the app is unstable until the window ends', async () => {
    expect(await watchBurst(await buildWithout('scheduler: outsideZone(zone),'))).toEqual([
      { isStable: false, shown: '0' },
      { isStable: true, shown: '2' },
    ]);
  });

  test('without enterZone, the pane never reaches the screen', async () => {
    expect(await watchBurst(await buildWithout('enterZone(zone),'))).toEqual([
      { isStable: true, shown: '0' },
      { isStable: true, shown: '0' },
    ]);
  });
});
