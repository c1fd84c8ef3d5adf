import { ArrowUpRight, Eye, EyeOff, Sprout } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { formatAmount } from '../../shared/amount.ts';
import { type Asset, symbolOf } from '../../shared/assets.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import { shortId } from '../../shared/ids.ts';
import { listInWords } from '../../shared/plural.ts';
import { STAKE_NETWORKS, type StakePart } from '../../shared/staking.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { useNavigation } from '../navigation/navigation.ts';
import { Amount } from '../ui/amount.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { FoldButton } from '../ui/fold-button.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { usePage } from '../ui/pager.tsx';
import { type Amounts, type Holding, PARTS, type PortfolioRow, totalOf } from './portfolio.ts';

const PAGE_SIZE = 10;

export function AssetRow({ row }: { row: PortfolioRow }) {
  const { asset, amounts, holdings, hiddenOn, hasNamesake } = row;
  const [isOpen, setOpen] = useState(false);
  const chains = [...new Map(holdings.map(({ chain }) => [chain.rid, chain])).values()];
  const isIdle = holdings.some((holding) => stakeOf(holding).some(earnsNothing));
  return (
    <li aria-label={visible(symbolOf(asset))} className="asset">
      <FoldButton isOpen={isOpen} onChange={setOpen}>
        <Identicon id={asset.id} size={32} />
        <span className="grow">
          <span className="row-title">
            <bdi className="truncate">{visible(asset.name)}</bdi>
            {isIdle && <Tag tone="caution">Stake earns nothing</Tag>}
          </span>
          <span className="small truncate">
            {hasNamesake && `${shortId(asset.id)} · `}
            <bdi>{chainsInWords(chains)}</bdi>
          </span>
        </span>
        <Figures asset={asset} amounts={amounts}>
          {hiddenOn.length > 0 && (
            <span className="small truncate">
              More is hidden on <bdi>{chainsInWords(hiddenOn)}</bdi>
            </span>
          )}
        </Figures>
      </FoldButton>
      {isOpen && <Holdings row={row} />}
    </li>
  );
}

function chainsInWords(chains: ChainView[]): string {
  return chains.length > 2 ? `${chains.length} chains` : visible(listInWords(chains.map(({ name }) => name)));
}

/** The total, and its parts unless all of it is free. */
function Figures({ asset, amounts, children }: { asset: Asset; amounts: Amounts; children?: ReactNode }) {
  const total = totalOf(amounts);
  const parts = PARTS.filter((part) => part === 'free' || amounts[part] > 0n);
  return (
    <span className="figures">
      <Amount asset={asset} amount={total} />
      {total > amounts.free && (
        <span className="small">
          {parts
            .map((part) => `${formatAmount(amounts[part], asset.decimals)} ${part}`.replaceAll(' ', '\u00A0'))
            .join(' · ')}
        </span>
      )}
      {children}
    </span>
  );
}

function Holdings({ row: { asset, holdings, hiddenOn, isUnsolicited } }: { row: PortfolioRow }) {
  const largestFirst = holdings.toSorted((a, b) => Number(totalOf(b.amounts) - totalOf(a.amounts)));
  const { shown, pager } = usePage(largestFirst, PAGE_SIZE, 'holdings');
  const { toast } = useOverlays();
  const setHidden = useAction(async (hidden: boolean) => {
    for (const chainRid of new Set(
      [...holdings.map(({ chain }) => chain), ...hiddenOn].map(({ rid }) => rid),
    ))
      await call('assets.setHidden', { chainRid, assetId: asset.id, hidden });
    if (hidden) toast('Hidden. “Manage assets” shows it again.');
  });
  const canHide = holdings.every(({ amounts }) => amounts.staked + amounts['on its way'] === 0n);
  return (
    <div className="unfolded">
      <ul>
        {shown.map((holding) => (
          <HoldingRow key={holding.chain.rid + holding.accountId} asset={asset} holding={holding} />
        ))}
      </ul>
      <div className="inline">
        <span className="small grow">Asset id {shortId(asset.id)}</span>
        {pager}
        {(isUnsolicited || hiddenOn.length > 0) && (
          <Button variant="quiet" icon={Eye} onPress={() => setHidden.run(false)}>
            {isUnsolicited ? 'Show with my assets' : 'Show on every chain'}
          </Button>
        )}
        {canHide && (
          <Button variant="quiet" icon={EyeOff} onPress={() => setHidden.run(true)}>
            Hide
          </Button>
        )}
      </div>
      <FailureNotice failure={setHidden.failure} />
    </div>
  );
}

function HoldingRow({ asset, holding }: { asset: Asset; holding: Holding }) {
  const { account, chain, amounts } = holding;
  const { navigate } = useNavigation();
  const [name, where] = [visible(account?.name ?? 'Not opened yet'), visible(chain.name)];
  const locks = account?.locked.filter((each) => each.asset.id === asset.id) ?? [];
  return (
    <li className="inline">
      <div className="grow">
        <p className="truncate">
          <bdi>{name}</bdi>{' '}
          <span className="muted">
            on <bdi>{where}</bdi>
          </span>
        </p>
        {stakeOf(holding).map((part) => (
          <StakeNote key={part.network} asset={asset} part={part} />
        ))}
        {locks.map((lock) => (
          <p key={lock.type} className="small">
            The app has locked <Amount {...lock} /> as “<bdi>{visible(lock.type)}</bdi>”
          </p>
        ))}
      </div>
      {amounts.staked > 0n && (
        <IconButton
          icon={Sprout}
          label={`Staking of ${name}`}
          onPress={() => navigate('Staking', { account })}
        />
      )}
      <Figures asset={asset} amounts={amounts} />
      <IconButton
        icon={ArrowUpRight}
        label={`Send from ${name} on ${where}`}
        isDisabled={!account?.balances.some((each) => each.asset.id === asset.id)}
        onPress={() => navigate('Send', { account, asset })}
      />
    </li>
  );
}

function stakeOf({ account, amounts }: Holding): StakePart[] {
  return amounts.staked > 0n && account?.stake?.kind === 'stake' ? account.stake.parts : [];
}

function earnsNothing({ provider, withdrawalAt }: StakePart): boolean {
  return !provider && !withdrawalAt;
}

function StakeNote({ asset, part }: { asset: Asset; part: StakePart }) {
  const { network, amount, withdrawalAt } = part;
  return (
    <p className="small">
      <Amount asset={asset} amount={amount} /> staked{network !== 'CHR' && ` on ${STAKE_NETWORKS[network]}`}
      {withdrawalAt && `, being withdrawn until ${formatTime(withdrawalAt)}`}
      {earnsNothing(part) && ', which earns nothing without a provider'}
    </p>
  );
}
