import './review.css';
import { useState } from 'react';
import { PAYMENTS_PAGE_SIZE, type PaymentsPage } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useSetter } from '../api/hooks.ts';
import { FullId } from '../ui/id.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { Pager } from '../ui/pager.tsx';
import { DetailValue, Operations } from './effects.tsx';

/** What a payout's totals are made of. Main gives it a page at a time. */
export function Payments({ requestId, first }: { requestId: string; first: PaymentsPage }) {
  const [page, setPage] = useState(first);
  const turn = useSetter((offset: number) => call('approvals.payments', { requestId, offset }).then(setPage));
  return (
    <>
      <section aria-label="Payments" className="effect items">
        <div className="inline">
          <strong className="grow">Payments</strong>
          <Pager
            what="payments"
            offset={page.offset}
            size={PAYMENTS_PAGE_SIZE}
            total={page.total}
            onChange={turn.run}
          />
        </div>
        <FailureNotice failure={turn.failure} />
        <ol className="stack tight">
          {page.items.map(({ row, sentence, details }) => (
            <li key={row}>
              <p className="inline">
                <span className="grow">{visible(sentence)}</span>
                <span className="small">Row {row}</span>
              </p>
              {details.map((detail) => (
                <div key={detail.label} className="small">
                  {detail.kind === 'party' ? (
                    <FullId id={detail.party.id} />
                  ) : (
                    <>
                      {visible(detail.label)}: <DetailValue detail={detail} />
                    </>
                  )}
                </div>
              ))}
            </li>
          ))}
        </ol>
      </section>
      <Operations review={page} />
    </>
  );
}
