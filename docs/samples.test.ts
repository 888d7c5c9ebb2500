import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { blocks, FENCED, pages, read, root, samples } from './harness/blocks.js';
import { programOfSamples, typeErrors } from './harness/compile.js';
import { setStage } from './harness/stage.js';

const needsBroker = ({ body }) => body.includes("from 'rxjs-event-time/kafka'");

describe('samples', () => {
  let program;
  beforeAll(() => {
    program = programOfSamples();
  }, 120_000);

  it('are all marked as ts or tsx', () => {
    expect(samples.length).toBeGreaterThan(0);
    expect(blocks.filter(({ language }) => /^(|typescript|javascript|[cm]?jsx?)$/.test(language))).toEqual([]);
  });

  it('never share a file name', () => {
    expect(new Set(samples.map(({ specifier }) => specifier)).size).toBe(samples.length);
  });

  for (const sample of samples) {
    it(`${sample.name} type-checks`, () => {
      expect(typeErrors(program, sample)).toEqual([]);
    });

    if (needsBroker(sample)) continue;
    it(`${sample.name} runs for two minutes, and prints what the page shows`, async () => {
      const { openPage, until, output } = setStage();
      await openPage().run(sample);
      await until(120);
      expect(output.complaints).toEqual([]);
      if (output.printed || sample.body.includes('console.log')) expect(output.printed).toBe(sample.shown);
    });
  }
});

describe('links', () => {
  const proseOf = (path) => read(path).replace(FENCED, '');
  const anchorsOf = (path) =>
    [...proseOf(path).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, '')
        .replaceAll(' ', '-'),
    );

  function resolves(page, link) {
    const [path, anchor] = decodeURI(link).split('#');
    const target = resolve(root, path ? join(dirname(page), path) : page);
    return existsSync(target) && (!anchor || !target.endsWith('.md') || anchorsOf(target).includes(anchor));
  }

  it.each([...pages, 'examples/earthquakes/README.md', 'examples/socket/README.md'])('resolve in %s', (page) => {
    const prose = proseOf(page).replace(/`[^`\n]*`/g, '');
    const links = [...prose.matchAll(/\]\(([^)\s]+)|(?:src|href)="([^"]+)/g)].map((match) => match[1] ?? match[2]);
    expect(links.filter((link) => !/^[a-z]+:/.test(link) && !resolves(page, link))).toEqual([]);
  });

  it('lead from the README to every page', () => {
    expect(pages.slice(1).filter((page) => !read('README.md').includes(`](${page})`))).toEqual([]);
  });
});
