import './keys.css';
import type { KeySearchResult } from '../../shared/contract/keys.ts';
import type { KeyScheme } from '../../shared/keys.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { Notice } from '../ui/notice.tsx';

const MAKERS: Record<KeyScheme, string> = {
  chromia: 'Latchkey',
  evm: 'MetaMask',
  ledger: 'Ledger Live',
  chr: 'chr keygen',
};

export function describeFound({ keys, unreached, tried }: KeySearchResult): string {
  const added = keys === 0 ? 'No new key was found.' : `Added ${pluralize(keys, 'key')}.`;
  if (tried?.length === 0) return `${added} Latchkey searches for more when you turn a network on.`;
  if (unreached.length === 0) return added;
  return `${added} ${visible(unreached.join(', '))} could not be asked: scan again under Access → Keys later.`;
}

export function FoundNotice({ found }: { found: KeySearchResult }) {
  const { tried = [] } = found;
  return (
    <Notice tone={found.unreached.length > 0 ? 'caution' : 'info'} role="status">
      <p>
        {describeFound(found)} {tried.length > 0 && 'These paths were tried:'}
      </p>
      {tried.length > 0 && (
        <dl className="tried-paths">
          {tried.map(({ scheme, first, last }) => (
            <div key={scheme}>
              <dt>{MAKERS[scheme]}</dt>
              <dd>
                {scheme === 'chr' ? (
                  'its one key'
                ) : (
                  <>
                    <code>{first}</code> to <code>{last}</code>
                  </>
                )}
              </dd>
            </div>
          ))}
        </dl>
      )}
    </Notice>
  );
}
