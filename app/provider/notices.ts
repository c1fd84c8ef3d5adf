import type { RequestFile } from './errors.ts';

/** What the user should be told. Null takes the last one away. */
export type Notice = { text: string } & (
  | { kind: 'pairing'; code: string }
  | { kind: 'waiting' | 'locked' }
  | { kind: 'unreachable'; file: RequestFile | undefined }
);

interface PageElement {
  style: { cssText: string };
  append(...children: (PageElement | string)[]): void;
  remove(): void;
}
declare const document: { body: PageElement; createElement(tag: string): PageElement } | undefined;

const BOX = `position: fixed; inset: auto 16px 16px auto; z-index: 2147483647; max-width: 22em; padding: 14px 16px;
  border-radius: 10px; background: #1c2230; color: #fff; font: 15px/1.45 system-ui, sans-serif;
  box-shadow: 0 4px 24px #0006; display: grid; gap: 8px; justify-items: start`;

export const isInPage = typeof document !== 'undefined';

let shown: PageElement | undefined;

/** In a corner of the page, or on standard error. */
export function showNotice(notice: Notice | null): void {
  if (typeof document === 'undefined') {
    if (notice) console.error(notice.text);
    return;
  }
  shown?.remove();
  if (!notice) return;
  const make = (tag: string, text: string, properties: object, style: string) => {
    const element = Object.assign(document.createElement(tag), properties, { textContent: text });
    element.style.cssText = style;
    return element;
  };
  shown = make('div', notice.text, { role: 'status' }, BOX);
  if (notice.kind === 'unreachable' && notice.file) {
    const href = URL.createObjectURL(new Blob([notice.file.text], { type: 'application/json' }));
    shown.append(
      make('a', 'Save the request as a file', { href, download: notice.file.name }, 'color: inherit'),
    );
  }
  if (notice.kind === 'unreachable')
    shown.append(make('button', 'Close', { onclick: () => showNotice(null) }, ''));
  document.body.append(shown);
}
