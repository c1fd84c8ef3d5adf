import { existsSync, globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { linksIn, parseMarkdown, plainText, runsOf } from '../../renderer/help/markdown.ts';
import { PAGES, resolveLink } from '../../renderer/help/pages.ts';
import { searchHelp } from '../../renderer/help/search.ts';
import { root } from '../../scripts/setup/run.js';

const files = (pattern) => globSync(pattern, { cwd: root }).map((path) => path.replaceAll('\\', '/'));
const read = (path) => readFileSync(join(root, path), 'utf8');
const text = (text) => ({ kind: 'text', text });
const DOCS = files(['SECURITY.md', 'docs/*.md', 'docs/{guide,reference}/*.md']);

describe('Markdown', () => {
  test('gives emphasis, code and links, and leaves other marks as text', () => {
    const [{ content }] = parseMarkdown('[**Send**](a.md#b) `x_*y*`\nto a_b_c, _now_ \\<b>');
    expect(content).toEqual([
      { kind: 'link', target: 'a.md#b', children: [{ kind: 'strong', children: [text('Send')] }] },
      text(' '),
      { kind: 'code', text: 'x_*y*' },
      text(' to a_b_c, '),
      { kind: 'em', children: [text('now')] },
      text(' <'),
      text('b>'),
    ]);
  });

  test('gives each kind of block, also with the line ends of Windows', () => {
    const lines = [
      ...['## From `chr`, 2', '', '1. a', '   b', '2. c', ''],
      ...[
        '| A | |',
        '| --- | --- |',
        '| x \\| y | z |',
        '',
        '```sh',
        'a',
        '',
        '# b',
        '```',
        '',
        '![Home](h.png)',
      ],
    ];
    expect(parseMarkdown(lines.join('\r\n'))).toMatchObject([
      { kind: 'heading', level: 2, id: 'from-chr-2' },
      { kind: 'list', isOrdered: true, items: [[text('a b')], [text('c')]] },
      { kind: 'table', header: [[text('A')], []], rows: [[[text('x | y')], [text('z')]]] },
      { kind: 'code', text: 'a\n\n# b' },
      { kind: 'image', alt: 'Home', target: 'h.png' },
    ]);
  });
});

test('the README lists each page once, and Help has all but those for contributors', () => {
  const tables = parseMarkdown(read('README.md')).filter(({ kind }) => kind === 'table');
  expect(tables.flatMap(runsOf).flatMap(linksIn).sort()).toEqual(DOCS.toSorted());
  expect(PAGES.map(({ path }) => path).sort()).toEqual(
    DOCS.filter((path) => !/^docs\/[^/]+$/.test(path)).sort(),
  );
});

test('every link and picture in the docs leads somewhere', () => {
  const broken = ['README.md', ...DOCS, 'test/recordings/README.md'].flatMap((from) =>
    parseMarkdown(read(from))
      .flatMap((block) => (block.kind === 'image' ? block.target : runsOf(block).flatMap(linksIn)))
      .filter((target) => {
        const { path, section } = resolveLink(from, target);
        if (path.startsWith('https:')) return false;
        if (!existsSync(join(root, path))) return true;
        return section !== '' && !parseMarkdown(read(path)).some(({ id }) => id === section);
      })
      .map((target) => `${from}: ${target}`),
  );
  expect(broken).toEqual([]);
});

test('what the guide names in bold is a label in the source, unless it opens a paragraph or is a sentence', () => {
  const source = files('{app,main,renderer,shared}/**/*.{ts,tsx,html}').map(read).join();
  const unknown = PAGES.filter(({ isGuide }) => isGuide).flatMap(({ path, blocks }) =>
    blocks
      .flatMap((block) => runsOf(block).map((run) => (block.kind === 'table' ? run : run.slice(1))))
      .flat()
      .flatMap((part) => (part.kind === 'strong' ? plainText(part.children) : []))
      .filter((label) => !/[.:]$/.test(label) && !source.includes(label))
      .map((label) => `${path}: ${label}`),
  );
  expect(unknown).toEqual([]);
});

test('a search needs every word, and puts the guide before the reference', () => {
  const found = searchHelp(PAGES, ' FORGET passphrase');
  expect(found[0]).toMatchObject({
    id: 'if-you-forget-the-passphrase',
    page: { path: 'docs/guide/backups.md' },
  });
  const kinds = searchHelp(PAGES, 'payroll').map(({ page }) => page.isGuide);
  expect(kinds.join()).toMatch(/^(true,)+false(,false)*$/);
  expect(searchHelp(PAGES, 'passphrase zebra')).toEqual([]);
});
