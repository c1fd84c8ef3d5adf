import './review.css';
import { MessageSquareText } from 'lucide-react';
import type { SigningTarget } from '../../shared/contract/signing.ts';
import { visible } from '../../shared/text.ts';
import { ChainBanner, NetworkBanner, OfflineBanner, RowNetworkBadge } from '../ui/network.tsx';
import { Tag } from '../ui/notice.tsx';
import { RelaysBanner } from '../ui/relays-banner.tsx';

export function TargetBanner({ place }: { place: SigningTarget }) {
  switch (place.kind) {
    case 'relays':
      return <RelaysBanner {...place} />;
    case 'offline':
      return <OfflineBanner chainRid={place.chainRid} />;
    case 'site':
      return (
        <div className="banner" data-network="custom">
          <MessageSquareText />
          <strong className="grow">Plain message</strong>
          <span>Not a transaction</span>
        </div>
      );
    case 'chain':
      return <ChainBanner chain={place.chain} />;
    case 'chains':
      return place.networks.map((kind) => <NetworkBanner key={kind} kind={kind} />);
  }
}

/** For a row of a list. */
export function TargetTag({ place }: { place: SigningTarget }) {
  switch (place.kind) {
    case 'relays':
      return (
        <>
          <bdi className="small truncate target-name">{place.name}</bdi>
          <Tag>Relays</Tag>
        </>
      );
    case 'offline':
      return <Tag>Offline</Tag>;
    case 'site':
      return <Tag>Message</Tag>;
    case 'chains':
      return place.networks.map((kind) => <RowNetworkBadge key={kind} kind={kind} />);
    case 'chain':
      return (
        <>
          <bdi className="small truncate target-name">{visible(place.chain.name)}</bdi>
          <RowNetworkBadge kind={place.chain.network.kind} />
        </>
      );
  }
}
