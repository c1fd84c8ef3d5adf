import type { RowState, RowStatus, Undelivered } from '../../../shared/contract/payouts.ts';
import type { PayoutRecord, RowWithStatus } from '../../store/tables/payouts.ts';
import { csvOf, isoTime, type Line, plainAmount, saveDated, symbolInFile } from '../sheets/writing.ts';
import type { PayoutDependencies } from './dependencies.ts';

const PAGE_SIZE = 1000;
const COLUMNS = [
  'row',
  'status',
  'name',
  'recipient',
  'amount',
  'symbol',
  'memo',
  'note',
  'time',
  'height',
  'transaction_id',
  'asset_id',
  'cause',
] as const;

/** A reader of the file will pay by hand what it calls not paid, so that is said only where it is certain. */
const STATUS: Record<RowState, string> = {
  unsigned: 'not paid',
  failed: 'not paid',
  proposed: 'pending',
  queued: 'pending',
  sending: 'pending',
  stalled: 'pending',
  paid: 'paid',
};
const UNDELIVERED: Record<Undelivered, string> = {
  unclaimed: 'waits for an unopened account',
  recalled: 'taken back',
};

export function saveResult({ store, host }: PayoutDependencies, { id, name, size }: PayoutRecord) {
  async function* pages() {
    for (let offset = 0; offset < size; offset += PAGE_SIZE) {
      yield (await store.payouts.rows(id, false, offset, PAGE_SIZE)).rows.map(resultLine);
    }
  }
  return saveDated(host, `Result of ${name.replace(/\.\w+$/, '')}`, 'csv', csvOf(COLUMNS, pages()));
}

export function resultLine({
  row,
  label,
  note,
  payment,
  problem,
  status,
  undelivered,
}: RowWithStatus): Line<(typeof COLUMNS)[number]> {
  const paid = status.state === 'paid' ? status : null;
  return {
    row,
    status: statusInWords(status, undelivered),
    name: label,
    recipient: payment?.to ?? null,
    amount: payment && plainAmount(payment.amount, payment.asset.decimals),
    symbol: payment && symbolInFile(payment.asset),
    memo: payment?.memo ?? null,
    note,
    time: paid && isoTime(paid.timestamp),
    height: paid?.height ?? null,
    transaction_id: 'txRid' in status ? status.txRid : null,
    asset_id: payment?.asset.id ?? null,
    cause:
      problem ??
      ('cause' in status ? status.cause.message : paid && !paid.proven ? 'According to the nodes' : null),
  };
}

function statusInWords(status: RowStatus, undelivered: Undelivered | null): string {
  if (undelivered) return UNDELIVERED[undelivered];
  return 'lingers' in status && status.lingers ? 'pending' : STATUS[status.state];
}
