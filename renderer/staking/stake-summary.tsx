import './staking.css';
import type { Asset, Balance } from '../../shared/assets.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { STAKE_NETWORKS, STAKING_CHANGED, type Stake, type StakePart } from '../../shared/staking.ts';
import { formatTime } from '../../shared/time.ts';
import { Amount } from '../ui/amount.tsx';
import { Notice, Tag } from '../ui/notice.tsx';

export function freeBalance({ freeToStake }: AccountView, asset: Asset): Balance {
  return { asset, amount: freeToStake };
}

export function stakedTotal({ asset, parts }: Stake): Balance {
  return { asset, amount: parts.reduce((sum, { amount }) => sum + amount, 0n) };
}

/** What Home shows under an account's balances, which leave its stake out. */
export function StakeSummary({ account }: { account: AccountView }) {
  const { stake } = account;
  if (stake?.kind === 'changed') return <Notice tone="caution">{STAKING_CHANGED}</Notice>;
  if (!stake || stake.parts.length === 0) return null;
  const { asset } = stake;
  return (
    <dl className="stake-summary">
      {stake.parts.map((part) => (
        <div key={part.network}>
          <dt>Staked{part.network !== 'CHR' && ` on ${STAKE_NETWORKS[part.network]}`}</dt>
          <dd>
            <Amount asset={asset} amount={part.amount} />
            <PartStatus {...part} />
          </dd>
        </div>
      ))}
      <div>
        <dt>In all</dt>
        <dd>
          <Amount asset={asset} amount={freeBalance(account, asset).amount + stakedTotal(stake).amount} />
        </dd>
      </div>
    </dl>
  );
}

function PartStatus({ withdrawalAt, provider }: StakePart) {
  if (withdrawalAt) return <Tag>Being withdrawn until {formatTime(withdrawalAt)}</Tag>;
  return provider ? null : <Tag tone="caution">Earns nothing: no provider</Tag>;
}
