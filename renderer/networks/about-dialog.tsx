import type { ChainView } from '../../shared/contract/networks.ts';
import { visible } from '../../shared/text.ts';
import { useAnswer } from '../api/hooks.ts';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { durationInWords } from '../ui/durations.ts';
import { ChainBand } from '../ui/network.tsx';
import { Fact, Facts } from '../ui/page.tsx';
import { count } from '../ui/plural.ts';

export function AboutDialog({ chain }: { chain: ChainView }) {
  return (
    <Dialog title="About this chain" band={<ChainBand chain={chain} />}>
      <About chain={chain} />
      <DoneActions />
    </Dialog>
  );
}

function About({ chain }: { chain: ChainView }) {
  const info = useAnswer('chain.info', { chainRid: chain.rid });
  if (!info) return <p className="soft">This chain gives no description of itself.</p>;
  const { name, website, description, rateLimit } = info;
  return (
    <>
      <p className="soft">These are the chain’s own words, and nobody has checked them.</p>
      <Facts>
        {Object.entries({ Name: name, Website: website, Description: description }).map(([label, text]) => (
          <Fact key={label} label={label}>
            <bdi>{visible(text) || 'None given'}</bdi>
          </Fact>
        ))}
        <Fact label="Rate limit">
          {rateLimit
            ? `An account starts with ${count(rateLimit.atStart, 'point')} and can have ${rateLimit.max}. One comes back every ${durationInWords(rateLimit.recoveryMs)}.`
            : 'None'}
        </Fact>
      </Facts>
    </>
  );
}
