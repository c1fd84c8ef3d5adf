import './help.css';
import { ArrowLeft, Search } from 'lucide-react';
import { useEffect, useState, useSyncExternalStore } from 'react';
import { IconButton } from '../ui/button.tsx';
import { Field } from '../ui/field.tsx';
import { EmptyState } from '../ui/page.tsx';
import { Article, hrefOf } from './article.tsx';
import { type HelpPage, PAGES } from './pages.ts';
import { searchHelp } from './search.ts';

function onHashChange(changed: () => void) {
  window.addEventListener('hashchange', changed);
  return () => window.removeEventListener('hashchange', changed);
}

export function Help() {
  const hash = useSyncExternalStore(onHashChange, () => location.hash);
  const [path, section] = hash.slice(1).split(':');
  const page = PAGES.find((each) => each.path === path) ?? PAGES[0];
  const [query, setQuery] = useState('');
  const shown = query.trim() ? undefined : page;
  const endSearch = () => setQuery('');

  useEffect(() => onHashChange(() => setQuery('')), []);
  useEffect(() => {
    if (!shown) return;
    const heading = document.getElementById(section ?? '') ?? document.querySelector('h1');
    heading?.scrollIntoView();
    if (document.activeElement?.tagName !== 'INPUT') heading?.focus();
  }, [shown, section]);

  const link = ({ path, title }: HelpPage) => (
    <a
      key={path}
      href={hrefOf(path)}
      aria-current={path === shown?.path ? 'page' : undefined}
      onClick={endSearch}
    >
      {title}
    </a>
  );
  return (
    <div className="help">
      <nav aria-label="Pages">
        <search className="inline">
          <IconButton icon={ArrowLeft} label="Back" onPress={() => (shown ? history.back() : endSearch())} />
          <Field label="Search Help" hideLabel placeholder="Search" value={query} onChange={setQuery} />
        </search>
        {PAGES.filter(({ isGuide }) => isGuide).map(link)}
        <details open={page?.isGuide === false}>
          <summary>Reference</summary>
          {PAGES.filter(({ isGuide }) => !isGuide).map(link)}
        </details>
      </nav>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a page without links must scroll by keyboard too */}
      <main tabIndex={0}>
        {shown ? <Article key={shown.path} page={shown} /> : <Results query={query} onOpen={endSearch} />}
      </main>
    </div>
  );
}

function Results({ query, onOpen }: { query: string; onOpen(): void }) {
  const results = searchHelp(PAGES, query);
  return (
    <article>
      <h1>Search</h1>
      {results.length === 0 && (
        <EmptyState icon={Search} title="Nothing found">
          No section has all of these words. Try fewer of them.
        </EmptyState>
      )}
      {results.map(({ page, id, title, excerpt }) => (
        <div key={hrefOf(page.path, id)}>
          <a href={hrefOf(page.path, id)} onClick={onOpen}>
            {title === page.title ? title : `${page.title} › ${title}`}
          </a>
          <p className="muted">{excerpt}</p>
        </div>
      ))}
    </article>
  );
}
