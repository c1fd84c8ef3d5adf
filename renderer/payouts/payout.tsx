import { Download, RotateCw, Square } from 'lucide-react';
import { formatBalance } from '../../shared/assets.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { PayoutView } from '../../shared/contract/payouts.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { accountOf } from '../api/wallet.ts';
import { ProposalDialog } from '../proposals/proposal-dialog.tsx';
import { PayoutStatusPanel, rowCount } from '../receipts/payout-receipt.tsx';
import { useReview } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { FailureNotice, Notice } from '../ui/notice.tsx';
import { useOverlays, useToastSaved } from '../ui/overlays.tsx';
import { pluralize } from '../ui/plural.ts';
import { PayoutLoadingMessage } from './loading-message.tsx';
import { PayoutRows } from './rows.tsx';
import { Totals } from './totals.tsx';

/** The preview of a payout, and after its approval its progress. */
export function Payout({ id, onGone }: { id: string; onGone: () => void }) {
  const payout = useApiQuery('payouts.get', { id });
  const accounts = useApiQuery('accounts.list', {});
  if (!payout) return <p className="muted">This payout is gone, or its network is off.</p>;

  const account = accountOf(accounts, payout.from);
  const isTroubled = payout.problems > 0 || payout.setback !== null;
  const isSigned = payout.counts.unsigned === 0;
  return (
    <>
      <div className="card">
        {account && <ChainBanner chain={account.chain} />}
        <div className="stack padded">
          <div>
            <h2 className="payout-total">
              {payout.totals.length > 0 ? <Totals totals={payout.totals} /> : 'Nothing can be paid'}
            </h2>
            <p className="muted">
              <bdi>{visible(payout.name)}</bdi> · {pluralize(rowCount(payout), 'row')}
              {account && (
                <>
                  {' '}
                  from <bdi>{visible(account.name)}</bdi>
                </>
              )}{' '}
              · {formatTime(payout.createdAt)}
            </p>
          </div>
          {isSigned && <PayoutStatusPanel payout={payout} />}
          <PayoutNotices payout={payout} account={account} />
          <Actions payout={payout} onGone={onGone} />
        </div>
      </div>
      <PayoutRows key={String(isTroubled)} id={id} startsFlagged={isTroubled} />
    </>
  );
}

function PayoutNotices({
  payout: { problems, payable, ignored, counts },
  account,
}: {
  payout: PayoutView;
  account: AccountView | undefined;
}) {
  const lacking = payable.totals.flatMap(({ asset, amount }) => {
    const held = account?.balances.find((balance) => balance.asset.id === asset.id)?.amount ?? 0n;
    return amount > held ? formatBalance({ asset, amount: amount - held }) : [];
  });
  const isUnsigned = counts.unsigned > 0;
  return (
    <>
      {problems > 0 && (
        <Notice tone="danger">
          {pluralize(problems, 'row')} cannot be paid.
          {isUnsigned && ' Correct the sheet and load it again: a sheet is paid whole or not at all.'}
        </Notice>
      )}
      {lacking.length > 0 && (
        <Notice tone="danger">The account is short by {visible(lacking.join(' and '))}.</Notice>
      )}
      {isUnsigned && ignored.length > 0 && (
        <Notice tone="info">Not used: {visible(ignored.join(', '))}.</Notice>
      )}
    </>
  );
}

function Actions({ payout, onGone }: { payout: PayoutView; onGone: () => void }) {
  const { id, counts, setback, proposed, payable, problems } = payout;
  const review = useReview();
  const { open } = useOverlays();
  const toastSaved = useToastSaved();
  const action = useAction(async (kind: 'review' | 'discard' | 'stop' | 'retry' | 'save') => {
    if (kind === 'review') await review(await call('payouts.draft', { id }));
    if (kind === 'discard') await call('payouts.discard', { id }).then(onGone);
    if (kind === 'stop') await call('payouts.stop', { id });
    if (kind === 'retry' && setback?.state === 'stalled')
      await call('activity.retry', { txRid: setback.txRid });
    if (kind === 'save') toastSaved(await call('payouts.saveResult', { id }));
  });
  const buttonProps = (kind: NonNullable<typeof action.argument>) => ({
    isPending: action.pending && action.argument === kind,
    onPress: () => action.run(kind),
  });
  const isUnsigned = counts.unsigned > 0;
  const isAtRest = counts.queued + counts.sending === 0;
  return (
    <>
      <FailureNotice failure={action.failure} />
      <div className="actions">
        <div className="small grow">{buttonProps('review').isPending && <PayoutLoadingMessage />}</div>
        {isUnsigned ? (
          <Button {...buttonProps('discard')}>Discard</Button>
        ) : (
          <Button icon={Download} {...buttonProps('save')}>
            Save the result…
          </Button>
        )}
        {counts.queued > 0 && (
          <Button icon={Square} {...buttonProps('stop')}>
            Stop the rest
          </Button>
        )}
        {setback?.state === 'stalled' && (
          <Button icon={RotateCw} {...buttonProps('retry')}>
            Send again
          </Button>
        )}
        {isUnsigned && (
          <Button variant="primary" isDisabled={problems > 0} {...buttonProps('review')}>
            Review
          </Button>
        )}
        {proposed && (
          <Button
            variant={counts.failed > 0 ? 'plain' : 'primary'}
            onPress={() => open(<ProposalDialog id={proposed.proposalId} review={review} />)}
          >
            Show the proposal
          </Button>
        )}
        {counts.failed > 0 && isAtRest && (
          <Button variant="primary" {...buttonProps('review')}>
            Review {pluralize(payable.rows || counts.failed, 'unpaid row')}
          </Button>
        )}
      </div>
    </>
  );
}
