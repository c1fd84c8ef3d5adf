import type { PayrollChange, PayrollRun } from '../../shared/contract/payrolls.ts';
import { formatCount, pluralize } from '../../shared/plural.ts';
import { dayOf, formatDay } from '../../shared/schedule.ts';
import { visible } from '../../shared/text.ts';
import { rowCount } from '../receipts/payout-receipt.tsx';
import { Amount } from '../ui/amount.tsx';
import { FullId } from '../ui/id.tsx';
import { Tag, type Tone } from '../ui/notice.tsx';
import { Section } from '../ui/page.tsx';
import { usePage } from '../ui/pager.tsx';
import { Totals } from './totals.tsx';

/** How a payroll's run differs from the one before it. */
export function Changes({ last, changes, total }: NonNullable<PayrollRun['comparison']>) {
  const { shown, pager } = usePage(changes, 10, 'changes');
  const unpaid = rowCount(last) - last.counts.paid;
  return (
    <Section title={`Changes since ${formatDay(dayOf(last.createdAt))}`} actions={pager}>
      <p className="row muted">
        <span>
          {total === 0 ? (
            'None: the same amounts to the same accounts. To change them, load a new sheet for this payroll.'
          ) : (
            <>
              {pluralize(total, 'change')}
              {total > changes.length && `, of which ${formatCount(changes.length)} are listed`}. Last time
              came to <Totals totals={last.totals} />.
            </>
          )}
          {unpaid > 0 && ` Last time’s payout has ${pluralize(unpaid, 'unpaid row')}.`}
        </span>
      </p>
      {total > 0 && (
        <table className="table payroll-changes">
          <thead>
            <tr>
              <th>Recipient</th>
              <th className="numeric">Last time</th>
              <th className="numeric">Now</th>
            </tr>
          </thead>
          <tbody>
            {shown.map((change) => (
              <ChangeRow key={change.recipient.id + change.asset.id} change={change} />
            ))}
          </tbody>
        </table>
      )}
    </Section>
  );
}

function tagOf({ before, after, formerId }: PayrollChange): [string, Tone?] {
  if (formerId) return ['Another account', 'danger'];
  if (before === 0n) return ['Added', 'caution'];
  if (after === 0n) return ['Left out'];
  return before === after ? ['Another memo', 'caution'] : [after > before ? 'More' : 'Less'];
}

function ChangeRow({ change }: { change: PayrollChange }) {
  const { recipient, asset, before, after, formerId, isMemoChanged } = change;
  const [text, tone] = tagOf(change);
  const cell = (amount: bigint) => (
    <td className="numeric">{amount > 0n ? <Amount amount={amount} asset={asset} /> : '–'}</td>
  );
  return (
    <tr>
      <td>
        <div className="row-title">
          {recipient.name && <bdi>{visible(recipient.name)}</bdi>}
          <Tag tone={tone}>{text}</Tag>
          {isMemoChanged && before !== after && <Tag tone="caution">Another memo</Tag>}
        </div>
        <FullId id={recipient.id} />
        {formerId && (
          <>
            <p className="remark danger">
              Confirm the new account with its owner. Last time this name was paid at:
            </p>
            <FullId id={formerId} />
          </>
        )}
      </td>
      {cell(before)}
      {cell(after)}
    </tr>
  );
}
