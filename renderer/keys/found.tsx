import './keys.css';
import type { KeySearchResult } from '../../shared/contract/keys.ts';
import type { KeyScheme } from '../../shared/keys.ts';
import { visible } from '../../shared/text.ts';
import { Notice } from '../ui/notice.tsx';
import { pluralize } from '../ui/plural.ts';

const MAKERS: Record<KeyScheme, string> = {
  chromia: 'Latchkey',
  evm: 'MetaMask',
  ledger: 'Ledger Live',
  chr: 'chr keygen',
};

export function describeFound({ keys, unreached }: KeySearchResult): string {
  const added = keys === 0 ? 'No new key was found.' : `Added ${pluralize(keys, 'key')}.`;
  if (unreached.length === 0) return added;
  return `${added} ${visible(unreached.join(', '))} could not be asked: scan again under Keys later.`;
}

export function FoundNotice({ found }: { found: KeySearchResult }) {
  return (
    <Notice tone={found.unreached.length > 0 ? 'caution' : 'info'} role="status">
      <p>
        {describeFound(found)} {found.tried && 'These paths were tried:'}
      </p>
      {found.tried && (
        <dl className="tried-paths">
          {found.tried.map(({ scheme, first, last }) => (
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
