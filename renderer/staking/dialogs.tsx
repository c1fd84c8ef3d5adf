import { useState } from 'react';
import { parseAmount } from '../../shared/amount.ts';
import { type Asset, symbolOf } from '../../shared/assets.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { type ChainRid, type SignerId, shortId } from '../../shared/ids.ts';
import { formatPercent, keptProvider, nativePart, providerName } from '../../shared/staking.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { accountKey, refOf } from '../api/wallet.ts';
import { useReview } from '../review/use-review.ts';
import { AmountField, amountProblem } from '../send/amount-field.tsx';
import { Amount } from '../ui/amount.tsx';
import { type Option, Select } from '../ui/choice.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Form } from '../ui/form.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { createKeyedState } from '../ui/keyed-state.ts';
import { ChainBanner } from '../ui/network.tsx';
import { Notice } from '../ui/notice.tsx';
import { freeBalance, providerStatus, shareInWords } from './status.ts';

const NONE: Option<null> = { id: 'none', value: null, text: 'No provider, and no rewards' };
const CHECKING = 'Checking with the chain…';

/** Undefined until the user has chosen. Latchkey favours no provider. */
type Choice = SignerId | null | undefined;

const BLANK: { typed: string; provider: Choice } = { typed: '', provider: undefined };
/** The review takes the dialog's place, so what was typed is kept outside it until it is signed. */
const useUnsignedStake = createKeyedState(BLANK);

function chosen(provider: Choice): SignerId | null {
  if (provider === undefined) throw new LatchkeyError('Choose a provider.');
  return provider;
}

export function StakeDialog({ account }: { account: AccountView }) {
  return (
    <Dialog wide title={`Stake from ${visible(account.name)}`} banner={<ChainBanner chain={account.chain} />}>
      <StakeForm account={account} />
    </Dialog>
  );
}

function StakeForm({ account }: { account: AccountView }) {
  const { stake, providers } = useApiQuery('staking.show', { account: refOf(account) });
  const { asset } = stake;
  const [{ typed, provider }, update] = useUnsignedStake(accountKey(account));
  const [isTried, setTried] = useState(false);
  const review = useReview();
  const kept = keptProvider(stake);
  const problem = amountProblem(typed, asset);
  async function submit() {
    setTried(true);
    if (problem) return;
    const amount = parseAmount(typed, asset.decimals);
    await review(
      await call('staking.add', {
        account: refOf(account),
        amount,
        provider: kept ? null : chosen(provider),
      }),
      () => update(() => BLANK),
    );
  }
  return (
    <Form action="Review" progress={CHECKING} onSubmit={submit}>
      <AmountField
        autoFocus
        held={[freeBalance(account, asset)]}
        asset={asset}
        typed={typed}
        onType={(typed) => update(() => ({ typed, provider }))}
        problem={isTried ? problem : null}
      />
      {kept ? (
        <p className="muted">It joins the stake with {visible(providerName(kept, providers))}.</p>
      ) : (
        <ProviderField
          chainRid={account.chain.rid}
          asset={asset}
          provider={provider}
          onChange={(provider) => update(() => ({ typed, provider }))}
        />
      )}
      {nativePart(stake)?.withdrawalAt && (
        <Notice tone="caution">
          The stake is being withdrawn. Adding to it cancels that, and all the {visible(symbolOf(asset))} in
          it stays locked.
        </Notice>
      )}
    </Form>
  );
}

export function ProviderDialog({ account }: { account: AccountView }) {
  return (
    <Dialog wide title="Choose a provider" banner={<ChainBanner chain={account.chain} />}>
      <ProviderForm account={account} />
    </Dialog>
  );
}

function ProviderForm({ account }: { account: AccountView }) {
  const view = useApiQuery('staking.show', { account: refOf(account) });
  const { stake, providers } = view;
  const current = providerStatus(view).key;
  const [provider, setProvider] = useState<Choice>();
  const review = useReview();
  const submit = async () =>
    review(await call('staking.delegate', { account: refOf(account), provider: chosen(provider) }));
  return (
    <Form action="Review" progress={CHECKING} onSubmit={submit}>
      <p className="muted">
        {current && `The stake is with ${visible(providerName(current, providers))} now. `}
        All of a stake goes to one provider, who never holds your tokens and cannot move them.
      </p>
      <ProviderField
        chainRid={account.chain.rid}
        asset={stake.asset}
        provider={provider}
        onChange={setProvider}
      />
    </Form>
  );
}

interface ProviderFieldProps {
  chainRid: ChainRid;
  asset: Asset;
  provider: Choice;
  onChange: (provider: SignerId | null) => void;
}

function ProviderField({ chainRid, asset, provider, onChange }: ProviderFieldProps) {
  const providers = useApiQuery('staking.providers', { chainRid });
  const shown = providers.find(({ key }) => key === provider);
  const options = providers.map(({ key, name, share }) => ({
    id: key,
    value: key,
    text: `${name} ${key}`,
    content: (
      <span className="inline grow">
        <Identicon id={key} size={24} />
        <span className="truncate grow">
          <bdi>{visible(name) || 'No name'}</bdi>&ensp;<span className="small">{shortId(key)}</span>
        </span>
        <span className="small">passes on {formatPercent(share)}</span>
      </span>
    ),
  }));
  return (
    <div className="stack tight">
      <Select<SignerId | null>
        label="Provider"
        options={[...options, NONE]}
        chosen={provider === null ? NONE.id : (provider ?? null)}
        onChange={onChange}
      />
      <p className="small">
        {shown ? (
          <>
            {shareInWords(shown)} <Amount asset={asset} amount={shown.staked} /> is staked with it.
            {shown.url && (
              <>
                {' '}
                It gives its site as <bdi>{visible(shown.url)}</bdi>.
              </>
            )}
          </>
        ) : (
          'Providers run Chromia’s nodes, and choose their own names. A stake earns only while it is with one.'
        )}
      </p>
    </div>
  );
}
