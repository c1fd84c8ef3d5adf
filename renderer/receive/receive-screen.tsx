import './receive.css';
import { useQuery } from '@tanstack/react-query';
import { ArrowDownLeft, Link } from 'lucide-react';
import type { AccountRef } from '../../shared/contract/call.ts';
import { visible } from '../../shared/text.ts';
import { queryOf } from '../api/cache.ts';
import { useApiQuery } from '../api/hooks.ts';
import { accountKey, canSend, refOf } from '../api/wallet.ts';
import { GoToScreenButton } from '../navigation/go-to-screen-button.tsx';
import { useChosenAccount } from '../navigation/navigation.ts';
import { LeakedAccountNotice } from '../rescue/rescue-notice.tsx';
import { AccountCard } from '../ui/account-card.tsx';
import { Button } from '../ui/button.tsx';
import { CopyButton, FullId } from '../ui/id.tsx';
import { Notice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { EmptyState, Page } from '../ui/page.tsx';
import { CreatePaymentLinkDialog } from './link-dialog.tsx';
import { MemoRequirement } from './memo-requirement.tsx';
import { QrCode } from './qr-code.tsx';

export function ReceiveScreen() {
  const accounts = useApiQuery('accounts.list', {});
  const [account = accounts.find(canSend) ?? accounts[0], choose] = useChosenAccount(accounts);
  const { open } = useOverlays();
  return (
    <Page title="Receive" layout="narrow">
      {account ? (
        <AccountCard
          label="Into"
          accounts={accounts}
          account={account}
          onChoose={choose}
          rows={canSend(account) && <MemoRequirement key={accountKey(account)} account={refOf(account)} />}
        >
          {account.chain.lacks.includes('assets') && (
            <Notice tone="caution">
              This chain has no balances or transfers, so have no tokens sent here.
            </Notice>
          )}
          <LeakedAccountNotice account={refOf(account)} />
          <div className="receive">
            <QrCode text={account.id} label="The account id as a QR code" />
            <div className="stack">
              <div className="stack tight">
                <h2>Account id</h2>
                <FullId id={account.id} />
              </div>
              <p className="small">
                Give it to the sender with the chain’s name, <bdi>{visible(account.chain.name)}</bdi>. A
                mistyped id can lose the tokens, so always copy it.
              </p>
              <CopyButton text={account.id}>Copy account id</CopyButton>
              <Button
                variant="quiet"
                icon={Link}
                onPress={() => open(<CreatePaymentLinkDialog account={account} />)}
              >
                Make a payment link
              </Button>
            </div>
          </div>
          {account.chain.network.kind === 'mainnet' && (
            <Notice tone="caution">
              <p>
                CHR on Ethereum or BNB Chain cannot be sent to this id, and is lost if you try. To bridge it
                to Chromia, or to stake it, use Chromia Vault at <strong>vault.chromia.com</strong>.
              </p>
            </Notice>
          )}
          {canSend(account) && <ClaimNotice account={refOf(account)} />}
          {!canSend(account) && (
            <Notice tone="caution">
              You only watch this account. This wallet cannot spend what is sent to it.
            </Notice>
          )}
        </AccountCard>
      ) : (
        <div className="card">
          <EmptyState
            icon={ArrowDownLeft}
            title="No account to receive into"
            action={<GoToScreenButton screen="Home" />}
          >
            Open an account from Home, and its id appears here.
          </EmptyState>
        </div>
      )}
    </Page>
  );
}

function ClaimNotice({ account }: { account: AccountRef }) {
  const { data: isClaim } = useQuery(queryOf('accounts.isClaim', { account }));
  if (!isClaim) return null;
  return (
    <Notice tone="caution">
      None of your keys opened this account, so only the chain’s nodes say that it is yours. That is normal if
      your key was added to the account later. If you do not know the account, have nothing sent to it.
    </Notice>
  );
}
