import { useQuery } from '@tanstack/react-query';
import { LogOut, PenLine } from 'lucide-react';
import type { AccountView } from '../../../shared/contract/accounts.ts';
import type { LoginView } from '../../../shared/contract/logins.ts';
import { shortId } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { queryWithTopic } from '../../api/cache.ts';
import { call } from '../../api/call.ts';
import { useAction } from '../../api/hooks.ts';
import { refOf } from '../../api/wallet.ts';
import { ReceiptDialog } from '../../receipts/receipt-dialog.tsx';
import { Button } from '../../ui/button.tsx';
import { Identicon } from '../../ui/identicon.tsx';
import { FailureNotice, FailureText, Notice, Tag } from '../../ui/notice.tsx';
import { useOverlays } from '../../ui/overlays.tsx';
import { IconBadge, Row, Section } from '../../ui/page.tsx';

const KEY_STORAGE_LABELS = {
  'until-lock': 'Its key is kept until the wallet locks.',
  'until-exit': 'Its key is kept until you quit.',
  stored: 'Its key is kept until you log out.',
};

export function LoginList({ account, logins }: { account: AccountView; logins: LoginView[] }) {
  const { data: unsigned = [] } = useQuery(
    queryWithTopic('activity', 'logins.unsigned', { account: refOf(account) }),
  );
  const { open } = useOverlays();
  if (logins.length + unsigned.length === 0) return null;
  return (
    <Section title="Logins of this wallet">
      <ul>
        {logins.map((login) => (
          <LoginRow key={login.key} login={login} />
        ))}
        {unsigned.map(({ txRid, review }) => (
          <li key={txRid}>
            <Row
              icon={<IconBadge icon={PenLine} tone="caution" />}
              title="A login waits for its program’s signature"
              detail={visible(review.effects.at(-1)?.sentence ?? '')}
            >
              <Button onPress={() => open(<ReceiptDialog txRid={txRid} chain={account.chain} />)}>
                Enter the signature
              </Button>
            </Row>
          </li>
        ))}
      </ul>
    </Section>
  );
}

function LoginRow({ login }: { login: LoginView }) {
  const title = login.name ?? `Key ${shortId(login.key)}`;
  return (
    <li aria-label={`Login with ${title}`} className="descriptor">
      <Identicon id={login.key} size={32} />
      <div className="descriptor-text">
        <h3>{visible(login.state === 'failed' ? title : `${title} may ${login.rights}`)}</h3>
        <LoginStatus login={login} />
      </div>
    </li>
  );
}

/** Where the key of one of this wallet's logins is, and the way to log out. */
export function LoginStatus({ login: { key, name, keeping, state, trouble } }: { login: LoginView }) {
  const end = useAction(() => call('logins.end', { key }));
  if (name === null) {
    return (
      <div className="tags">
        <Tag>Key erased</Tag>
        <span className="small">
          Nobody can use this login. The chain lists it until it expires or you remove it.
        </span>
      </div>
    );
  }
  return (
    <>
      <div className="tags">
        {state === 'joining' && <Tag>Logging in</Tag>}
        {state === 'proposed' && <Tag>Waits for co-signers</Tag>}
        {state === 'failed' && <Tag tone="danger">Not logged in</Tag>}
        {state === 'leaving' && <Tag tone="caution">Logging out</Tag>}
        <span className="small">
          {state === 'failed'
            ? 'It was refused or discarded. Its key is erased once the login can no longer go through.'
            : KEY_STORAGE_LABELS[keeping]}
        </span>
        {state !== 'failed' && (state !== 'leaving' || trouble) && (
          <Button variant="quiet" icon={LogOut} isPending={end.pending} onPress={() => end.run()}>
            {trouble ? 'Try now' : 'Log out'}
          </Button>
        )}
      </div>
      {trouble && (
        <Notice tone="caution" role="status">
          <strong>The logout has not reached the chain yet. Latchkey keeps the key, and keeps trying.</strong>
          <FailureText failure={trouble} />
        </Notice>
      )}
      <FailureNotice failure={end.failure} />
    </>
  );
}
