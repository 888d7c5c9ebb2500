import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format } from 'node:util';
import ts from 'typescript';
import { afterEach, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';

// Each `ts` block of the manual is a complete module. If it prints, the next block is `text` and holds just that output.

const root = fileURLToPath(new URL('..', import.meta.url));
const read = (path) => readFileSync(resolve(root, path), 'utf8').replaceAll('\r', '');

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith('.md'),
);
// Its samples need Angular, so the Angular example tests them.
const pagesWithSamples = pages.filter((page) => page !== 'docs/angular.md');

const FENCED = /^( *)```(\w*).*\n([^]*?)^\1```$/gm;
const IMPORTABLE = /^(rxjs(\/testing)?|vitest|fp-ts\/.+|rxjs-event-time(\/core|\/marbles)?)$/;

function blocksOf(page) {
  const text = read(page);
  return [...text.matchAll(FENCED)].map(({ 1: indent, 2: language, 3: body, index }) => ({
    page,
    line: text.slice(0, index).split('\n').length,
    language,
    body: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
  }));
}

const blocks = pagesWithSamples.flatMap(blocksOf);
const samples = blocks.flatMap((block, index) => {
  if (block.language !== 'ts') return [];
  const next = blocks[index + 1];
  return {
    ...block,
    name: `${block.page}:${block.line}`,
    // It exists only in memory; the path lets its imports resolve.
    fileName: join(root, 'docs', `sample-${index}.ts`).replaceAll('\\', '/'),
    shown: next?.page === block.page && next.language === 'text' ? next.body : undefined,
  };
});

function programOfSamples() {
  const { compilerOptions } = JSON.parse(read('tsconfig.json'));
  const asInAnApplication = { module: 'esnext', moduleResolution: 'bundler', moduleDetection: 'force' };
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...compilerOptions, ...asInAnApplication, baseUrl: root, noUnusedLocals: true },
    root,
  );
  const bodies = new Map(samples.map(({ fileName, body }) => [fileName, body]));
  const host = ts.createCompilerHost(options);
  host.readFile = (fileName) => bodies.get(fileName) ?? ts.sys.readFile(fileName);
  host.getCurrentDirectory = () => root;
  return ts.createProgram([...bodies.keys()], options, host);
}

function typeErrors(program, { fileName, page, line }) {
  const file = program.getSourceFile(fileName);
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ start, messageText }) =>
      `${page}:${line + 1 + file.getLineAndCharacterOfPosition(start).line} ` +
      ts.flattenDiagnosticMessageText(messageText, '\n'),
  );
}

const AsyncFunction = (async () => undefined).constructor;

/** Runs a sample as the body of an async function, so that nothing is written to disk. */
async function evaluate(source) {
  const modules = new Map();
  for (const { fileName: specifier } of ts.preProcessFile(source).importedFiles) {
    expect(specifier).toMatch(IMPORTABLE);
    modules.set(specifier, await import(/* @vite-ignore */ specifier));
  }
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { module: 'commonjs', target: 'es2022', moduleDetection: 'force' },
  });
  await new AsyncFunction('require', 'exports', outputText)((specifier) => modules.get(specifier), {});
}

function consoleRecorder() {
  const recorder = { printed: '', complaints: [], start, stop: () => void vi.restoreAllMocks() };
  function start() {
    vi.spyOn(console, 'log').mockImplementation((...parts) => (recorder.printed += `${format(...parts)}\n`));
    for (const level of ['warn', 'error']) {
      vi.spyOn(console, level).mockImplementation((...parts) => recorder.complaints.push(format(...parts)));
    }
  }
  return recorder;
}

describe('samples', () => {
  let program;
  beforeAll(() => {
    program = programOfSamples();
  }, 120_000);

  it('are all marked as ts', () => {
    expect(samples.length).toBeGreaterThan(0);
    expect(blocks.filter(({ language }) => /^(|typescript|tsx|javascript|[cm]?jsx?)$/.test(language))).toEqual([]);
  });

  for (const sample of samples) {
    // A sample runs while tests are being collected, since it may declare some of its own.
    describe(sample.name, async () => {
      const recorder = consoleRecorder();
      beforeEach(recorder.start);
      afterEach(recorder.stop);
      recorder.start();
      const [outcome] = await Promise.allSettled([evaluate(sample.body)]);
      recorder.stop();

      it('type-checks', () => {
        expect(typeErrors(program, sample)).toEqual([]);
      });

      it('runs, and prints what the page shows', () => {
        if (outcome.status === 'rejected') throw outcome.reason;
        expect(recorder.complaints).toEqual([]);
        if (recorder.printed || sample.body.includes('console.log')) expect(recorder.printed).toBe(sample.shown);
      });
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

it('mentions every export of the main entry', async () => {
  const manual = pages.map(read).join('\n');
  const names = Object.keys(await import('rxjs-event-time'));
  expect(names.filter((name) => !new RegExp(`\\b${name}\\b`).test(manual))).toEqual([]);
});
