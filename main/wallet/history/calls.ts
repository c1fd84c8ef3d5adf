import type { ActivityItem } from '../../../shared/contract/activity.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import { receiptOf } from '../../signing/outbox.ts';
import type { ActivityRecord } from '../../store/tables/activity.ts';
import type { ChainRecord } from '../../store/tables/chains.ts';
import { causeOf } from '../../tokens/causes.ts';
import { type NameOf, readNames } from '../accounts/names.ts';
import type { Calls, Parts } from '../parts.ts';
import { exportHistory } from './export.ts';

const PAGE_SIZE = 100;

export function activityCalls(parts: Parts): Calls<'activity'> {
  const { host, store, outbox, histories, announce } = parts;
  const isOf = (a: AccountRef) => (b: AccountRef) => a.chainRid === b.chainRid && a.accountId === b.accountId;

  return {
    async 'activity.list'({ after, ...filter }) {
      const [rows, nameOf, known] = await Promise.all([
        store.activity.page(filter, after, PAGE_SIZE),
        readNames(store),
        store.chains.list(),
      ]);
      const last = rows[PAGE_SIZE - 1];
      return {
        items: rows.map((row) => toItem(row, nameOf, known)),
        next: last ? { timestamp: last.timestamp, key: last.key } : null,
      };
    },

    async 'activity.status'() {
      const [accounts, ledgers] = await Promise.all([store.accounts.list(), store.ledgers.current()]);
      return accounts.map(({ chainRid, accountId }) => {
        const account = { chainRid, accountId };
        const ledger = ledgers.find(isOf(account));
        const assets = ledger?.balances.map(({ asset }) => asset) ?? [];
        return { account, readAt: ledger?.readAt ?? null, reading: histories.progressOf(account), assets };
      });
    },

    async 'activity.curve'({ account, assetId, period }) {
      const ledger = (await store.ledgers.current()).find(isOf(account));
      return ledger ? store.ledgers.curve(ledger, assetId, period, host.clock.now()) : [];
    },

    async 'activity.setNote'({ operation, note }) {
      await store.notes.set(operation, note);
      announce('activity');
    },

    'activity.export': (request) => exportHistory(parts, request),

    async 'activity.receipt'({ txRid }) {
      const entry = await store.outbox.get(txRid);
      return entry ? receiptOf(entry) : null;
    },

    'activity.retry': ({ txRid }) => outbox.retry(txRid),
  };
}

function toItem(row: ActivityRecord, nameOf: NameOf, known: ChainRecord[]): ActivityItem {
  const { key, chainRid, timestamp } = row;
  if (row.kind === 'receipt') return { key, chainRid, timestamp, kind: 'receipt', receipt: receiptOf(row) };

  const { accountId, counterparty, otherChain = null } = row;
  const movement = {
    ...row,
    cause: causeOf(row.operation),
    account: { id: accountId, name: nameOf(row) },
    counterparty: counterparty && {
      id: counterparty,
      name: nameOf({ chainRid: otherChain ?? chainRid, accountId: counterparty }),
    },
    otherChain: otherChain && {
      id: otherChain,
      name: known.find(({ rid }) => rid === otherChain)?.name ?? null,
    },
  };
  return { key, chainRid, timestamp, kind: 'movement', movement };
}
