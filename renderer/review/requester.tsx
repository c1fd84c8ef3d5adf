import './review.css';
import { Globe, SquareTerminal } from 'lucide-react';
import type { Requester } from '../../shared/contract/signing.ts';
import { visible } from '../../shared/text.ts';
import { IconBadge } from '../ui/page.tsx';

/** The origin leads, since the browser vouches for it. Any app may take any name. */
export function requesterTitle({ origin }: Requester): string {
  return origin ?? 'A program on this computer';
}

export function RequesterName({ requester: { name } }: { requester: Requester }) {
  return (
    <>
      Calls itself “<bdi>{visible(name)}</bdi>”
    </>
  );
}

export function RequesterIcon({ requester }: { requester: Requester }) {
  return <IconBadge icon={requester.origin === null ? SquareTerminal : Globe} />;
}

/** Who asks, at the top of whatever they ask for. */
export function RequesterCard({ requester }: { requester: Requester }) {
  return (
    <div className="requester">
      <RequesterIcon requester={requester} />
      <div className="grow">
        <strong>{requesterTitle(requester)}</strong>
        <div className="small">
          <RequesterName requester={requester} />
        </div>
      </div>
    </div>
  );
}
