import { Copy, FileDown, FileUp, PenLine, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { ProposalView, RequestFormat } from '../../shared/contract/proposals.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { PayoutReceiptDialog } from '../receipts/payout-receipt.tsx';
import { ReceiptDialog } from '../receipts/receipt-dialog.tsx';
import type { ShowReview } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { optionsOf, SegmentedControl } from '../ui/choice.tsx';
import { DoneActions } from '../ui/dialog.tsx';
import { MenuItem, MoreMenu } from '../ui/menu.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { useClose, useOverlays, useToastSaved } from '../ui/overlays.tsx';
import { useDecline } from './decline-dialog.tsx';
import { isOpen } from './proposal-status.ts';

interface Props {
  proposal: ProposalView;
  review: ShowReview | undefined;
  onAdd(by: 'copy' | 'signature'): void;
}

export function ProposalActions({ proposal, review, onAdd }: Props) {
  const { id, chain, state, digest, payout, ahead, isDiscarded, team } = proposal;
  const { open, toast } = useOverlays();
  const toastSaved = useToastSaved();
  const close = useClose();
  const canSign = proposal.canSign && review !== undefined;
  const decline = useDecline(proposal);
  const [hashVersion, setHashVersion] = useState<1 | 2>();
  const action = useAction((perform: () => Promise<unknown>) => perform());
  const handler = (perform: () => Promise<unknown>) => () => action.run(perform);

  const save = (format: RequestFormat) =>
    handler(() => call('proposals.save', { id, format }).then(toastSaved));
  const copy = (format: RequestFormat) =>
    handler(() => call('proposals.copy', { id, format }).then(() => toast('Copied')));
  const discard = handler(() => call('proposals.discard', { id }).then(close));
  const sign = handler(async () =>
    review?.(await call('proposals.sign', { id, hashVersion }), undefined, decline),
  );
  const send = handler(async () => {
    const sent = await call('proposals.send', { id });
    if (chain && sent.kind === 'transaction') open(<ReceiptDialog txRid={sent.txRid} chain={chain} />);
    if (chain && sent.kind === 'payout') open(<PayoutReceiptDialog id={sent.id} chain={chain} />);
  });

  if (!isOpen(proposal) || isDiscarded || team?.isWithdrawn) {
    return (
      <>
        <FailureNotice failure={action.failure} />
        <DoneActions>
          {isDiscarded ? (
            <Button onPress={handler(() => call('proposals.restore', { id }))}>Restore</Button>
          ) : (
            <Button onPress={discard}>Remove from the list</Button>
          )}
        </DoneActions>
      </>
    );
  }
  const isSingle = (payout?.transactions ?? 1) === 1;
  const canSend = state === 'complete' && chain !== null;
  return (
    <>
      {canSign && !chain && !digest && (
        <SegmentedControl
          label="Its chain’s hash version"
          options={optionsOf<1 | 2>([1, 'Version 1'], [2, 'Version 2'])}
          chosen={hashVersion ? String(hashVersion) : null}
          onChange={setHashVersion}
        />
      )}
      <FailureNotice failure={action.failure} />
      <div className="actions">
        <div className="grow">
          <MoreMenu about="this proposal">
            {team && <MenuItem icon={FileDown} label="Save the file…" onAction={save('latchkey')} />}
            {team && state === 'collecting' && (
              <MenuItem icon={FileUp} label="Open a signed copy…" onAction={() => onAdd('copy')} />
            )}
            <MenuItem icon={Copy} label="Copy as text" onAction={copy('latchkey')} />
            {isSingle && <MenuItem icon={Copy} label="Copy the transaction as hex" onAction={copy('hex')} />}
            {isSingle && <MenuItem icon={FileDown} label="Save as a chr file…" onAction={save('chr')} />}
            {isSingle && state === 'collecting' && !proposal.lastSignature && (
              <MenuItem icon={PenLine} label="Sign with another tool…" onAction={() => onAdd('signature')} />
            )}
            <MenuItem
              destructive
              icon={Trash2}
              label={team?.isOwn ? 'Withdraw' : 'Discard'}
              onAction={discard}
            />
          </MoreMenu>
        </div>
        <Button variant="quiet" onPress={close}>
          Close
        </Button>
        {canSign && decline && <Button onPress={decline}>Decline…</Button>}
        {state === 'collecting' && !canSign && !team && (
          <Button icon={FileUp} onPress={() => onAdd('copy')}>
            Open a signed copy
          </Button>
        )}
        {!team && (
          <Button
            variant={canSign || canSend ? 'plain' : 'primary'}
            icon={FileDown}
            onPress={save('latchkey')}
          >
            Save the file…
          </Button>
        )}
        {(canSign || canSend) && (
          <Button
            variant="primary"
            isDisabled={canSend && Boolean(ahead || payout?.sentAs)}
            isPending={action.pending}
            onPress={canSend ? send : sign}
          >
            {canSend ? 'Send' : 'Review and sign'}
          </Button>
        )}
      </div>
    </>
  );
}
