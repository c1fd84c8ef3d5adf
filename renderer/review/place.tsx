import './review.css';
import type { Place } from '../../shared/contract/signing.ts';
import { visible } from '../../shared/text.ts';
import { ChainBand, NetworkBadge, OfflineBand } from '../ui/network.tsx';
import { Tag } from '../ui/notice.tsx';
import { RelaysBand } from '../ui/relays-band.tsx';

export function PlaceBand({ place }: { place: Place }) {
  switch (place.kind) {
    case 'relays':
      return <RelaysBand {...place} />;
    case 'offline':
      return <OfflineBand chainRid={place.chainRid} />;
    case 'chain':
      return <ChainBand chain={place.chain} />;
  }
}

/** For a row of a list. */
export function PlaceTag({ place }: { place: Place }) {
  switch (place.kind) {
    case 'relays':
      return (
        <>
          <bdi className="small clip place-name">{place.name}</bdi>
          <Tag>Relays</Tag>
        </>
      );
    case 'offline':
      return <Tag>Offline</Tag>;
    case 'chain':
      return (
        <>
          <bdi className="small clip place-name">{visible(place.chain.name)}</bdi>
          <NetworkBadge kind={place.chain.network.kind} />
        </>
      );
  }
}
