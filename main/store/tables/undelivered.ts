import type { UnclaimedTransfer } from '../../../shared/contract/attention.ts';
import type { RowPayment, RowStatus, Undelivered } from '../../../shared/contract/payouts.ts';
import type { TxRid } from '../../../shared/ids.ts';
import type { WarningCode } from '../../../shared/warning-codes.ts';
import type { Database } from '../database.ts';
import type { AttentionRecord } from './attention.ts';
import { OF_LEDGER } from './history.ts';
import type { LedgerRef } from './ledgers.ts';

type Sent = Pick<UnclaimedTransfer, 'txRid' | 'to' | 'asset' | 'amount'>;

const keyOf = ({ txRid, to, asset, amount }: Sent) => `${txRid} ${to} ${asset.id} ${amount}`;

/**
 * The paid rows of a payout whose tokens have not reached an account, by the last look at the chain. Until that
 * has got as far as a row, the row is unclaimed if its recipient had no account when it was signed.
 */
export function undeliveredRows(
  db: Database,
  id: string,
  statuses: Map<number, RowStatus>,
): Map<number, Undelivered> {
  const undelivered = new Map<number, Undelivered>();
  const ledger = db.get<LedgerRef>('SELECT chainRid, genesis, accountId FROM payouts WHERE id = :id', { id });
  const paid = [...statuses.keys()].filter((row) => statuses.get(row)?.state === 'paid');
  if (!ledger || paid.length === 0) return undelivered;
  const {
    found = [],
    recalled = [],
    through = {},
  } = db.get<AttentionRecord>(
    'SELECT * FROM concerns WHERE chainRid = :chainRid AND genesis = :genesis',
    ledger,
  ) ?? {};
  const unclaimed = found.filter((item) => item.kind === 'unclaimed');
  const known = new Map<string, Undelivered>([
    ...recalled.map((each) => [keyOf(each), 'recalled'] as const),
    ...unclaimed.map((each) => [keyOf(each), 'unclaimed'] as const),
  ]);
  const looked = { ...ledger, through: through[ledger.accountId] ?? 0 };
  const isLookedAt = (txRid: TxRid) =>
    db.get(
      `SELECT 1 FROM history INDEXED BY history_by_transaction WHERE txRid = :txRid AND ${OF_LEDGER} AND id <= :through`,
      { ...looked, txRid },
    );

  const rows = db.all<{ row: number; payment: RowPayment; hadNoAccount: number }>(
    `SELECT row, payment, instr(warnings, :code) AS hadNoAccount FROM payout_rows
     WHERE payoutId = :id AND row IN (SELECT value FROM json_each(:paid))
       AND (hadNoAccount OR :recipients != '[]' AND payment ->> 'to' IN (SELECT value FROM json_each(:recipients)))`,
    {
      id,
      paid,
      code: 'unregistered-recipient' satisfies WarningCode,
      recipients: [...recalled, ...unclaimed].map(({ to }) => to),
    },
  );
  for (const { row, payment, hadNoAccount } of rows) {
    const status = statuses.get(row);
    if (status?.state !== 'paid') continue;
    const kind = known.get(keyOf({ ...payment, txRid: status.txRid }));
    if (kind || (hadNoAccount && !isLookedAt(status.txRid))) undelivered.set(row, kind ?? 'unclaimed');
  }
  return undelivered;
}
