import type { ChainView } from '../../shared/contract/networks.ts';
import { type ChainRid, shortId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { useApiQuery } from '../api/hooks.ts';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { Tag } from '../ui/notice.tsx';
import { Row } from '../ui/page.tsx';

export function ArchiveDialog({ chain }: { chain: ChainView }) {
  return (
    <Dialog wide title="Archive" banner={<ChainBanner chain={chain} />}>
      <p className="muted">
        The latest transactions from before this chain was wiped. None of them is on the chain now, and none
        is sent again.
      </p>
      <Archived chainRid={chain.rid} />
      <DoneActions />
    </Dialog>
  );
}

function Archived({ chainRid }: { chainRid: ChainRid }) {
  const items = useApiQuery('networks.archive', { chainRid });
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
    <ul aria-label="Archived transactions" tabIndex={0} className="card archive">
      {[...items.entries()].map(([position, { txRid, timestamp, sentence, wasConfirmed }]) => (
        <li key={position}>
          <Row title={visible(sentence)} detail={`${formatTime(timestamp)} · ${shortId(txRid)}`}>
            {!wasConfirmed && <Tag>Never confirmed</Tag>}
          </Row>
        </li>
      ))}
    </ul>
  );
}
