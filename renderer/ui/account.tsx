import type { AccountView } from '../../shared/contract/accounts.ts';
import { shortId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { accountKey } from '../api/wallet.ts';
import type { Option } from './choice.tsx';
import { Identicon } from './identicon.tsx';
import { RowNetworkBadge } from './network.tsx';
import { Tag } from './notice.tsx';

/** What a search finds it by. */
export function accountSearchText({ name, formerName, chain, id, balances }: AccountView): string {
  return [
    name,
    formerName,
    chain.name,
    chain.network.kind,
    id,
    ...balances.map(({ asset }) => asset.symbol),
  ].join(' ');
}

/** The threshold is left out where it would promise more than holds. */
export function JointTag({ account: { joint } }: { account: AccountView }) {
  return joint && <Tag>{joint.isBypassed ? 'Joint' : `Joint · ${joint.required} of ${joint.of}`}</Tag>;
}

export function accountOption(account: AccountView): Option<AccountView> {
  const { id, name, chain } = account;
  return {
    id: accountKey(account),
    value: account,
    text: accountSearchText(account),
    content: (
      <span className="inline grow">
        <Identicon id={id} size={24} />
        <span className="truncate grow">
          <strong>{visible(name)}</strong> on <bdi>{visible(chain.name)}</bdi>&ensp;
          <span className="small">{shortId(id)}</span>
        </span>
        <JointTag account={account} />
        <RowNetworkBadge kind={chain.network.kind} />
      </span>
    ),
  };
}
