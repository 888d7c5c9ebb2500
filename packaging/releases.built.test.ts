// The release promise: the samples in the manual of each release still compile, and print what they printed.
// Each folder of fixtures/ is a release, written by scripts/freeze-samples.ts. Never edit one to make this pass.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, describe, expect, it } from 'vitest';
import { checkout } from './copy-checkout.js';
import { run } from './run.js';

const fixtures = join(import.meta.dirname, 'fixtures');

describe.each(readdirSync(fixtures))('the manual of release %s', (release) => {
  const folder = join(fixtures, release);
  const outDir = join(import.meta.dirname, 'dist', release);
  const samples = readdirSync(folder).filter((name) => name.endsWith('.ts'));
  let program;

  beforeAll(() => {
    // With no `paths`, the package's own name leads through its exports to dist/, as it does in an application.
    const { options } = ts.convertCompilerOptionsFromJson(
      {
        target: 'es2022',
        module: 'esnext',
        moduleResolution: 'bundler',
        moduleDetection: 'force',
        types: ['node'],
        strict: true,
        noUncheckedIndexedAccess: true,
        verbatimModuleSyntax: true,
        skipLibCheck: true,
        rootDir: folder,
        outDir,
      },
      checkout,
    );
    program = ts.createProgram(
      samples.map((name) => join(folder, name)),
      options,
    );
    program.emit();
  }, 120_000);

  it('compiles against the built types', () => {
    expect(program.getSourceFile(join(checkout, 'dist/operators/index.d.ts'))).toBeDefined();
    expect(program.getSourceFile(join(checkout, 'operators/index.ts'))).toBeUndefined();
    expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}))).toBe('');
  });

  it.each(samples.filter((name) => !name.endsWith('.types.ts')))('%s prints what it printed', async (name) => {
    const printed = join(folder, name.replace(/ts$/, 'txt'));
    const stdout = existsSync(printed) ? readFileSync(printed, 'utf8') : '';
    expect(await run(outDir, process.execPath, name.replace(/ts$/, 'js'))).toEqual({ stdout, stderr: '' });
  });
});
