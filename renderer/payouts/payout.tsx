import { CalendarSync, Download, RotateCw, Square } from 'lucide-react';
import { useDeferredValue } from 'react';
import { formatBalance } from '../../shared/assets.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { type Choice, openQuestions, type PayoutView } from '../../shared/contract/payouts.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { accountOf } from '../api/wallet.ts';
import { ProposalRow } from '../proposals/proposal-row.tsx';
import { PayoutStatusPanel, rowCount } from '../receipts/payout-receipt.tsx';
import { useReview } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { FailureNotice, Notice } from '../ui/notice.tsx';
import { useOverlays, useToastSaved } from '../ui/overlays.tsx';
import { Section } from '../ui/page.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { useClearSheet } from '../ui/sheet-field.tsx';
import { Changes } from './changes.tsx';
import { PayoutLoadingMessage } from './loading-message.tsx';
import { PayrollDialog } from './payroll-dialog.tsx';
import { Columns, Questions } from './reading.tsx';
import { PayoutRows } from './rows.tsx';
import { Totals } from './totals.tsx';

/** The preview of a payout, and after its approval its progress. */
export function Payout({ id: wanted, onOpen }: { id: string; onOpen: (id: string | null) => void }) {
  const id = useDeferredValue(wanted);
  const stored = useApiQuery('payouts.get', { id });
  const run = useApiQuery('payouts.run', { id });
  const accounts = useApiQuery('accounts.list', {});
  const choosing = useAction(async ({ choice }: { choice: Choice; before: PayoutView }) =>
    onOpen(await call('payouts.choose', { id, choice })),
  );
  // A choice replaces the payout. The old one stays on screen until the new one can take its place.
  const isReplacing = choosing.pending || id !== wanted;
  const payout = stored ?? (isReplacing ? choosing.argument?.before : null);
  if (!payout) return <p className="muted">This payout is gone, or its network is off.</p>;

  const account = accountOf(accounts, payout.from);
  const isAsking = openQuestions(payout).length > 0;
  const isTroubled = (payout.problems > 0 && !isAsking) || payout.setback !== null;
  const isSigned = payout.counts.unsigned === 0;
  const reading = isSigned ? null : payout.reading;
  const choose = (choice: Choice) => isReplacing || choosing.run({ choice, before: payout });
  const isInDoubt = payout.problems > 0 || Boolean(reading?.questions.length);
  const columns = reading && <Columns key="columns" reading={reading} onChoose={choose} />;
  const rows = (
    <PayoutRows key={`${id} ${isTroubled}`} id={id} startsFlagged={isTroubled} isAsking={isAsking} />
  );
  return (
    <>
      <div className="card">
        {account && <ChainBanner chain={account.chain} />}
        <div className="stack padded">
          <div>
            <h2 className="payout-total">
              {isAsking ? (
                'No total yet'
              ) : payout.totals.length > 0 ? (
                <Totals totals={payout.totals} />
              ) : (
                'Nothing can be paid'
              )}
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
          {reading && <Questions reading={reading} onChoose={choose} />}
          {!isAsking && <PayoutNotices payout={payout} account={account} />}
          <FailureNotice failure={choosing.failure} />
          <Actions
            payout={payout}
            isInPayroll={run !== null}
            isReplacing={isReplacing}
            onGone={() => onOpen(null)}
          />
        </div>
      </div>
      {payout.proposed && (
        <QueryBoundary>
          <ItsProposal id={payout.proposed.proposalId} />
        </QueryBoundary>
      )}
      {run?.comparison && <Changes {...run.comparison} />}
      {isInDoubt ? [columns, rows] : [rows, columns]}
    </>
  );
}

function ItsProposal({ id }: { id: string }) {
  const proposal = useApiQuery('proposals.get', { id });
  const review = useReview();
  return (
    proposal && (
      <Section title="Proposal">
        <ProposalRow proposal={proposal} review={review} />
      </Section>
    )
  );
}

function PayoutNotices({
  payout: { problems, payable, repeats, ignored, counts, undelivered },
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
      {repeats.paid > 0 && (
        <Notice tone="danger">
          {pluralize(repeats.paid, 'row')} {repeats.paid === 1 ? 'was' : 'were'} paid before, with the same
          amount to the same recipient. Approving pays again.
        </Notice>
      )}
      {repeats.pending > 0 && (
        <Notice tone="danger">
          {pluralize(repeats.pending, 'row')} may also be paid by an earlier transaction or proposal.
          Approving can pay twice.
        </Notice>
      )}
      {lacking.length > 0 && (
        <Notice tone="danger">The account is short by {visible(lacking.join(' and '))}.</Notice>
      )}
      {isUnsigned && ignored.length > 0 && (
        <p className="small">Not payments: {visible(ignored.join('; '))}.</p>
      )}
      {undelivered.unclaimed > 0 && (
        <Notice tone="caution">
          The tokens of {pluralize(undelivered.unclaimed, 'row')} wait for an account that has not been
          opened. While they are unclaimed, Home lets you take them back after the chain’s waiting time.
        </Notice>
      )}
      {undelivered.recalled > 0 && (
        <Notice tone="caution">
          The tokens of {pluralize(undelivered.recalled, 'row')} were never claimed, and have been taken back.
        </Notice>
      )}
    </>
  );
}

function Actions({
  payout,
  isInPayroll,
  isReplacing,
  onGone,
}: {
  payout: PayoutView;
  isInPayroll: boolean;
  isReplacing: boolean;
  onGone: () => void;
}) {
  const { id, counts, setback, payable, problems } = payout;
  const review = useReview();
  const { open } = useOverlays();
  const toastSaved = useToastSaved();
  // Left in the form, a sheet that is signed would invite paying it again.
  const clearSheet = useClearSheet('payout');
  const action = useAction(async (kind: 'review' | 'discard' | 'stop' | 'retry' | 'save') => {
    if (kind === 'review') await review(await call('payouts.draft', { id }), clearSheet);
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
  const questions = openQuestions(payout).length;
  const isAtRest = counts.queued + counts.sending === 0;
  return (
    <>
      <FailureNotice failure={action.failure} />
      <div className="actions">
        <div className="small grow">
          {buttonProps('review').isPending || isReplacing ? (
            <PayoutLoadingMessage />
          ) : (
            questions > 0 && 'Nothing can be signed until the above is settled.'
          )}
        </div>
        {!isUnsigned && !isInPayroll && (
          <Button icon={CalendarSync} onPress={() => open(<PayrollDialog payout={payout} />)}>
            Save as a payroll
          </Button>
        )}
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
          <Button
            variant="primary"
            isDisabled={problems + questions > 0 || isReplacing}
            {...buttonProps('review')}
          >
            Review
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
