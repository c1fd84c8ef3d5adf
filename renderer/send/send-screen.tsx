import './send.css';
import { useSuspenseQueries } from '@tanstack/react-query';
import { ArrowUpRight, Coins } from 'lucide-react';
import { useState } from 'react';
import { parseAmount } from '../../shared/amount.ts';
import type { Balance } from '../../shared/assets.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import type { AssetId } from '../../shared/ids.ts';
import { queryOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { accountKey, canSend, refOf } from '../api/wallet.ts';
import { GoToScreenButton } from '../navigation/go-to-screen-button.tsx';
import { useChosenAccount, useNavigation } from '../navigation/navigation.ts';
import { useReview } from '../review/use-review.ts';
import { accountOption } from '../ui/account.tsx';
import { Button } from '../ui/button.tsx';
import { Select } from '../ui/choice.tsx';
import { Field } from '../ui/field.tsx';
import { Form } from '../ui/form.tsx';
import { ChainBanner, ChainSelect } from '../ui/network.tsx';
import { Notice } from '../ui/notice.tsx';
import { EmptyState, Page } from '../ui/page.tsx';
import { AmountField, amountProblem } from './amount-field.tsx';
import { RecipientField } from './recipient-field.tsx';
import { useRecipient } from './use-recipient.ts';

export function SendScreen() {
  const accounts = useApiQuery('accounts.list', {}).toSorted(
    (a, b) => Number(canSend(b)) - Number(canSend(a)),
  );
  const [account = accounts.find((a) => canSend(a) && heldBy(a).length > 0) ?? accounts[0], choose] =
    useChosenAccount(accounts);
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
    <div className="card">
      <ChainBanner chain={account.chain} />
      <div className="stack padded">
        <Select
          label="From"
          options={accounts.map(accountOption)}
          chosen={accountKey(account)}
          onChange={onChoose}
        />
        {!canSend(account) && (
          <Notice tone="info">
            This wallet has no key of this account. You get a file to have signed where the key is.
          </Notice>
        )}
        {/* On another chain the same id may be someone else's, so nothing typed carries over. */}
        <PaymentForm key={account.chain.rid} account={account} otherChains={otherChains} />
      </div>
    </div>
  );
}

function heldBy({ balances }: AccountView): Balance[] {
  return balances.filter(({ amount }) => amount > 0n);
}

function PaymentForm({ account, otherChains }: { account: AccountView; otherChains: ChainView[] }) {
  const { route, navigate } = useNavigation();
  const review = useReview();
  const from = refOf(account);
  const [target, setTarget] = useState(account.chain);
  const toChain = target.rid;
  const [memo, setMemo] = useState('');
  const recipient = useRecipient(from, toChain, route.recipient ?? '');
  const held = heldBy(account);
  const [assetId, setAssetId] = useState<AssetId>();
  const balance = held.find(({ asset }) => asset.id === assetId) ?? held[0];
  const [amount, setAmount] = useState('');
  const [tried, setTried] = useState(false);

  if (!balance) {
    return (
      <EmptyState
        icon={Coins}
        title="Nothing to send"
        action={<Button onPress={() => navigate('Receive', { account })}>Receive tokens</Button>}
      >
        This account holds no tokens.
      </EmptyState>
    );
  }

  const { asset } = balance;
  const problem = amountProblem(amount, asset);
  function clear() {
    recipient.setTyped('');
    setAmount('');
    setMemo('');
    setTried(false);
  }
  function changeTarget(chain: ChainView) {
    setTarget(chain);
    recipient.setTyped('');
    setTried(false);
  }
  async function draft() {
    setTried(true);
    const to = await recipient.resolve();
    if (to === null || problem) return;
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
      {otherChains.length > 0 && (
        <ChainSelect
          label="To chain"
          chains={[account.chain, ...otherChains]}
          chosen={target}
          onChange={changeTarget}
        />
      )}
      <RecipientField account={account} toChain={toChain} recipient={recipient} required={tried} />
      {recipient.chosen?.demandsMemo && toChain === from.chainRid && (
        <Field
          label="Memo"
          hint="This recipient demands one. Enter exactly what it gave you. Anyone can read it."
          value={memo}
          onChange={setMemo}
        />
      )}
      <AmountField
        held={held}
        balance={balance}
        onAsset={setAssetId}
        typed={amount}
        onType={setAmount}
        problem={tried ? problem : null}
        autoFocus={route.recipient !== undefined}
      />
    </Form>
  );
}
