import type { SignedPart } from '../../shared/contract/signing.ts';
import type { TxRid } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { useApiQuery } from '../api/hooks.ts';
import { DoneActions } from '../ui/dialog.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { Tag } from '../ui/notice.tsx';
import { Row } from '../ui/page.tsx';
import { partyName } from '../ui/party-name.ts';
import { transactionStatus } from './transaction-status.ts';

/** What one approval has signed for several accounts. */
export function SeveralReceipts({ parts }: { parts: SignedPart[] }) {
  return (
    <>
      <ul className="card">
        {[...parts.entries()].map(([position, { account, chain, txRid, failure }]) => (
          <li key={position}>
            <Row
              icon={<Identicon id={account.id} size={32} />}
              title={`${partyName(account)} on ${visible(chain)}`}
              detail={failure && visible(failure.message)}
            >
              {txRid ? <StatusTag txRid={txRid} /> : <Tag tone="danger">Not sent</Tag>}
            </Row>
          </li>
        ))}
      </ul>
      <p className="small">You can close this. Each transaction has a receipt under Activity.</p>
      <DoneActions />
    </>
  );
}

function StatusTag({ txRid }: { txRid: TxRid }) {
  const receipt = useApiQuery('activity.receipt', { txRid });
  if (!receipt) return null;
  const { label, tone } = transactionStatus(receipt.progress);
  return <Tag tone={tone}>{label}</Tag>;
}
