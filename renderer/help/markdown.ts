// The part of Markdown that the docs use. A list has one level, and a table has a header.

export type Inline =
  | { kind: 'text' | 'code'; text: string }
  | { kind: 'strong' | 'em'; children: Inline[] }
  | { kind: 'link'; target: string; children: Inline[] };

export type Block =
  | { kind: 'heading'; level: number; id: string; content: Inline[] }
  | { kind: 'paragraph' | 'quote'; content: Inline[] }
  | { kind: 'list'; isOrdered: boolean; items: Inline[][] }
  | { kind: 'table'; header: Inline[][]; rows: Inline[][][] }
  | { kind: 'code'; text: string }
  | { kind: 'image'; alt: string; target: string };

const BLOCK = /^```.*\n(?<code>[\s\S]*?)\n```$|(?:^.+\n?)+/gm;
const LIST_MARK = /^(?:-|\d+\.) /m;
const INLINE =
  /\\(?<escaped>[^\w\s])|`(?<code>[^`]+)`|\*\*(?<strong>.+?)\*\*|\b_(?<em>[^_]+)_\b|\[(?<label>(?:`[^`]+`|[^\]`])+)\]\((?<target>[^)]+)\)/g;

export function parseMarkdown(markdown: string): Block[] {
  return [...markdown.replaceAll('\r\n', '\n').matchAll(BLOCK)].map(({ 0: text, groups }) =>
    groups?.code === undefined ? parseBlock(text.trimEnd()) : { kind: 'code', text: groups.code },
  );
}

function parseBlock(text: string): Block {
  const [, marks, title] = /^(#+) (.+)$/.exec(text) ?? [];
  if (marks && title) {
    const content = parseInline(title);
    return { kind: 'heading', level: marks.length, id: slug(plainText(content)), content };
  }
  const [, alt, target] = /^!\[(.+)\]\((.+)\)$/.exec(text) ?? [];
  if (alt && target) return { kind: 'image', alt, target };
  if (text.startsWith('|')) {
    const [header = [], , ...rows] = text.split('\n').map(cellsOf);
    return { kind: 'table', header, rows };
  }
  if (text.search(LIST_MARK) === 0) {
    const items = text.split(LIST_MARK).slice(1).map(parseInline);
    return { kind: 'list', isOrdered: !text.startsWith('-'), items };
  }
  if (text.startsWith('> ')) return { kind: 'quote', content: parseInline(text.replace(/^> /gm, '')) };
  return { kind: 'paragraph', content: parseInline(text) };
}

function cellsOf(line: string): Inline[][] {
  return line
    .split(/(?<!\\)\|/)
    .slice(1, -1)
    .map((cell) => parseInline(cell.replaceAll('\\|', '|')));
}

function parseInline(source: string): Inline[] {
  const text = source.trim().replace(/\s*\n\s*/g, ' ');
  const parts: Inline[] = [];
  let end = 0;
  for (const { 0: whole, index, groups = {} } of text.matchAll(INLINE)) {
    const { escaped = '', code, strong, em, label, target } = groups;
    parts.push({ kind: 'text', text: text.slice(end, index) + escaped });
    if (code) parts.push({ kind: 'code', text: code });
    if (strong) parts.push({ kind: 'strong', children: parseInline(strong) });
    if (em) parts.push({ kind: 'em', children: parseInline(em) });
    if (label && target) parts.push({ kind: 'link', target, children: parseInline(label) });
    end = index + whole.length;
  }
  parts.push({ kind: 'text', text: text.slice(end) });
  return parts.filter((part) => part.kind !== 'text' || part.text !== '');
}

/** As GitHub makes it, so that one link serves both. */
function slug(title: string): string {
  return title
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

export function plainText(content: Inline[]): string {
  return content.map((part) => ('text' in part ? part.text : plainText(part.children))).join('');
}

/** Each run of text in a block: its items, its cells, or itself. */
export function runsOf(block: Block): Inline[][] {
  switch (block.kind) {
    case 'heading':
    case 'paragraph':
    case 'quote':
      return [block.content];
    case 'list':
      return block.items;
    case 'table':
      return [block.header, ...block.rows].flat();
    case 'code':
      return [[block]];
    case 'image':
      return [];
  }
}

export function linksIn(content: Inline[]): string[] {
  return content.flatMap((part) => {
    if (part.kind === 'link') return [part.target];
    return 'children' in part ? linksIn(part.children) : [];
  });
}
