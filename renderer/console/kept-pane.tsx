import { useSuspenseQuery } from '@tanstack/react-query';
import { Archive, Copy, Send } from 'lucide-react';
import type { TxRid } from '../../shared/ids.ts';
import type { Receipt } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { queryWithTopic } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { ReceiptDialog } from '../receipts/receipt-dialog.tsx';
import { Button } from '../ui/button.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { EmptyState, Row } from '../ui/page.tsx';
import { useConsole } from './console-state.ts';

export function KeptPane() {
  const { chain } = useConsole();
  const { open, toast } = useOverlays();
  const kept = useSuspenseQuery(queryWithTopic('activity', 'console.kept', { chainRid: chain.rid })).data;
  const copy = useAction(async (txRid: TxRid) => {
    await call('console.copyKept', { txRid });
    toast('Copied. Whoever has it can send it.');
  });
  if (kept.length === 0) {
    return (
      <EmptyState icon={Archive} title="Nothing is kept">
        To sign now and send later, choose “Keep it” under a transaction’s “After signing”.
      </EmptyState>
    );
  }
  return (
    <>
      <FailureNotice failure={copy.failure} />
      <ul aria-label="Kept transactions" className="listing">
        {kept.map((receipt) => (
          <li key={receipt.txRid}>
            <Row
              title={visible(receipt.review.effects.map(({ sentence }) => sentence).join(' · '))}
              detail={timesOf(receipt)}
            >
              <Button icon={Copy} onPress={() => copy.run(receipt.txRid)}>
                Copy as hex
              </Button>
              <Button icon={Send} onPress={() => open(<ReceiptDialog txRid={receipt.txRid} chain={chain} />)}>
                Send…
              </Button>
            </Row>
          </li>
        ))}
      </ul>
    </>
  );
}

function timesOf({ signedAt, review: { deadline } }: Receipt): string {
  return `Signed ${formatTime(signedAt)} · ${deadline === null ? 'no deadline' : `valid until ${formatTime(deadline)}`}`;
}
