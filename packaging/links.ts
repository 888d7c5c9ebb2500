import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';

const FENCED = /^( *)```.*\n[^]*?^\1```$/gm;
const LINK = /\]\(([^)\s]+)|(?:src|href)="([^"]+)|^\[[^\]]+\]: +(\S+)/gm;

const proseOf = (file: string): string => readFileSync(file, 'utf8').replace(FENCED, '');

const anchorsOf = (file: string): string[] =>
  [...proseOf(file).matchAll(/^#+ (.*)$/gm)].map(([, heading = '']) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (file: string): string[] =>
  [
    ...proseOf(file)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(LINK),
  ].map((match) => match[1] ?? match[2] ?? match[3] ?? '');

function leadsSomewhere(folder: string, file: string, link: string): boolean {
  if (/^[a-z]+:/.test(link)) return true;
  const [path, anchor] = decodeURI(link).split('#');
  const target = path ? resolve(dirname(file), path) : file;
  if (relative(folder, target).startsWith('..') || !existsSync(target)) return false;
  return !anchor || !target.endsWith('.md') || anchorsOf(target).includes(anchor);
}

/** The relative links of a folder's Markdown that lead to no file or heading in that folder, as `page: link`. */
export function brokenLinks(folder: string): string[] {
  const pages = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.md'));
  if (!pages.includes('README.md')) throw new Error(`${folder} has no README.md.`);
  return pages.flatMap((page) => {
    const file = join(folder, page);
    return linksOf(file).flatMap((link) => (leadsSomewhere(folder, file, link) ? [] : `${page}: ${link}`));
  });
}
