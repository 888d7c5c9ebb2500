import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';

// Other tests are not type-checked, so this one hands the compiler a program of its own.
it('types are inferred through pipe, and wrong ones are rejected', () => {
  const root = fileURLToPath(new URL('..', import.meta.url));
  const { config } = ts.readConfigFile(`${root}tsconfig.json`, ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const program = ts.createProgram([`${root}testing/type-checks.ts`], options);
  const diagnostics = ts.getPreEmitDiagnostics(program, program.getSourceFile(`${root}testing/type-checks.ts`));
  expect(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options))).toBe('');
});
