// Usage: tsx scripts/freeze-samples.ts COMMIT. Run it for each release, and commit what it writes.
// It copies the samples of that commit's manual, and what they print, to where packaging/releases.built.test.ts looks.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const FENCED = /^( *)```(\w*).*\n([^]*?)^\1```$/gm;
/** Others are excerpts, or need a broker, a server, files or a browser. Add those by hand, as `NAME.types.ts`, to be compiled only. */
const RUNS_ALONE = /^import [^;]* from '(rxjs-event-time(\/core|\/marbles)?)';$/m;
const NEEDS_MORE =
  /from '(@angular\/|react|rxjs-event-time\/(browser|kafka)|rxjs\/webSocket|node:fs|\.\/)|localStorage/;

const git = (...args: string[]): string => execFileSync('git', args, { encoding: 'utf8' });

const [commit] = process.argv.slice(2);
if (commit === undefined) throw new Error('Name the commit of the release.');
const folder = join(import.meta.dirname, '../packaging/fixtures', git('rev-parse', '--short=7', commit).trim());
mkdirSync(folder);

const files = git('ls-tree', '-r', '--name-only', commit, 'README.md', 'docs').split('\n');
for (const page of files.filter((file) => file.endsWith('.md'))) {
  const text = git('show', `${commit}:${page}`);
  const blocks = [...text.matchAll(FENCED)].map(({ 1: indent, 2: language, 3: body = '', index }) => ({
    line: text.slice(0, index).split('\n').length,
    language,
    body: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
  }));
  blocks.forEach(({ line, language, body }, index) => {
    if (language !== 'ts') return;
    if (!RUNS_ALONE.test(body) || NEEDS_MORE.test(body)) {
      console.log(`Left out: ${page}:${line}`);
      return;
    }
    const stem = join(folder, `${basename(page, '.md')}-${line}`);
    const next = blocks[index + 1];
    writeFileSync(`${stem}.ts`, body);
    if (next?.language === 'text' && body.includes('console.log')) writeFileSync(`${stem}.txt`, next.body);
  });
}
