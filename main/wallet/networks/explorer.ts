import type { Explorer, ExplorerPage } from '../../../shared/contract/network-settings.ts';
import { visible } from '../../../shared/text.ts';
import { NetworkError } from '../chains/errors.ts';

/** The system opens whatever it is handed, so nothing but an https address leaves here. */
export function explorerLink(explorer: Explorer, page: ExplorerPage, chainRid: string, id: string): string {
  const pattern = explorer[page];
  if (!pattern)
    throw new NetworkError(`This network has no link for ${page} pages. Set one under Settings → Networks.`);
  const refuse = (fault: string): never => {
    throw new NetworkError(`The ${page} link “${visible(pattern)}” ${fault}.`);
  };
  const filled = pattern.replaceAll('{chain}', chainRid).replaceAll('{id}', id);
  const url = /^https:\/\//i.test(filled) && URL.parse(filled);
  if (!url) return refuse('must have https:// before its address');
  if (url.username || url.password) refuse('may not hold a user name or a password');
  if (/[{}]/.test(filled)) refuse('may have only {chain} and {id} in braces');
  if (page !== 'chain' && !pattern.includes('{id}')) refuse(`needs {id} in the place of the ${page}'s id`);
  return url.href;
}

export function checkExplorer(explorer: Explorer): void {
  for (const page of ['chain', 'account', 'transaction'] as const) {
    if (explorer[page]) explorerLink(explorer, page, 'AB', 'CD');
  }
}
