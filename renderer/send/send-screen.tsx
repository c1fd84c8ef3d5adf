import './send.css';
import { useSuspenseQueries } from '@tanstack/react-query';
import { ArrowUpRight, Coins } from 'lucide-react';
import { useState } from 'react';
import { parseAmount } from '../../shared/amount.ts';
import type { Balance } from '../../shared/assets.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import { queryOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { accountOf, canSend, refOf } from '../api/wallet.ts';
import { GoToScreenButton } from '../navigation/go-to-screen-button.tsx';
import { useChosenAccount, useNavigation } from '../navigation/navigation.ts';
import { useReview } from '../review/use-review.ts';
import { AccountCard } from '../ui/account-card.tsx';
import { Button } from '../ui/button.tsx';
import { ChainSelect } from '../ui/chain-select.tsx';
import { Field } from '../ui/field.tsx';
import { Form } from '../ui/form.tsx';
import { Notice } from '../ui/notice.tsx';
import { EmptyState, Page } from '../ui/page.tsx';
import { AmountField, amountProblem } from './amount-field.tsx';
import { RecipientField } from './recipient-field.tsx';
import { useRecipient } from './use-recipient.ts';
import { useUnsent, useUnsentFrom } from './use-unsent.ts';

export function SendScreen() {
  const accounts = useApiQuery('accounts.list', {}).toSorted(
    (a, b) => Number(canSend(b)) - Number(canSend(a)),
  );
  const [chosen, choose] = useChosenAccount(accounts);
  const unsentFrom = useUnsentFrom();
  const account =
    chosen ??
    (unsentFrom && accountOf(accounts, unsentFrom)) ??
    accounts.find((a) => canSend(a) && heldBy(a).length > 0) ??
    accounts[0];
  return (
    <Page title="Send" layout="narrow">
      {account ? (
        <SendCard accounts={accounts} account={account} onChoose={choose} />
      ) : (
        <div className="card">
          <EmptyState
            icon={ArrowUpRight}
            title="No account to send from"
            action={<GoToScreenButton screen="Home" />}
          >
            Open an account from Home, or watch one whose key is kept offline.
          </EmptyState>
        </div>
      )}
    </Page>
  );
}

interface SendCardProps {
  accounts: AccountView[];
  account: AccountView;
  onChoose: (account: AccountView) => void;
}

function SendCard({ accounts, account, onChoose }: SendCardProps) {
  // Asked for first: to wait for them deep in the form would mean building it twice.
  const [{ data: otherChains }] = useSuspenseQueries({
    queries: [
      queryOf('crossChain.destinations', { chainRid: account.chain.rid }),
      queryOf('contacts.list', {}),
    ],
  });
  return (
    <AccountCard label="From" accounts={accounts} account={account} onChoose={onChoose}>
      {!canSend(account) && (
        <Notice tone="info">
          This wallet has no key of this account. You get a file to have signed where the key is.
        </Notice>
      )}
      <PaymentForm key={account.chain.rid} account={account} otherChains={otherChains} />
    </AccountCard>
  );
}

/** A stranger's token comes last, so that it is not the one that the form starts with. */
function heldBy({ balances, unsolicited }: AccountView): Balance[] {
  const rank = ({ asset }: Balance) => Number(unsolicited.includes(asset.id));
  return balances.filter(({ amount }) => amount > 0n).sort((a, b) => rank(a) - rank(b));
}

function PaymentForm({ account, otherChains }: { account: AccountView; otherChains: ChainView[] }) {
  const { route, navigate } = useNavigation();
  const review = useReview();
  const from = refOf(account);
  const [unsent, set] = useUnsent(from);
  const { amount, memo } = unsent;
  const target = otherChains.find(({ rid }) => rid === unsent.toChain) ?? account.chain;
  const toChain = target.rid;
  // A recipient on a chain that has been turned off meanwhile is not one on this chain.
  const typed = (unsent.toChain ?? from.chainRid) === toChain ? unsent.to : '';
  const recipient = useRecipient(from, toChain, typed, (to) => set({ to, toChain }));
  const held = heldBy(account);
  const [tried, setTried] = useState(false);

  if (!held[0]) {
    return (
      <EmptyState
        icon={Coins}
        title="Nothing to send"
        action={<Button onPress={() => navigate('Receive', { account })}>Receive tokens</Button>}
      >
        {account.hidden.length > 0
          ? 'Its tokens are hidden. Show them again under Home → Manage assets.'
          : 'This account has no tokens that are free to send.'}
      </EmptyState>
    );
  }

  const asset = unsent.asset ?? held[0].asset;
  const balance = held.find((each) => each.asset.id === asset.id);
  const problem = amountProblem(amount, asset);
  function clear() {
    set({ to: '', amount: '', memo: '' });
    setTried(false);
  }
  function changeTarget({ rid }: ChainView) {
    set({ toChain: rid, to: '', memo: '' });
    setTried(false);
  }
  async function draft() {
    setTried(true);
    const to = await recipient.resolve();
    if (to === null || problem || !balance) return;
    const units = parseAmount(amount, asset.decimals);
    const payment = {
      from,
      to: to.id,
      signer: to.signer,
      toChain,
      assetId: asset.id,
      amount: units,
      memo: to.demandsMemo ? memo : '',
    };
    await review(await call('payments.draft', payment), clear);
  }
  return (
    <Form
      action="Review"
      progress="Checking with the chain…"
      otherActions={<span className="small grow">Nothing is signed until you approve the review.</span>}
      onSubmit={draft}
    >
      <RecipientField account={account} toChain={toChain} recipient={recipient} required={tried}>
        {otherChains.length > 0 && (
          <ChainSelect
            hideNetwork
            label="To chain"
            chains={[account.chain, ...otherChains]}
            chosen={target}
            onChange={changeTarget}
          />
        )}
      </RecipientField>
      {recipient.chosen?.demandsMemo && toChain === from.chainRid && (
        <Field
          label="Memo"
          hint="This recipient requires one. Enter exactly what it gave you. Anyone can read it."
          value={memo}
          onChange={(memo) => set({ memo })}
        />
      )}
      <AmountField
        held={held}
        asset={asset}
        onAsset={(asset) => set({ asset })}
        typed={amount}
        onType={(amount) => set({ amount, asset })}
        problem={tried ? problem : null}
        autoFocus={route.recipient !== undefined}
      />
    </Form>
  );
}
