import { FileCheck } from 'lucide-react';
import type { CheckedReceipt } from '../../shared/contract/proofs.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { Effects, TechnicalDetails } from '../review/effects.tsx';
import { Button } from '../ui/button.tsx';
import { Dialog, DoneActions, FormDialog } from '../ui/dialog.tsx';
import { FileField, pickedFile } from '../ui/file-field.tsx';
import { CopyableId, FullId } from '../ui/id.tsx';
import { ChainBanner, OfflineBanner } from '../ui/network.tsx';
import { Disclosure, FailureText, Notice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';
import { ANCHOR_STEPS, PROOF_STEPS, type ProofStep, ProofSteps } from './proof-steps.tsx';

export function CheckReceiptButton() {
  const { open } = useOverlays();
  const check = async (file: string) =>
    open(<ReceiptReport receipt={await call('proofs.check', { file })} />);
  const dialog = (
    <FormDialog
      title="Check a receipt"
      action="Check"
      progress="Checking its proof…"
      onSubmit={async (field) => check(pickedFile(field))}
    >
      <p className="muted">
        A receipt proves that a transaction is in a block. Turn on its chain first, so that its signers can be
        checked too.
      </p>
      <FileField kind="receipt" />
    </FormDialog>
  );
  return (
    <Button icon={FileCheck} onPress={() => open(dialog)}>
      Check a receipt
    </Button>
  );
}

function ReceiptReport({ receipt }: { receipt: CheckedReceipt }) {
  const { chain, review, txRid, height, timestamp, blockSigners, crossCheck } = receipt;
  const banner = chain ? (
    <ChainBanner chain={chain} />
  ) : (
    review.chainRid && <OfflineBanner chainRid={review.chainRid} />
  );
  return (
    <Dialog wide title="Receipt from a file" banner={banner}>
      {crossCheck.by === 'file' && (
        <Notice tone="caution">
          <p>
            <strong>This receipt vouches for itself.</strong> Its block is signed by the keys that the file
            names, and anyone can write such a file with keys of their own.{' '}
            {crossCheck.failure
              ? 'Check it again when its chain answers.'
              : 'Turn on or add its chain and check it again, or compare the keys below with a list that you trust.'}
          </p>
          {crossCheck.failure && <FailureText failure={crossCheck.failure} />}
        </Notice>
      )}
      <ProofSteps steps={stepsOf(receipt)} />
      <Effects review={review} />
      <DescriptionList>
        <DescriptionItem label="Transaction">
          <CopyableId id={txRid} what="transaction id" />
        </DescriptionItem>
        <DescriptionItem label="Chain">{review.chainRid && <FullId id={review.chainRid} />}</DescriptionItem>
        <DescriptionItem label="Block">
          {height} · {formatTime(timestamp)}
        </DescriptionItem>
      </DescriptionList>
      <Disclosure title={`The block’s signers, by the file (${blockSigners.length})`}>
        <pre className="operations">{blockSigners.join('\n')}</pre>
      </Disclosure>
      <TechnicalDetails review={review} />
      <DoneActions />
    </Dialog>
  );
}

function stepsOf({ crossCheck: found, anchoring }: CheckedReceipt): [ProofStep, ProofStep, ProofStep] {
  const isVouchedFor = found.by !== 'file' && found.anchorsHold;
  const anchor: ProofStep =
    anchoring === 'none'
      ? ['absent', 'No network record', 'The receipt was saved without one']
      : isVouchedFor
        ? ANCHOR_STEPS[anchoring]
        : ['doubtful', 'Recorded, by the file’s word', 'The network did not confirm who signed that record'];
  if (found.by === 'file') {
    return [
      ['absent', 'Chain not asked', 'Only the file was read'],
      ['doubtful', 'Signers not checked', 'The proof fits the keys that the file names'],
      anchor,
    ];
  }
  return [
    found.hasBlock
      ? ['done', 'In a block', 'The chain has this block today']
      : ['failed', 'Not on the chain', 'Its nodes lack this block. It may have been wiped'],
    PROOF_STEPS[found.by],
    anchor,
  ];
}
