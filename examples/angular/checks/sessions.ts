import { describe, expect, test } from 'vitest';
import { logOut, viewAs } from '../testing/actions.js';
import { eventually, like, open, page, rowsOf } from './fixture.js';

describe('sessions', () => {
  const rows = rowsOf('app-session-list');

  test("a logout ends that user's session only, and the next view starts another", async () => {
    await open();
    await viewAs(page, 'Ada', 2);
    await viewAs(page, 'Grace');
    await logOut(page, 'Ada');
    await viewAs(page, 'Ada');
    await eventually(rows).toEqual([
      like(/^Ada 1 page .* Active$/),
      like(/^Grace 1 page .* Active$/),
      like(/^Ada 2 pages .* Logged out$/),
    ]);
  });

  test('silence ends one too', async () => {
    await open({ prepare: (page) => page.clock.install() });
    await viewAs(page, 'Ada', 2);
    await page.clock.fastForward(15_000);
    await eventually(rows).toEqual([like(/^Ada 2 pages .* Timed out$/)]);
  });

  test('a name stays text', async () => {
    await open();
    await viewAs(page, '<img src=x onerror=alert(1)>');
    await eventually(rows).toEqual([like(/^<img src=x onerror=alert\(1\)> 1 page/)]);
    expect(await page.locator('img').count()).toBe(0);
  });
});
