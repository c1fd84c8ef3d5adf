import './network.css';
import { Laptop, RadioTower } from 'lucide-react';
import { pluralize } from '../../shared/plural.ts';

export function RelaysBanner({ name, relays, isLocal }: { name: string; relays: number; isLocal: boolean }) {
  return (
    <div className="banner" data-network="custom">
      {isLocal ? <Laptop /> : <RadioTower />}
      <span className="truncate grow">
        <strong>Relays</strong> · <bdi>{name}</bdi>
      </span>
      <span>{isLocal ? 'Nothing leaves this computer' : `Kept by ${pluralize(relays, 'relay')}`}</span>
    </div>
  );
}
