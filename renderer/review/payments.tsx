import './review.css';
import { useState } from 'react';
import type { AttributedWords } from '../../shared/contract/signing.ts';
import { type Detail, PAYMENTS_PAGE_SIZE, type PaymentsPage } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useSetter } from '../api/hooks.ts';
import { FullId } from '../ui/id.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { Pager } from '../ui/pager.tsx';
import { DetailValue, Operations } from './effects.tsx';

interface Props {
  requestId: string;
  first: PaymentsPage;
  words: AttributedWords | undefined;
}

/** What a payout's totals are made of. Main gives it a page at a time. */
export function Payments({ requestId, first, words }: Props) {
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
              {words && <PayeeWords words={words} row={row} details={details} />}
            </li>
          ))}
        </ol>
      </section>
      <Operations review={page} />
    </>
  );
}

function PayeeWords({ words, row, details }: { words: AttributedWords; row: number; details: Detail[] }) {
  const payee = words.payees.find(
    (each) =>
      each.row === row && details.some((detail) => detail.kind === 'party' && detail.party.id === each.to),
  );
  if (!payee) return null;
  return (
    <div className="small">
      {words.proposer === null ? 'You wrote' : `${visible(words.proposer)} wrote`}: “
      <bdi>{visible([payee.name, payee.note].filter(Boolean).join(' · '))}</bdi>”
    </div>
  );
}
