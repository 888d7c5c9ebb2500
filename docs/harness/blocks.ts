import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const read = (path: string): string => readFileSync(resolve(root, path), 'utf8').replaceAll('\r', '');

export const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith('.md'),
);

export const FENCED = /^( *)```(\w*).*\n([^]*?)^\1```$/gm;

function blocksOf(page: string) {
  const text = read(page);
  return [...text.matchAll(FENCED)].map(({ 1: indent, 2: language, 3: body, index }) => ({
    page,
    line: text.slice(0, index).split('\n').length,
    language,
    body: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
  }));
}

// The Angular example tests the samples of its page.
export const blocks = pages.filter((page) => page !== 'docs/angular.md').flatMap(blocksOf);

/**
 * Each `ts` or `tsx` block is a complete module. If it prints, the next block is `text` and holds just that output.
 * One that starts with `// name.ts` can be imported by any other, as `./name`.
 */
export const samples = blocks.flatMap((block, index) => {
  if (!/^tsx?$/.test(block.language)) return [];
  const stem = /^\/\/ ([\w-]+)\.tsx?\n/.exec(block.body)?.[1] ?? `sample-${index}`;
  const next = blocks[index + 1];
  return {
    ...block,
    name: `${block.page}:${block.line}`,
    specifier: `./${stem}`,
    // It exists only in memory; the path lets its imports resolve.
    fileName: join(root, 'docs', `${stem}.${block.language}`).replaceAll('\\', '/'),
    shown: next?.page === block.page && next.language === 'text' ? next.body : undefined,
  };
});

export type Sample = (typeof samples)[number];

export function sampleExporting(name: string): Sample {
  const found = samples.filter(({ body }) =>
    [`const ${name} `, `function ${name}(`, `function ${name}<`].some((it) => body.includes(`export ${it}`)),
  );
  if (found.length !== 1) throw new Error(`${found.length} samples export ${name}.`);
  return found[0];
}
