import ts from 'typescript';
import { read, root, type Sample, samples } from './blocks.js';

/** All samples, compiled as a strict application with a bundler would. */
export function programOfSamples(): ts.Program {
  const { compilerOptions } = JSON.parse(read('tsconfig.json'));
  const asInAnApplication = {
    module: 'esnext',
    moduleResolution: 'bundler',
    moduleDetection: 'force',
    jsx: 'react-jsx',
  };
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...compilerOptions, ...asInAnApplication, baseUrl: root, noUnusedLocals: true },
    root,
  );
  const bodies = new Map(samples.map(({ fileName, body }) => [fileName, body]));
  const host = ts.createCompilerHost(options);
  host.readFile = (fileName) => bodies.get(fileName) ?? ts.sys.readFile(fileName);
  host.fileExists = (fileName) => bodies.has(fileName) || ts.sys.fileExists(fileName);
  host.getCurrentDirectory = () => root;
  return ts.createProgram([...bodies.keys(), `${root}/kafka/testing/confluent.d.ts`], options, host);
}

export function typeErrors(program: ts.Program, { fileName, page, line }: Sample): string[] {
  const file = program.getSourceFile(fileName)!;
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ start, messageText }) =>
      `${page}:${line + 1 + file.getLineAndCharacterOfPosition(start!).line} ` +
      ts.flattenDiagnosticMessageText(messageText, '\n'),
  );
}

export const toCommonJs = ({ body, fileName }: Sample): string =>
  ts.transpileModule(body, {
    fileName,
    compilerOptions: {
      module: ts.ModuleKind.CommonJS,
      target: ts.ScriptTarget.ES2022,
      moduleDetection: ts.ModuleDetectionKind.Force,
      jsx: ts.JsxEmit.ReactJSX,
    },
  }).outputText;
