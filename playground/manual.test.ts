import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { renderPage } from './manual/page.js';
import { manualFiles } from './manual/site.js';
import { presets } from './presets/index.js';

const SITE = 'http://localhost/';
const site = new Map([...manualFiles()].map(([path, content]) => [`manual/${path}`, String(content())]));
site.set('index.html', readFileSync(new URL('index.html', import.meta.url), 'utf8'));

function isBroken(page, link) {
  if (/^[a-z]+:/.test(link)) return false;
  const { pathname, hash } = new URL(link, SITE + page);
  const target = site.get(pathname.slice(1));
  return target === undefined || (hash !== '' && !target.includes(`id="${decodeURI(hash.slice(1))}"`));
}

test.each([...site.keys()].filter((path) => /^manual.*html$/.test(path)))(
  'every link and picture of %s works',
  (page) => {
    const links = [...site.get(page).matchAll(/<\w+ [^>]*?(?:href|src)="([^"]*)"/g)].map(([, link]) => link);
    expect(links).not.toEqual([]);
    expect(links.filter((link) => isBroken(page, link))).toEqual([]);
  },
);

test('every example leads to a page of the manual', () => {
  expect(presets.map(({ page }) => page).filter((page) => isBroken('index.html', `manual/docs/${page}`))).toEqual([]);
});

test('only links to the manual’s own pages are changed', () => {
  const page = renderPage('docs/a.md', '# The `a`\n\n[b](b.md#c) [d](https://example.com/d.md) `<e.md>`');
  expect(page).toContain('<title>The a</title>');
  expect(page).toContain('<a href="b.html#c">b</a> <a href="https://example.com/d.md">d</a> <code>&lt;e.md&gt;</code>');
});
