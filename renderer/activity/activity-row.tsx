import './activity.css';
import { ArrowDownLeft, ArrowUpRight } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { Button } from 'react-aria-components';
import type { ActivityItem } from '../../shared/contract/activity.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { useAnswer } from '../api/hooks.ts';
import { lookOf } from '../receipts/progress.ts';
import { ReceiptDialog } from '../receipts/receipt-dialog.tsx';
import { Amount } from '../ui/amount.tsx';
import { NetworkBadge } from '../ui/network.tsx';
import { Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Emblem } from '../ui/page.tsx';
import { describeMovement, MovementDialog } from './movement-dialog.tsx';

export const ActivityRow = memo(function ActivityRow({ item }: { item: ActivityItem }) {
  const { open } = useOverlays();
  const chain = useAnswer('networks.list', {})
    .flatMap(({ chains }) => chains)
    .find(({ rid }) => rid === item.chainRid);
  if (!chain) return null;

  const row = (parts: {
    emblem: ReactNode;
    title: string;
    place: string;
    end: ReactNode;
    details: ReactNode;
  }) => (
    <Button className="activity-row" onPress={() => open(parts.details)}>
      {parts.emblem}
      <span className="grow">
        <span className="clip row-title">{visible(parts.title)}</span>
        <span className="clip small">
          {formatTime(item.timestamp)} · {visible(parts.place)}
        </span>
      </span>
      <span className="activity-end clip">{parts.end}</span>
      <NetworkBadge kind={chain.network.kind} />
    </Button>
  );

  if (item.kind === 'movement') {
    const { movement, timestamp } = item;
    const { account, amount, asset, direction, note } = movement;
    return row({
      emblem:
        direction === 'in' ? <Emblem icon={ArrowDownLeft} tone="accent" /> : <Emblem icon={ArrowUpRight} />,
      title: describeMovement(movement, chain),
      place: [account.name, chain.name, note].filter(Boolean).join(' · '),
      end: <Amount amount={amount} asset={asset} direction={direction} />,
      details: <MovementDialog movement={movement} timestamp={timestamp} chain={chain} />,
    });
  }
  const { txRid, review, progress } = item.receipt;
  const { label, icon, tone } = lookOf(progress, item.receipt.handedBack);
  return row({
    emblem: <Emblem icon={icon} tone={tone} />,
    title: review.effects
      .slice(0, 3)
      .map(({ sentence }) => sentence)
      .join(' · '),
    place: chain.name,
    end: <Tag tone={tone}>{label}</Tag>,
    details: <ReceiptDialog txRid={txRid} chain={chain} />,
  });
});
