import './activity.css';
import { useQuery } from '@tanstack/react-query';
import { ArrowDownLeft, ArrowLeftRight, ArrowUpRight, KeyRound } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { Button } from 'react-aria-components';
import type { ActivityItem, Movement } from '../../shared/contract/activity.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { queryOf } from '../api/cache.ts';
import { TRANSFER_STATUSES } from '../cross-chain/statuses.ts';
import { AWAITS_PROGRAM, transactionStatus } from '../receipts/transaction-status.ts';
import { Amount } from '../ui/amount.tsx';
import { RowNetworkBadge } from '../ui/network.tsx';
import { Tag } from '../ui/notice.tsx';
import { onDemand } from '../ui/on-demand.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge } from '../ui/page.tsx';
import { moveTitle, staysInAccount, staysOnChain } from './move-title.ts';
import { useChain } from './use-chain.ts';

const AccessChangeDialog = onDemand(
  async () => (await import('./access-change-dialog.tsx')).AccessChangeDialog,
);
const MoveDialog = onDemand(async () => (await import('./move-dialog.tsx')).MoveDialog);
const MovementDialog = onDemand(async () => (await import('./movement-dialog.tsx')).MovementDialog);
const ReceiptDialog = onDemand(async () => (await import('../receipts/receipt-dialog.tsx')).ReceiptDialog);

export const ActivityRow = memo(function ActivityRow({ item }: { item: ActivityItem }) {
  const { open } = useOverlays();
  const chain = useChain(item.chainRid);
  if (!chain) return null;

  const row = (parts: {
    badge: ReactNode;
    title: string;
    location: string;
    tag?: ReactNode;
    end: ReactNode;
    details: ReactNode;
  }) => (
    <Button className="activity-row" onPress={() => open(parts.details)}>
      {parts.badge}
      <span className="grow">
        <span className="truncate row-title">{visible(parts.title)}</span>
        <span className="truncate small">
          {formatTime(item.timestamp)} · {visible(parts.location)}
        </span>
      </span>
      {parts.tag}
      <span className="activity-end truncate">{parts.end}</span>
      <RowNetworkBadge kind={chain.network.kind} />
    </Button>
  );

  if (item.kind === 'movement' && item.move) {
    const { departure, arrival } = item.move;
    const { account, amount, asset, note, actor } = departure.movement;
    const isOnOneChain = staysOnChain(item.move);
    const place = isOnOneChain ? chain.name : staysInAccount(item.move) && account.name;
    return row({
      badge: <IconBadge icon={ArrowLeftRight} tone={departure.hasAlarm ? 'danger' : undefined} />,
      title: moveTitle(item.move),
      location: [place, note, !isOnOneChain && arrival.movement.note, actor?.text]
        .filter(Boolean)
        .join(' · '),
      end: <Amount amount={amount} asset={asset} />,
      details: isOnOneChain ? (
        <MovementDialog item={departure} moveTitle={moveTitle(item.move)} />
      ) : (
        <MoveDialog move={item.move} network={chain.network.kind} />
      ),
    });
  }
  if (item.kind === 'movement') {
    const { movement } = item;
    const { account, amount, asset, direction, note, actor } = movement;
    return row({
      badge:
        direction === 'in' ? (
          <IconBadge icon={ArrowDownLeft} tone="accent" />
        ) : (
          <IconBadge icon={ArrowUpRight} tone={item.hasAlarm ? 'danger' : undefined} />
        ),
      title: movement.title,
      location: [account.name, chain.name, note, actor?.text].filter(Boolean).join(' · '),
      end: <Amount amount={amount} asset={asset} direction={direction} />,
      tag: movement.otherChain && direction === 'out' && <UnfinishedTag movement={movement} />,
      details: <MovementDialog item={item} />,
    });
  }
  if (item.kind === 'access') {
    const { change, timestamp, hasAlarm } = item;
    return row({
      badge: <IconBadge icon={KeyRound} tone={hasAlarm ? 'danger' : undefined} />,
      title: change.title,
      location: [change.account.name, chain.name, change.actor.text].filter(Boolean).join(' · '),
      end: null,
      details: <AccessChangeDialog change={change} timestamp={timestamp} chain={chain} />,
    });
  }
  const { txRid, review, progress, handedBack, awaitsProgram } = item.receipt;
  const { label, icon, tone } = awaitsProgram ? AWAITS_PROGRAM : transactionStatus(progress, handedBack);
  return row({
    badge: <IconBadge icon={icon} tone={tone} />,
    title: review.effects
      .slice(0, 3)
      .map(({ sentence }) => sentence)
      .join(' · '),
    location: [chain.name, item.actor?.app && item.actor.text].filter(Boolean).join(' · '),
    end: <Tag tone={tone}>{label}</Tag>,
    details: <ReceiptDialog txRid={txRid} chain={chain} />,
  });
});

/** Tokens that have left for another chain are not there yet, and may come back. */
function UnfinishedTag({ movement: { txRid, opIndex } }: { movement: Movement }) {
  const { data } = useQuery(queryOf('crossChain.list', {}));
  const state = data?.find((each) => each.txRid === txRid && each.opIndex === opIndex)?.progress.state;
  if (!state || state === 'arrived' || state === 'closing') return null;
  const [label, , tone] = TRANSFER_STATUSES[state];
  return <Tag tone={tone}>{label}</Tag>;
}
