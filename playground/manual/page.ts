import { Marked } from 'marked';
import { gfmHeadingId } from 'marked-gfm-heading-id';

const markdown = new Marked(gfmHeadingId(), {
  walkTokens(token) {
    if (token.type !== 'link') return;
    token.href = String(token.href).replace(/^([^:#]*)\.md(?=#|$)/, '$1.html');
  },
});

/** One page of the manual as HTML. `path` is that of its Markdown file in the repository. */
export function renderPage(path: string, source: string): string {
  const body = markdown.parse(source, { async: false });
  const title = /<h1.*?>(.*)<\/h1>/.exec(body)?.[1]?.replace(/<.*?>/g, '') ?? path;
  const root = '../'.repeat(path.split('/').length - 1);
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>${title}</title>
    <link rel="icon" href="${root}icon.svg" />
    <link rel="stylesheet" href="${root}styles/base.css" />
    <link rel="stylesheet" href="${root}styles/manual.css" />
  </head>
  <body>
    <nav><a href="${root}README.html">Manual</a> <a href="${root}../index.html">Playground</a></nav>
    <main>${body}</main>
  </body>
</html>
`;
}
