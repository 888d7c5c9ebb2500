import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';

function specifierOf(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isImportTypeNode(node)) return node.argument.literal;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) return node.arguments[0];
  return undefined;
}

/**
 * Every module that a file names: in an import, a re-export, a type or a call of `import()`. Paths are from the
 * project's root. A package has no `path`, and a computed name has no `name` either.
 */
export function importsOf(file, text) {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
  const imports = [];
  (function visit(node) {
    const specifier = specifierOf(node);
    if (specifier) {
      const name = ts.isStringLiteralLike(specifier) ? specifier.text : undefined;
      const path = name?.startsWith('.') ? posix.join(posix.dirname(file), name) : undefined;
      imports.push({ name, path, start: specifier.getStart(source), end: specifier.end });
    }
    ts.forEachChild(node, visit);
  })(source);
  return imports;
}

/** A linter in an editor lives long, so a file is parsed again when it has changed. */
const parsed = new Map();

function importsOnDisk(root, file) {
  const location = join(root, file);
  const { mtimeMs } = statSync(location);
  if (parsed.get(location)?.mtimeMs !== mtimeMs) {
    parsed.set(location, { mtimeMs, imports: importsOf(file, readFileSync(location, 'utf8')) });
  }
  return parsed.get(location).imports;
}

/** The `[from, to]` paths of all relative imports in a folder, its tests left out. */
export const importsIn = (root, folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .filter((file) => /(?<!\.test)\.ts$/.test(file))
    .flatMap((file) => importsOnDisk(root, file).flatMap(({ path }) => (path ? [[file, path]] : [])));
