import type { ReactNode } from 'react';
import type { OperationRef } from '../../shared/contract/activity.ts';
import type { Receipt } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { useApiQuery } from '../api/hooks.ts';
import { ReceiptDialog } from '../receipts/receipt-dialog.tsx';
import { transactionStatus } from '../receipts/transaction-status.ts';
import { Button } from '../ui/button.tsx';
import { Disclosure, Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Row } from '../ui/page.tsx';
import { useChain } from './use-chain.ts';

interface StepProps {
  title: string;
  time: number;
  details: ReactNode;
  children?: ReactNode;
}

export function Step({ title, time, details, children }: StepProps) {
  const { open } = useOverlays();
  return (
    <li>
      <Row title={visible(title)} detail={formatTime(time)}>
        {children}
        <Button aria-label={`Details: ${visible(title)}`} onPress={() => open(details)}>
          Details
        </Button>
      </Row>
    </li>
  );
}

/** The transactions that carried on a transfer to another chain. They need no signature, and have no row in Activity. */
export function LaterSteps({ transfer: { txRid, opIndex } }: { transfer: OperationRef }) {
  const receipts = useApiQuery('activity.steps', { txRid, opIndex });
  if (receipts.length === 0) return null;
  return (
    <Disclosure title={`Transactions that Latchkey sent for it (${receipts.length})`}>
      <ol className="card">
        {receipts.map((receipt) => (
          <LaterStep key={receipt.txRid} receipt={receipt} />
        ))}
      </ol>
    </Disclosure>
  );
}

function LaterStep({ receipt: { txRid, review, progress, signedAt } }: { receipt: Receipt }) {
  const chain = useChain(review.chainRid);
  if (!chain) return null;
  const { label, tone } = transactionStatus(progress);
  return (
    <Step
      title={`${chain.name}: ${review.effects[0]?.sentence}`}
      time={signedAt}
      details={<ReceiptDialog txRid={txRid} chain={chain} />}
    >
      <Tag tone={tone}>{label}</Tag>
    </Step>
  );
}
