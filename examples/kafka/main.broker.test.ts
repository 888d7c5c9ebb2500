import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

it('counts every click once, though a worker is killed', async () => {
  const main = fileURLToPath(new URL('main.ts', import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, ['--import', 'tsx', main]);
  const rows = [...stdout.matchAll(/│ \/\w* +│ (\d+) +│ (\d+) +│/g)];
  expect(rows).toHaveLength(8);
  for (const [, sent, counted] of rows) expect(counted).toBe(sent);
  expect(stdout).toContain('The totals agree.');
});
