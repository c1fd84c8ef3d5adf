import './review.css';
import { Globe, SquareTerminal } from 'lucide-react';
import type { Asker } from '../../shared/contract/signing.ts';
import { visible } from '../../shared/text.ts';
import { Emblem } from '../ui/page.tsx';

/** The origin leads, since the browser vouches for it. Any app may take any name. */
export function askerTitle({ origin }: Asker): string {
  return origin ?? 'A program on this computer';
}

export function AskerName({ asker: { name } }: { asker: Asker }) {
  return (
    <>
      Calls itself “<bdi>{visible(name)}</bdi>”
    </>
  );
}

export function AskerEmblem({ asker }: { asker: Asker }) {
  return <Emblem icon={asker.origin === null ? SquareTerminal : Globe} />;
}

/** Who asks, at the top of whatever they ask for. */
export function AskerCard({ asker }: { asker: Asker }) {
  return (
    <div className="asker">
      <AskerEmblem asker={asker} />
      <div className="grow">
        <strong>{askerTitle(asker)}</strong>
        <div className="small">
          <AskerName asker={asker} />
        </div>
      </div>
    </div>
  );
}
