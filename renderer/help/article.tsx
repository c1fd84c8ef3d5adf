import { createElement, Fragment, type ReactNode } from 'react';
import type { Block, Inline } from './markdown.ts';
import { type HelpPage, imageUrl, PAGES, resolveLink } from './pages.ts';

/** The address of a page, or of one of its sections, inside Help. */
export function hrefOf(path: string, section = ''): string {
  return `#${path}:${section}`;
}

/** A page never changes, so its parts need no keys of their own. */
function each<T>(parts: T[], show: (part: T) => ReactNode): ReactNode {
  return createElement(Fragment, null, ...parts.map(show));
}

export function Article({ page }: { page: HelpPage }) {
  const text = (content: Inline[]) => each(content, inline);

  function inline(part: Inline): ReactNode {
    switch (part.kind) {
      case 'text':
        return part.text;
      case 'code':
        return <code>{part.text}</code>;
      case 'strong':
      case 'em':
        return <part.kind>{text(part.children)}</part.kind>;
      case 'link': {
        const { path, section } = resolveLink(page.path, part.target);
        const isInHelp = PAGES.some((other) => other.path === path);
        return isInHelp ? <a href={hrefOf(path, section)}>{text(part.children)}</a> : text(part.children);
      }
    }
  }

  function block(part: Block): ReactNode {
    switch (part.kind) {
      case 'heading':
        return createElement(`h${part.level}`, { id: part.id, tabIndex: -1 }, text(part.content));
      case 'paragraph':
        return <p>{text(part.content)}</p>;
      case 'quote':
        return <blockquote>{text(part.content)}</blockquote>;
      case 'list':
        return createElement(
          part.isOrdered ? 'ol' : 'ul',
          null,
          each(part.items, (item) => <li>{text(item)}</li>),
        );
      case 'table': {
        const row = (cells: Inline[][], tag: 'th' | 'td') => (
          <tr>{each(cells, (cell) => createElement(cell.length ? tag : 'td', null, text(cell)))}</tr>
        );
        return (
          <div className="card">
            <table className="table">
              <thead>{row(part.header, 'th')}</thead>
              <tbody>{each(part.rows, (cells) => row(cells, 'td'))}</tbody>
            </table>
          </div>
        );
      }
      case 'code':
        return <pre>{part.text}</pre>;
      case 'image':
        return <img src={imageUrl(resolveLink(page.path, part.target).path)} alt={part.alt} />;
    }
  }

  return <article>{each(page.blocks, block)}</article>;
}
