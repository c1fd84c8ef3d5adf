import { useSuspenseQuery } from '@tanstack/react-query';
import { ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { Button as AriaButton } from 'react-aria-components';
import type { BlockSummary } from '../../shared/contract/console.ts';
import { toFailure } from '../../shared/errors.ts';
import { shortId } from '../../shared/ids.ts';
import { formatTime } from '../../shared/time.ts';
import { queryOf } from '../api/cache.ts';
import { OperationList } from '../review/effects.tsx';
import { Boundary } from '../ui/boundary.tsx';
import { CopyableId, FullId } from '../ui/id.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { Fact, Facts } from '../ui/page.tsx';
import { useOlderPages } from '../ui/pager.tsx';
import { count } from '../ui/plural.ts';
import { useBench } from './bench.ts';

const REFRESH_MS = 3000;
/** A development chain can be wiped, so no block is kept once it is out of sight. */
const FRESH = { staleTime: 0, gcTime: 0 };

export function BlocksPane() {
  const { chain } = useBench();
  const { start: below, controls } = useOlderPages();
  const { data: blocks, error } = useSuspenseQuery({
    ...queryOf('console.blocks', { chainRid: chain.rid, below }),
    ...FRESH,
    refetchInterval: below === null && REFRESH_MS,
  });
  const lowest = blocks.at(-1)?.height ?? 0;
  return (
    <>
      <FailureNotice failure={error && toFailure(error)} />
      <ul aria-label="Blocks" className="listing">
        {blocks.map((block) => (
          <Block key={block.rid} block={block} />
        ))}
      </ul>
      <div className="actions">{controls(lowest === 0 ? null : lowest)}</div>
    </>
  );
}

function Block({ block }: { block: BlockSummary }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <li>
      <AriaButton aria-expanded={isOpen} className="listed" onPress={() => setOpen(!isOpen)}>
        <ChevronRight />
        <strong>Block {block.height}</strong>
        <code className="soft">{shortId(block.rid)}</code>
        <span className="clip grow small">{formatTime(block.timestamp)}</span>
        <span className="small">{count(block.transactions, 'transaction')}</span>
      </AriaButton>
      {isOpen && (
        <div className="block stack">
          <Facts>
            <Fact label="Block">
              <CopyableId id={block.rid} what="block id" />
            </Fact>
          </Facts>
          <Boundary>
            <Transactions height={block.height} />
          </Boundary>
        </div>
      )}
    </li>
  );
}

function Transactions({ height }: { height: number }) {
  const { chain } = useBench();
  const { data } = useSuspenseQuery({
    ...queryOf('console.block', { chainRid: chain.rid, height }),
    ...FRESH,
  });
  return data.map(({ rid, signers, operations }) => (
    <div key={rid} className="stack tight">
      <Facts>
        <Fact label="Transaction">
          <CopyableId id={rid} what="transaction id" />
        </Fact>
        {[...new Set(signers)].map((signer) => (
          <Fact key={signer} label="Signer">
            <FullId id={signer} />
          </Fact>
        ))}
      </Facts>
      {operations.length > 0 ? (
        <OperationList operations={operations} />
      ) : (
        <p className="small">It holds no operation that can be read.</p>
      )}
    </div>
  ));
}
