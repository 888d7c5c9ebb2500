// The lint rule that holds the picture in docs/architecture.md.
import { relative } from 'node:path';
import { importsIn, importsOf } from './imports.js';

const GROUND = ['time', 'input', 'options', 'collections'];
const WORDS = ['triggers', 'evictors', 'aggregates'];

/** What lies directly in src/, from the bottom up. A subfolder is in the layer of its parent. */
const LAYERS = [
  GROUND,
  ['kernel'],
  ['watermarks'],
  WORDS,
  ['logics'],
  ['snapshots'],
  ['machine'],
  ['fp'],
  ['iterables'],
  ['index'],
];

const HOSTS = /^(operators|browser|kafka|src\/iterables)\//;
const OPEN_TO_HOSTS = [...GROUND, ...WORDS, 'machine', 'index'];

const placeOf = (path) => /^src\/([^/.]+)/.exec(path)?.[1];
const layerOf = (path) => LAYERS.findIndex((layer) => layer.includes(placeOf(path)));

/** The two sibling folders, at any depth, that an import leaves and enters. A folder and its own subfolder are one. */
function crossing(from, to) {
  const [left, entered] = [from, to].map((path) => path.split('/').slice(0, -1));
  const depth = left.findIndex((name, index) => name !== entered[index]);
  if (depth < 0 || depth >= entered.length) return undefined;
  return [left, entered].map((folders) => folders.slice(0, depth + 1).join('/'));
}

/** The folders on a shortest way from `start` to `goal`. */
function wayBetween(start, goal, crossings) {
  const ways = new Map([[start, [start]]]);
  for (const [folder, way] of ways) {
    for (const [left, entered] of crossings)
      if (left === folder && !ways.has(entered)) ways.set(entered, [...way, entered]);
  }
  return ways.get(goal);
}

function offenceOf(file, { name, path }, crossingsInSource) {
  if (name === undefined) return { messageId: 'computed' };
  if (/^rxjs-event-time(\/|$)/.test(name)) return { messageId: 'up' };
  if (path === undefined) return undefined;

  const isInSource = file.startsWith('src/');
  if (!path.startsWith('src/')) return isInSource ? { messageId: 'up' } : undefined;
  if (isInSource && layerOf(path) > layerOf(file)) return { messageId: 'up' };
  if (HOSTS.test(file) && placeOf(path) !== placeOf(file) && !OPEN_TO_HOSTS.includes(placeOf(path))) {
    return { messageId: 'pastTheDoor' };
  }

  // Any other circle has an import that points up, and that is the one to mend.
  const [left, entered] = (layerOf(path) === layerOf(file) && crossing(file, path)) || [];
  const wayBack = left && wayBetween(entered, left, crossingsInSource());
  return wayBack && { messageId: 'circle', data: { circle: [left, ...wayBack].join(' → ') } };
}

export const layers = {
  meta: {
    type: 'problem',
    schema: [{ type: 'string', description: "The project's root" }],
    messages: {
      up: 'This import points up. Move what both need to a lower layer; see docs/architecture.md.',
      circle: 'This import closes a circle: {{circle}}. Move what both need to a folder below them.',
      pastTheDoor: 'A host reaches the kernel, the logics and snapshots only through src/machine/.',
      computed: 'A computed import cannot be checked against the layers. Name the module in plain text.',
      unplaced:
        'src/{{place}} is in no layer. Add it to LAYERS in scripts/lint/layers.js, and to docs/architecture.md.',
    },
  },
  create({ filename, options: [root], sourceCode, report }) {
    const file = relative(root, filename).replaceAll('\\', '/');
    let crossings;
    const crossingsInSource = () =>
      (crossings ??= importsIn(root, 'src')
        .filter(([from, to]) => layerOf(from) === layerOf(to))
        .map(([from, to]) => crossing(from, to))
        .filter(Boolean));
    return {
      Program(node) {
        if (file.startsWith('src/') && layerOf(file) < 0) {
          report({ node, messageId: 'unplaced', data: { place: placeOf(file) } });
          return;
        }
        for (const each of importsOf(file, sourceCode.text)) {
          const offence = offenceOf(file, each, crossingsInSource);
          const [start, end] = [each.start, each.end].map((index) => sourceCode.getLocFromIndex(index));
          if (offence) report({ ...offence, loc: { start, end } });
        }
      },
    };
  },
};
