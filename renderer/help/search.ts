import { plainText, runsOf } from './markdown.ts';
import type { HelpPage } from './pages.ts';

const MAX_RESULTS = 20;
const EXCERPT_LENGTH = 200;

interface Section {
  page: HelpPage;
  id: string;
  title: string;
  texts: string[];
}

function sectionsOf(page: HelpPage): Section[] {
  const sections: Section[] = [];
  for (const block of page.blocks) {
    if (block.kind === 'heading')
      sections.push({ page, id: block.id, title: plainText(block.content), texts: [] });
    else sections.at(-1)?.texts.push(...runsOf(block).map(plainText));
  }
  return sections;
}

/** The sections that have every word. Those of the guide come first, and among them those with a word in their title. */
export function searchHelp(pages: HelpPage[], query: string) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const count = (text: string) => words.filter((word) => text.toLowerCase().includes(word)).length;
  return pages
    .flatMap(sectionsOf)
    .filter(({ page, title, texts }) => count([page.title, title, ...texts].join(' ')) === words.length)
    .sort((a, b) => Number(b.page.isGuide) - Number(a.page.isGuide) || count(b.title) - count(a.title))
    .slice(0, MAX_RESULTS)
    .map(({ texts, ...section }) => {
      const [best = ''] = texts.toSorted((a, b) => count(b) - count(a));
      const excerpt = best.length > EXCERPT_LENGTH ? `${best.slice(0, EXCERPT_LENGTH)}…` : best;
      return { ...section, excerpt };
    });
}
