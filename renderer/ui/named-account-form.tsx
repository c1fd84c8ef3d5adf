import { useState } from 'react';
import type { ChainView } from '../../shared/contract/networks.ts';
import type { ChainRid } from '../../shared/ids.ts';
import { useTokenChains } from '../api/wallet.ts';
import { ChainSelect, NO_TOKEN_CHAIN } from './chain-select.tsx';
import { Field } from './field.tsx';
import { Form } from './form.tsx';

interface Props {
  action: string;
  /** What else may stand for the account. */
  hint?: string;
  /** Those to choose from, if not all. */
  chains?: ChainView[];
  /** Given where it is settled already. */
  name?: string | undefined;
  onSubmit: (account: { chainRid: ChainRid; who: string; name: string }) => Promise<unknown>;
  onDone: () => void;
}

/** Gives a name to someone's account on one chain. */
export function NamedAccountForm({ action, hint, chains: offered, name, onSubmit, onDone }: Props) {
  const all = useTokenChains();
  const chains = offered ?? all;
  const [chain = chains[0], setChain] = useState<ChainView>();
  if (!chain) {
    return (
      <Form action="Close" otherActions={false} onSubmit={async () => onDone()}>
        <p className="muted">{NO_TOKEN_CHAIN}</p>
      </Form>
    );
  }
  return (
    <Form
      action={action}
      progress="Looking for the account…"
      onSubmit={(field) =>
        onSubmit({ chainRid: chain.rid, who: field('who'), name: name ?? field('name') }).then(onDone)
      }
    >
      <ChainSelect chains={chains} chosen={chain} onChange={setChain} />
      <Field name="who" label="Account id, public key or EVM address" hint={hint} variant="code" autoFocus />
      {name === undefined && <Field name="name" label="Name" />}
    </Form>
  );
}
