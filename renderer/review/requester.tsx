import './review.css';
import { Globe, SquareTerminal } from 'lucide-react';
import type { Asker } from '../../shared/contract/signing.ts';
import { visible } from '../../shared/text.ts';
import { IconBadge } from '../ui/page.tsx';

/** The origin leads, since the browser vouches for it. Any app may take any name. */
export function requesterTitle({ origin }: Asker): string {
  return origin ?? 'A program on this computer';
}

export function RequesterName({ asker: { name } }: { asker: Asker }) {
  return (
    <>
      Calls itself “<bdi>{visible(name)}</bdi>”
    </>
  );
}

export function RequesterIcon({ asker }: { asker: Asker }) {
  return <IconBadge icon={asker.origin === null ? SquareTerminal : Globe} />;
}

/** Who asks, at the top of whatever they ask for. */
export function RequesterCard({ asker }: { asker: Asker }) {
  return (
    <div className="requester">
      <RequesterIcon asker={asker} />
      <div className="grow">
        <strong>{requesterTitle(asker)}</strong>
        <div className="small">
          <RequesterName asker={asker} />
        </div>
      </div>
    </div>
  );
}
