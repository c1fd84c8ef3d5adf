import './activity.css';
import { ArrowDownLeft, ArrowUpRight, KeyRound } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { Button } from 'react-aria-components';
import type { ActivityItem } from '../../shared/contract/activity.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { useApiQuery } from '../api/hooks.ts';
import { ReceiptDialog } from '../receipts/receipt-dialog.tsx';
import { AWAITS_PROGRAM, transactionStatus } from '../receipts/transaction-status.ts';
import { Amount } from '../ui/amount.tsx';
import { NetworkBadge } from '../ui/network.tsx';
import { Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge } from '../ui/page.tsx';
import { AccessChangeDialog } from './access-change-dialog.tsx';
import { MovementDialog } from './movement-dialog.tsx';

export const ActivityRow = memo(function ActivityRow({ item }: { item: ActivityItem }) {
  const { open } = useOverlays();
  const chain = useApiQuery('networks.list', {})
    .flatMap(({ chains }) => chains)
    .find(({ rid }) => rid === item.chainRid);
  if (!chain) return null;

  const row = (parts: {
    badge: ReactNode;
    title: string;
    location: string;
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
      <span className="activity-end truncate">{parts.end}</span>
      <NetworkBadge kind={chain.network.kind} />
    </Button>
  );

  if (item.kind === 'movement') {
    const { movement, timestamp } = item;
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
      details: <MovementDialog movement={movement} timestamp={timestamp} chain={chain} />,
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
