import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';

// Other tests are not type-checked, so this one hands the compiler a program of its own.
it('types are inferred through pipe, and wrong ones are rejected', () => {
  const root = fileURLToPath(new URL('..', import.meta.url));
  const { config } = ts.readConfigFile(`${root}tsconfig.json`, ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const files = ['type-checks', 'keyed-type-checks', 'join-type-checks'].map((name) => `${root}testing/${name}.ts`);
  const program = ts.createProgram(files, options);
  const diagnostics = files.flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)));
  expect(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options))).toBe('');
});
