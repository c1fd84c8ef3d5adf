import { useState } from 'react';
import type { KeyView } from '../../shared/contract/keys.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import { shortId } from '../../shared/ids.ts';
import { call } from '../api/call.ts';
import { useAnswer } from '../api/hooks.ts';
import { useTokenChains } from '../api/wallet.ts';
import { useReview } from '../review/use-review.tsx';
import { Select } from '../ui/choice.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { Form } from '../ui/form.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { ChainSelect } from '../ui/network.tsx';

export function OpenAccountDialog() {
  return (
    <Dialog title="Open an account">
      <OpenAccountForm />
    </Dialog>
  );
}

function OpenAccountForm() {
  const review = useReview();
  const chains = useTokenChains().filter(({ openRegistration }) => openRegistration);
  const { keys } = useAnswer('keys.list', {});
  const accounts = useAnswer('accounts.list', {});
  const isUsed = (key: KeyView, on: ChainView | undefined) =>
    accounts.some((account) => account.chain.rid === on?.rid && account.keys.includes(key.id));
  const freeKey = (on: ChainView | undefined) => keys.find((key) => !isUsed(key, on));
  const [chain = chains.find(freeKey) ?? chains[0], setChain] = useState<ChainView>();
  const [key = freeKey(chain) ?? keys[0], setKey] = useState<KeyView>();

  if (!chain || !key) {
    return (
      <>
        <p className="soft">
          {key
            ? 'No chain that is on lets anyone open an account for free. Ask the chain’s operator for one, or turn on the sandbox under Networks.'
            : 'An account needs a key. Make a new phrase or import one under Keys.'}
        </p>
        <DoneActions label="Close" />
      </>
    );
  }

  const options = keys.map((value) => ({
    id: value.id,
    value,
    text: value.name,
    content: (
      <span className="inline grow">
        <Identicon id={value.id} size={24} />
        <span className="clip grow">{value.name}</span>
        <span className="small">{isUsed(value, chain) ? 'has an account here' : shortId(value.id)}</span>
      </span>
    ),
  }));
  return (
    <Form
      action="Review"
      onSubmit={async () => review(await call('accounts.register', { chainRid: chain.rid, key: key.id }))}
    >
      <ChainSelect chains={chains} chosen={chain} onChange={setChain} />
      <Select label="Key that owns it" options={options} chosen={key.id} onChange={setKey} />
      <p className="small">A key opens one account on each chain. For another, add a key under Keys.</p>
    </Form>
  );
}
