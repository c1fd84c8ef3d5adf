import { useDeferredValue, useState } from 'react';
import {
  PAYOUT_PAGE_SIZE,
  type RowState,
  type RowView,
  type Undelivered,
} from '../../shared/contract/payouts.ts';
import { visible } from '../../shared/text.ts';
import { useApiQuery } from '../api/hooks.ts';
import { Amount } from '../ui/amount.tsx';
import { optionsOf, SegmentedControl } from '../ui/choice.tsx';
import { FullId } from '../ui/id.tsx';
import { Tag, type Tone } from '../ui/notice.tsx';
import { Section } from '../ui/page.tsx';
import { Pager } from '../ui/pager.tsx';

const ROW_FILTERS = optionsOf(['all', 'All'], ['flagged', 'To check']);
const STATUSES: Record<RowState, [label: string, tone?: Tone]> = {
  unsigned: ['Ready'],
  proposed: ['Proposed', 'caution'],
  queued: ['Queued'],
  sending: ['Sending'],
  paid: ['Paid', 'accent'],
  stalled: ['Halted', 'caution'],
  failed: ['Not paid', 'danger'],
};
const NEW_RECIPIENT = 'first-time-recipient';

const UNDELIVERED: Record<Undelivered, [label: string, tone: Tone]> = {
  unclaimed: ['Unclaimed', 'caution'],
  recalled: ['Taken back', 'danger'],
};

interface Props {
  id: string;
  startsFlagged: boolean;
  /** No row is ready while the sheet has an open question. */
  isAsking: boolean;
}

export function PayoutRows({ id, startsFlagged, isAsking }: Props) {
  const [wanted, want] = useState({ flagged: startsFlagged, offset: 0 });
  const { flagged, offset } = useDeferredValue(wanted);
  const { rows, total } = useApiQuery('payouts.rows', { id, flagged, offset });
  const controls = (
    <>
      <Pager
        what="rows"
        offset={offset}
        size={PAYOUT_PAGE_SIZE}
        total={total}
        onChange={(offset) => want({ flagged, offset })}
      />
      <SegmentedControl
        hideLabel
        label="Rows to show"
        options={ROW_FILTERS}
        chosen={wanted.flagged ? 'flagged' : 'all'}
        onChange={(which) => want({ flagged: which === 'flagged', offset: 0 })}
      />
    </>
  );
  return (
    <Section title="Rows" actions={controls}>
      {rows.length === 0 ? (
        <p className="row muted">No row has a problem or a warning.</p>
      ) : (
        <table className="table payout-rows">
          <thead>
            <tr>
              <th>Row</th>
              <th>Recipient</th>
              <th className="numeric">Amount</th>
              <th className="numeric">Status</th>
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <PayoutRow key={row.row} view={row} isAsking={isAsking} />
            ))}
          </tbody>
        </table>
      )}
    </Section>
  );
}

function tagOf(
  { status: { state }, problem, warnings, undelivered }: RowView,
  isAsking: boolean,
): [string, Tone?] {
  if (undelivered) return UNDELIVERED[undelivered];
  if (isAsking) return ['On hold'];
  if (problem && (state === 'unsigned' || state === 'failed')) return ['Problem', 'danger'];
  const dangers = state === 'unsigned' ? warnings.filter(({ severity }) => severity === 'danger') : [];
  if (dangers.some(({ code }) => code === 'paid-before')) return ['Paid before', 'danger'];
  if (dangers.length > 0) return ['Check', 'danger'];
  return STATUSES[state];
}

function PayoutRow({ view, isAsking }: { view: RowView; isAsking: boolean }) {
  const { row, label, note, recipient, payment, problem, warnings, status, undelivered } = view;
  const isOpen = status.state === 'unsigned' || status.state === 'failed';
  const [statusText, tone] = tagOf(view, isAsking);
  const shown = isOpen ? warnings : [];
  const words = [label !== recipient?.name && label, payment?.memo && `Memo: ${payment.memo}`, note].filter(
    Boolean,
  );
  const isNew = shown.some(({ code }) => code === NEW_RECIPIENT);
  return (
    <tr>
      <td className="muted">{row}</td>
      <td>
        {(recipient?.name || words.length > 0 || isNew) && (
          <div className="row-title">
            {recipient?.name && <bdi>{visible(recipient.name)}</bdi>}
            {words.length > 0 && <bdi className="small">{visible(words.join(' · '))}</bdi>}
            {isNew && <Tag>New recipient</Tag>}
          </div>
        )}
        {recipient && <FullId id={recipient.id} />}
        {isOpen && problem && (
          <p className={`remark ${isAsking ? 'caution' : 'danger'}`}>{visible(problem)}</p>
        )}
        {undelivered === 'unclaimed' && (
          <p className="remark caution">Sent, and waits for its account to be opened.</p>
        )}
        {shown.map(
          ({ code, severity, message }) =>
            code !== NEW_RECIPIENT && (
              <p key={code} className={`remark ${severity}`}>
                {visible(message)}
              </p>
            ),
        )}
      </td>
      <td className="numeric">{payment && <Amount amount={payment.amount} asset={payment.asset} />}</td>
      <td className="numeric">
        <Tag tone={tone}>{statusText}</Tag>
        {isNodesWord(status) && <p className="small">according to the nodes</p>}
      </td>
    </tr>
  );
}

function isNodesWord(status: RowView['status']): boolean {
  return status.state === 'paid' ? !status.proven : status.state === 'failed' && Boolean(status.lingers);
}
