import type { StoredKey } from '../../shared/contract/access.ts';
import { visible } from '../../shared/text.ts';
import { Identicon } from '../ui/identicon.tsx';
import { Section } from '../ui/page.tsx';
import { LoadingMessage } from '../ui/progress.tsx';

export const KEYS_TITLE = 'Who can act for this account';

/** What the wallet last read, while the chain is asked. It may be out of date, so nothing can be done with it. */
export function StoredKeys({ keys }: { keys: StoredKey[] }) {
  const asking = (
    <div className="small">
      <LoadingMessage>{keys.length > 0 && 'As last read. '}Asking the chain…</LoadingMessage>
    </div>
  );
  if (keys.length === 0) return <div className="centred">{asking}</div>;
  return (
    <Section title={KEYS_TITLE} actions={asking}>
      {keys.map(({ id, signers: [first = id, ...others], sentence }) => (
        <div key={id} className="row muted">
          <Identicon id={others.length === 0 ? first : id} size={32} />
          {visible(sentence)}
        </div>
      ))}
    </Section>
  );
}
