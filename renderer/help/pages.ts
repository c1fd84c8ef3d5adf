import { type Block, linksIn, parseMarkdown, plainText, runsOf } from './markdown.ts';

const SOURCES = import.meta.glob<string>(
  ['../../docs/{guide,reference}/*.md', '../../{README,SECURITY}.md'],
  {
    query: '?raw',
    import: 'default',
    eager: true,
  },
);
const IMAGES = import.meta.glob<string>('../../docs/guide/images/*.png', { import: 'default', eager: true });

export interface HelpPage {
  /** From the project's root, as `docs/guide/staking.md`. */
  path: string;
  title: string;
  isGuide: boolean;
  blocks: Block[];
}

const read = (path: string) => parseMarkdown(SOURCES[`../../${path}`] ?? '');

/** In the order of the README's tables. */
export const PAGES: HelpPage[] = read('README.md')
  .flatMap((block) => (block.kind === 'table' ? runsOf(block).flatMap(linksIn) : []))
  .flatMap((path) => {
    const blocks = read(path);
    const [first] = blocks;
    if (first?.kind !== 'heading') return [];
    return [{ path, title: plainText(first.content), isGuide: path.startsWith('docs/guide/'), blocks }];
  });

/** Where a link on that page leads, from the project's root. A link to the web keeps its address. */
export function resolveLink(from: string, target: string): { path: string; section: string } {
  const { protocol, href, pathname, hash } = new URL(target, `project:/${from}`);
  return protocol === 'project:'
    ? { path: pathname.slice(1), section: hash.slice(1) }
    : { path: href, section: '' };
}

export function imageUrl(path: string): string | undefined {
  return IMAGES[`../../${path}`];
}
