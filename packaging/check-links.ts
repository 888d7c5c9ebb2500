// Lists the links of the manual that would be broken in the installed package, without building or installing it.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkout } from './copy-checkout.js';
import { brokenLinks } from './links.js';
import { run } from './run.js';

const { stdout } = await run(checkout, 'npm', 'pack', '--dry-run', '--json', '--ignore-scripts');
const [{ files }] = JSON.parse(stdout) as [{ files: { path: string }[] }];
const folder = mkdtempSync(join(tmpdir(), 'links-'));
for (const { path } of files) cpSync(join(checkout, path), join(folder, path));
const broken = brokenLinks(folder);
rmSync(folder, { recursive: true });
console.log(broken.join('\n') || 'Every link works.');
if (broken.length) process.exitCode = 1;
