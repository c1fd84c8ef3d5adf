import type { ChainView } from '../../shared/contract/networks.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { durationInWords } from '../../shared/time.ts';
import { useApiQuery } from '../api/hooks.ts';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';

export function AboutDialog({ chain }: { chain: ChainView }) {
  return (
    <Dialog title="About this chain" banner={<ChainBanner chain={chain} />}>
      <About chain={chain} />
      <DoneActions />
    </Dialog>
  );
}

function About({ chain }: { chain: ChainView }) {
  const info = useApiQuery('chain.info', { chainRid: chain.rid });
  if (!info) return <p className="muted">This chain gives no description of itself.</p>;
  const { name, website, description, rateLimit } = info;
  return (
    <>
      <p className="muted">These are the chain’s own words, and nobody has checked them.</p>
      <DescriptionList>
        {Object.entries({ Name: name, Website: website, Description: description }).map(([label, text]) => (
          <DescriptionItem key={label} label={label}>
            <bdi>{visible(text) || 'None given'}</bdi>
          </DescriptionItem>
        ))}
        {rateLimit && (
          <DescriptionItem label="Rate limit">
            Each action takes a point. An account starts with {pluralize(rateLimit.atStart, 'point')} and can
            have {rateLimit.max}. One comes back every {durationInWords(rateLimit.recoveryMs)}.
          </DescriptionItem>
        )}
      </DescriptionList>
    </>
  );
}
