import './network.css';
import { Laptop, RadioTower } from 'lucide-react';
import { count } from './plural.ts';

export function RelaysBand({ name, relays, isLocal }: { name: string; relays: number; isLocal: boolean }) {
  return (
    <div className="band" data-network="custom">
      {isLocal ? <Laptop /> : <RadioTower />}
      <span className="clip grow">
        <strong>Relays</strong> · <bdi>{name}</bdi>
      </span>
      <span>{isLocal ? 'Nothing leaves this computer' : `Kept by ${count(relays, 'relay')}`}</span>
    </div>
  );
}
