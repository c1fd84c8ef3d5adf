import './review.css';
import { type ReactNode, useState } from 'react';
import type { AttributedWords } from '../../shared/contract/signing.ts';
import { formatCount } from '../../shared/plural.ts';
import { type Detail, PAYMENTS_PAGE_SIZE, type PaymentsPage } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useSetter } from '../api/hooks.ts';
import { useDeveloperMode } from '../api/wallet.ts';
import { FullId } from '../ui/id.tsx';
import { Disclosure, FailureNotice } from '../ui/notice.tsx';
import { Pager } from '../ui/pager.tsx';
import { DetailValue, OperationList } from './effects.tsx';

interface Props {
  requestId: string;
  first: PaymentsPage;
  words: AttributedWords | undefined;
}

/** What a payout's totals are made of. Main gives it a page at a time. */
export function Payments({ requestId, first, words }: Props) {
  const [page, setPage] = useState(first);
  const isDeveloper = useDeveloperMode();
  const turn = useSetter((offset: number) => call('approvals.payments', { requestId, offset }).then(setPage));
  return (
    <PaymentList page={page} words={words}>
      <Pager
        what="payments"
        offset={page.offset}
        size={PAYMENTS_PAGE_SIZE}
        total={page.total}
        onChange={turn.run}
      />
      <FailureNotice failure={turn.failure} />
      {isDeveloper && (
        <Disclosure title="These payments as raw operations">
          <OperationList operations={page.operations} />
        </Disclosure>
      )}
    </PaymentList>
  );
}

interface ListProps {
  page: PaymentsPage;
  words?: AttributedWords | undefined;
  /** The way to the other pages. */
  children?: ReactNode;
}

export function PaymentList({ page: { items, total, offset }, words, children }: ListProps) {
  return (
    <section aria-label="Payments" className="stack tight">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <ol key={offset} tabIndex={0} className="payments">
        {items.map(({ row, sentence, details }) => (
          <li key={row}>
            <p className="inline">
              <span className="grow">{visible(sentence)}</span>
              {words && <PayeeWords words={words} row={row} details={details} />}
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
      {children ??
        (total > items.length && <p className="small">And {formatCount(total - items.length)} more.</p>)}
    </section>
  );
}

function PayeeWords({ words, row, details }: { words: AttributedWords; row: number; details: Detail[] }) {
  const payee = words.payees.find(
    (each) =>
      each.row === row && details.some((detail) => detail.kind === 'party' && detail.party.id === each.to),
  );
  if (!payee) return null;
  return (
    <span className="small payee-words">
      {words.proposer === null ? 'You wrote' : `${visible(words.proposer)} wrote`}: “
      <bdi>{visible([payee.name, payee.note].filter(Boolean).join(' · '))}</bdi>”
    </span>
  );
}
