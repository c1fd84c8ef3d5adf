import type { ActivityItem } from '../../../shared/contract/activity.ts';
import { receiptOf } from '../../signing/outbox.ts';
import type { ActivityRecord } from '../../store/tables/activity.ts';
import { type NameOf, readNames } from '../accounts/names.ts';
import type { Calls, Parts } from '../parts.ts';

const PAGE_SIZE = 100;

export function activityCalls({ store, outbox }: Parts): Calls<'activity'> {
  return {
    async 'activity.list'({ account, after }) {
      const [rows, nameOf] = await Promise.all([
        store.activity.page(account, after, PAGE_SIZE),
        readNames(store),
      ]);
      const last = rows[PAGE_SIZE - 1];
      return {
        items: rows.map((row) => toItem(row, nameOf)),
        next: last ? { timestamp: last.timestamp, key: last.key } : null,
      };
    },

    async 'activity.receipt'({ txRid }) {
      const entry = await store.outbox.get(txRid);
      return entry ? receiptOf(entry) : null;
    },

    'activity.retry': ({ txRid }) => outbox.retry(txRid),
  };
}

function toItem(row: ActivityRecord, nameOf: NameOf): ActivityItem {
  const { key, chainRid, timestamp } = row;
  if (row.kind === 'receipt') return { key, chainRid, timestamp, kind: 'receipt', receipt: receiptOf(row) };

  const { accountId, counterparty, direction, amount, asset, operation, txRid, height } = row;
  const party = (id: typeof accountId) => ({ id, name: nameOf({ chainRid, accountId: id }) });
  const sides = {
    account: party(accountId),
    counterparty: counterparty === null ? null : party(counterparty),
  };
  const movement = { ...sides, direction, amount, asset, operation, txRid, height };
  return { key, chainRid, timestamp, kind: 'movement', movement };
}
