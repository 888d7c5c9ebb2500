import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

/** A folder with a package.json and the `dist` made from it. */
export interface Build {
  readonly name: string;
  readonly folder: string;
}

export const current: Build = { name: 'Ours', folder: join(import.meta.dirname, '..') };

/** Builds a commit with today's tools, in a folder that goes when this process ends. */
export function buildOf(commit: string): Build {
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  execFileSync('git', ['archive', '--output', join(folder, 'source.tar'), commit], { cwd: current.folder });
  execFileSync('tar', ['-xf', 'source.tar'], { cwd: folder });
  symlinkSync(join(current.folder, 'node_modules'), join(folder, 'node_modules'));
  execFileSync('npx', ['tsdown', '-l', 'error', '--no-dts'], { cwd: folder, stdio: 'pipe' });
  return { name: commit, folder };
}

/** An older build lacks newer exports. That should fail the cases that use them, not the module that imports them. */
const withLenientImports = (code: string): string =>
  code.replace(
    /^import (\{[^}]*\}) from ("rxjs-event-time[^"]*");$/gm,
    (_, names: string, entry: string) => `const ${names.replaceAll(' as ', ': ')} = await import(${entry});`,
  );

/**
 * Compiles a module of bench/ into a build's folder, and gives the file. There the package's name means that build,
 * and no loader runs in the measured process.
 */
export function compile(module: string, { folder }: Build): string {
  const outfile = join(folder, 'bench/dist', module.replace(/\.ts$/, '.js'));
  buildSync({
    entryPoints: [join(import.meta.dirname, module)],
    outfile,
    bundle: true,
    format: 'esm',
    packages: 'external',
    tsconfigRaw: {},
  });
  if (folder !== current.folder) writeFileSync(outfile, withLenientImports(readFileSync(outfile, 'utf8')));
  return outfile;
}
