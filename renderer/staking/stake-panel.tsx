import { FastForward, Gift, Globe, Hourglass, Lock, Plus, Server } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatBalance } from '../../shared/assets.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { StakingView } from '../../shared/contract/staking.ts';
import { formatPercent, nativePart, providerName, STAKE_NETWORKS } from '../../shared/staking.ts';
import { visible } from '../../shared/text.ts';
import { durationInWords, formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { canSend, refOf } from '../api/wallet.ts';
import { useReviewAction } from '../review/use-review.ts';
import { Amount } from '../ui/amount.tsx';
import { Button } from '../ui/button.tsx';
import { FailureNotice, Notice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row } from '../ui/page.tsx';
import { ProviderDialog, StakeDialog } from './dialogs.tsx';
import { freeBalance, providerStatus, shareInWords, stakedTotal, stakeProblem } from './status.ts';

interface Props {
  account: AccountView;
  view: StakingView;
}

export function StakePanel({ account }: { account: AccountView }) {
  const view = useApiQuery('staking.show', { account: refOf(account) });
  const { stake, rewards } = view;
  const { asset } = stake;
  const { open } = useOverlays();
  const problem = stakeProblem(view);
  const isStaked = stake.parts.length > 0;
  return (
    <>
      <div className="stake-figures">
        <dl>
          <Figure label="Staked">
            <Amount {...stakedTotal(stake)} />
          </Figure>
          <Figure label="Free to stake">
            <Amount {...freeBalance(account, asset)} />
          </Figure>
          <Figure label="Rewards so far">
            <Amount asset={asset} amount={rewards.paid} />
          </Figure>
        </dl>
        {canSend(account) && (
          <Button variant="primary" icon={Plus} onPress={() => open(<StakeDialog account={account} />)}>
            {nativePart(stake) ? 'Add to stake' : 'Stake'}
          </Button>
        )}
      </div>
      {problem && (
        <div className="stake-problem">
          <Notice tone="caution">{visible(problem)}</Notice>
        </div>
      )}
      <ProviderRow account={account} view={view} />
      <RewardRow account={account} view={view} />
      {(!isStaked || nativePart(stake)) && <WithdrawalRow account={account} view={view} />}
      {stake.parts
        .filter(({ network }) => network !== 'CHR')
        .map(({ network, amount, provider, withdrawalAt }) => (
          <Row
            key={network}
            icon={<IconBadge icon={Globe} />}
            title={visible(
              `${formatBalance({ asset, amount })} of the stake is on ${STAKE_NETWORKS[network]}`,
            )}
            detail={visible(
              `It has ${provider ? providerName(provider, view.providers) : 'no provider'}. ` +
                (withdrawalAt
                  ? `It can be taken out there from ${formatTime(withdrawalAt)}.`
                  : 'It can be added to and withdrawn only there.'),
            )}
          />
        ))}
    </>
  );
}

function Figure({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div>
      <dt className="small">{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}

function ProviderRow({ account, view }: Props) {
  const { open } = useOverlays();
  const { key, title, change } = providerStatus(view);
  const provider = view.providers.find((each) => each.key === key);
  return (
    <Row
      icon={<IconBadge icon={Server} tone={provider && 'accent'} />}
      title={<bdi>{visible(title)}</bdi>}
      detail={
        <>
          <p>
            {provider
              ? shareInWords(provider)
              : 'A stake earns only while it is with a provider, one of those who run Chromia’s nodes.'}
          </p>
          {change && <p className="stake-pending">{visible(change)}</p>}
        </>
      }
    >
      {canSend(account) && view.stake.parts.length > 0 && (
        <Button onPress={() => open(<ProviderDialog account={account} />)}>
          {key ? 'Change provider' : 'Choose a provider'}
        </Button>
      )}
    </Row>
  );
}

function RewardRow({ account: { chain }, view: { stake, rate, waits, rewards } }: Props) {
  const skip = useAction(() => call('staking.skipWaits', { chainRid: chain.rid }));
  const rhythm = waits.reward === null ? '' : ` every ${durationInWords(waits.reward).replace(/^1 /, '')}`;
  const due = formatBalance({ asset: stake.asset, amount: rewards.due });
  return (
    <>
      <Row
        icon={<IconBadge icon={Gift} />}
        title={`${formatPercent(rate)} a year, and what the provider passes on`}
        detail={visible(
          `The chain adds rewards to the free balance${rhythm}. There is nothing to claim.` +
            (rewards.due > 0n ? ` ${due} is earned and not yet paid.` : ''),
        )}
      >
        {chain.network.kind === 'sandbox' && stake.parts.length > 0 && (
          <Button variant="quiet" icon={FastForward} isPending={skip.pending} onPress={() => skip.run()}>
            Skip the wait
          </Button>
        )}
      </Row>
      <FailureNotice failure={skip.failure} />
    </>
  );
}

function WithdrawalRow({ account, view: { stake, waits } }: Props) {
  const native = nativePart(stake);
  const at = native?.withdrawalAt;
  const change = useReviewAction(() =>
    call(at ? 'staking.cancelWithdrawal' : 'staking.withdraw', { account: refOf(account) }),
  );
  const wait = waits.withdrawal === null ? '14 days on mainnet' : durationInWords(waits.withdrawal);
  return (
    <>
      <Row
        icon={at ? <IconBadge icon={Hourglass} tone="caution" /> : <IconBadge icon={Lock} />}
        title={
          at
            ? visible(
                `${formatBalance({ asset: stake.asset, amount: native.amount })} comes back on ${formatTime(at)}`,
              )
            : 'A stake is locked until you withdraw it'
        }
        detail={
          at
            ? 'The chain pays it back by itself. Until then it counts as staked.'
            : `A withdrawal is of the whole stake, and takes ${wait}.`
        }
      >
        {canSend(account) && native && (
          <Button isPending={change.pending} onPress={() => change.run()}>
            {at ? 'Cancel withdrawal' : 'Withdraw'}
          </Button>
        )}
      </Row>
      <FailureNotice failure={change.failure} />
    </>
  );
}
