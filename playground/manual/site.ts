import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { renderPage } from './page.js';

const checkout = fileURLToPath(new URL('../..', import.meta.url));

const read = (path: string): Buffer => readFileSync(join(checkout, path));

const listed = (folder: string): string[] => readdirSync(join(checkout, folder)).map((name) => `${folder}/${name}`);

/** The manual as static files, by their paths. It keeps the repository's layout, so that its links hold. */
export function manualFiles(): Map<string, () => Buffer | string> {
  const pages = ['README.md', 'THIRD-PARTY-NOTICES.md', ...listed('docs').filter((path) => path.endsWith('.md'))];
  const files = new Map<string, () => Buffer | string>();
  for (const path of pages) files.set(path.replace(/\.md$/, '.html'), () => renderPage(path, read(path).toString()));
  for (const path of ['LICENSE', ...listed('docs/images')]) files.set(path, () => read(path));
  for (const path of ['styles/base.css', 'styles/manual.css', 'icon.svg']) {
    files.set(path, () => read(`playground/${path}`));
  }
  return files;
}
