import './review.css';
import { Globe, Puzzle, SquareTerminal } from 'lucide-react';
import { type Requester, requesterTitle } from '../../shared/contract/signing.ts';
import { EXTENSION_ORIGIN } from '../../shared/extension.ts';
import { visible } from '../../shared/text.ts';
import { IconBadge } from '../ui/page.tsx';

export function RequesterName({ requester: { name, isSite } }: { requester: Requester }) {
  if (isSite) return 'In your browser, through the extension';
  return (
    <>
      Calls itself “<bdi>{visible(name)}</bdi>”
    </>
  );
}

export function RequesterIcon({ requester: { origin } }: { requester: Pick<Requester, 'origin'> }) {
  return <IconBadge icon={origin === null ? SquareTerminal : origin === EXTENSION_ORIGIN ? Puzzle : Globe} />;
}

export function SiteCard({ origin }: { origin: string }) {
  return <RequesterCard requester={{ name: origin, origin, isSite: true }} />;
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
