import './review.css';
import { MessageSquareText } from 'lucide-react';
import type { SigningTarget } from '../../shared/contract/signing.ts';
import { visible } from '../../shared/text.ts';
import { ChainBanner, NetworkBanner, OfflineBanner, RowNetworkBadge } from '../ui/network.tsx';
import { Tag } from '../ui/notice.tsx';
import { RelaysBanner } from '../ui/relays-banner.tsx';

export function TargetBanner({ target }: { target: SigningTarget }) {
  switch (target.kind) {
    case 'relays':
      return <RelaysBanner {...target} />;
    case 'offline':
      return <OfflineBanner chainRid={target.chainRid} />;
    case 'site':
      return (
        <div className="banner" data-network="custom">
          <MessageSquareText />
          <strong className="grow">Plain message</strong>
          <span>Not a transaction</span>
        </div>
      );
    case 'chain':
      return <ChainBanner chain={target.chain} />;
    case 'chains':
      return target.networks.map((kind) => <NetworkBanner key={kind} kind={kind} />);
  }
}

/** For a row of a list. */
export function TargetTag({ target }: { target: SigningTarget }) {
  switch (target.kind) {
    case 'relays':
      return (
        <>
          <bdi className="small truncate target-name">{target.name}</bdi>
          <Tag>Relays</Tag>
        </>
      );
    case 'offline':
      return <Tag>Offline</Tag>;
    case 'site':
      return <Tag>Message</Tag>;
    case 'chains':
      return target.networks.map((kind) => <RowNetworkBadge key={kind} kind={kind} />);
    case 'chain':
      return (
        <>
          <bdi className="small truncate target-name">{visible(target.chain.name)}</bdi>
          <RowNetworkBadge kind={target.chain.network.kind} />
        </>
      );
  }
}
