import { useSuspenseQuery } from '@tanstack/react-query';
import { ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { Button as AriaButton } from 'react-aria-components';
import type { BlockSummary } from '../../shared/contract/console.ts';
import { toFailure } from '../../shared/errors.ts';
import { shortId } from '../../shared/ids.ts';
import { pluralize } from '../../shared/plural.ts';
import { formatTime } from '../../shared/time.ts';
import { queryOf } from '../api/cache.ts';
import { OperationList } from '../review/effects.tsx';
import { CopyableId, FullId } from '../ui/id.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';
import { useCursorPager } from '../ui/pager.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { useConsole } from './console-state.ts';

const REFRESH_MS = 3000;
/** A development chain can be wiped, so no block is kept once it is out of sight. */
const FRESH = { staleTime: 0, gcTime: 0 };

export function BlocksPane() {
  const { chain } = useConsole();
  const { start: below, controls } = useCursorPager();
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
        <code className="muted">{shortId(block.rid)}</code>
        <span className="truncate grow small">{formatTime(block.timestamp)}</span>
        <span className="small">{pluralize(block.transactions, 'transaction')}</span>
      </AriaButton>
      {isOpen && (
        <div className="block stack">
          <DescriptionList>
            <DescriptionItem label="Block">
              <CopyableId id={block.rid} what="block id" />
            </DescriptionItem>
          </DescriptionList>
          <QueryBoundary>
            <Transactions height={block.height} />
          </QueryBoundary>
        </div>
      )}
    </li>
  );
}

function Transactions({ height }: { height: number }) {
  const { chain } = useConsole();
  const { data } = useSuspenseQuery({
    ...queryOf('console.block', { chainRid: chain.rid, height }),
    ...FRESH,
  });
  return data.map(({ rid, signers, operations }) => (
    <div key={rid} className="stack tight">
      <DescriptionList>
        <DescriptionItem label="Transaction">
          <CopyableId id={rid} what="transaction id" />
        </DescriptionItem>
        {[...new Set(signers)].map((signer) => (
          <DescriptionItem key={signer} label="Signer">
            <FullId id={signer} />
          </DescriptionItem>
        ))}
      </DescriptionList>
      {operations.length > 0 ? (
        <OperationList operations={operations} />
      ) : (
        <p className="small">It holds no operation that can be read.</p>
      )}
    </div>
  ));
}
