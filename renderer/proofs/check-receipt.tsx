import { FileCheck } from 'lucide-react';
import type { CheckedReceipt } from '../../shared/contract/proofs.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { Effects, Operations } from '../review/effects.tsx';
import { Button } from '../ui/button.tsx';
import { Dialog, DoneActions, FormDialog } from '../ui/dialog.tsx';
import { FileField, pickedFile } from '../ui/file-field.tsx';
import { CopyableId, FullId } from '../ui/id.tsx';
import { ChainBand, OfflineBand } from '../ui/network.tsx';
import { FailureText, Fold, Notice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Fact, Facts } from '../ui/page.tsx';
import { ANCHOR_STEPS, PROOF_STEPS, type Step, Steps } from './steps.tsx';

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
      <p className="soft">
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
  const { chain, review, txRid, height, timestamp, blockSigners, corroboration } = receipt;
  const band = chain ? (
    <ChainBand chain={chain} />
  ) : (
    review.chainRid && <OfflineBand chainRid={review.chainRid} />
  );
  return (
    <Dialog wide title="Receipt from a file" band={band}>
      {corroboration.by === 'file' && (
        <Notice tone="caution">
          <p>
            <strong>This receipt vouches for itself.</strong> Its block is signed by the keys that the file
            names, and anyone can write such a file with keys of their own.{' '}
            {corroboration.failure
              ? 'Check it again when its chain answers.'
              : 'Turn on or add its chain and check it again, or compare the keys below with a list that you trust.'}
          </p>
          {corroboration.failure && <FailureText failure={corroboration.failure} />}
        </Notice>
      )}
      <Steps steps={stepsOf(receipt)} />
      <Effects review={review} />
      <Facts>
        <Fact label="Transaction">
          <CopyableId id={txRid} what="transaction id" />
        </Fact>
        <Fact label="Chain">{review.chainRid && <FullId id={review.chainRid} />}</Fact>
        <Fact label="Block">
          {height} · {formatTime(timestamp)}
        </Fact>
      </Facts>
      <Fold title={`The block’s signers, by the file (${blockSigners.length})`}>
        <pre className="operations">{blockSigners.join('\n')}</pre>
      </Fold>
      <Operations review={review} />
      <DoneActions />
    </Dialog>
  );
}

function stepsOf({ corroboration: found, anchoring }: CheckedReceipt): [Step, Step, Step] {
  const isVouchedFor = found.by !== 'file' && found.anchorsHold;
  const anchor: Step =
    anchoring === 'none'
      ? ['absent', 'No anchoring', 'The receipt was saved without any']
      : isVouchedFor
        ? ANCHOR_STEPS[anchoring]
        : ['doubtful', 'Anchored, by its own word', 'No directory confirmed its anchors’ signers'];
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
