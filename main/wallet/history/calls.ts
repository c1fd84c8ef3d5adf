import { sameAccount } from '../../../shared/contract/call.ts';
import { lifeOf } from '../../chain.ts';
import { fullReceiptOf } from '../../signing/outbox.ts';
import type { Watcher } from '../../signing/watcher.ts';
import type { Store } from '../../store/store.ts';
import type { HistoryReader } from '../accounts/history-reader.ts';
import type { Sync } from '../accounts/sync.ts';
import type { Announce, Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import { itemsOf } from './items.ts';

/** Twice what a large window shows. Each further row makes the first ones come later. */
const PAGE_SIZE = 50;

interface Dependencies {
  host: Host;
  store: Store;
  announce: Announce;
  chains: Chains;
  sync: Sync;
  historyReader: HistoryReader;
  watcher: Watcher;
}

export function activityCalls(deps: Dependencies): Calls<'activity'> {
  const { host, store, watcher, historyReader, announce } = deps;

  return {
    async 'activity.list'({ after, ...filter }) {
      const rows = await store.activity.page(filter, after, PAGE_SIZE);
      const last = rows[PAGE_SIZE - 1];
      return {
        items: await itemsOf(store, rows, filter.account !== null),
        next: last ? { timestamp: last.timestamp, key: last.key } : null,
      };
    },

    async 'activity.steps'(transfer) {
      return Promise.all((await store.crossChain.steps(transfer)).map((step) => fullReceiptOf(store, step)));
    },

    async 'activity.status'() {
      const [accounts, ledgers] = await Promise.all([store.accounts.list(), store.ledgers.current()]);
      return accounts.map(({ chainRid, accountId }) => {
        const account = { chainRid, accountId };
        const ledger = ledgers.find(sameAccount(account));
        const assets = ledger?.balances.map(({ asset }) => asset) ?? [];
        return {
          account,
          readAt: ledger?.readAt ?? null,
          reading: historyReader.progressOf(account),
          assets,
        };
      });
    },

    async 'activity.curve'({ account, assetId, period }) {
      const ledger = (await store.ledgers.current()).find(sameAccount(account));
      return ledger ? store.ledgers.curve(ledger, assetId, period, host.clock.now()) : [];
    },

    async 'activity.setNote'({ operation, note }) {
      await store.notes.set(operation, note);
      announce('activity');
    },

    'activity.export': async (request) => (await import('./export.ts')).exportHistory(deps, request),
    'activity.statement': async (request) => (await import('./statement.ts')).saveStatement(deps, request),

    async 'activity.receipt'({ txRid }) {
      const entry = await store.outbox.get(txRid);
      return entry ? fullReceiptOf(store, entry) : null;
    },

    'activity.retry': ({ txRid }) => watcher.retry(txRid),

    async 'activity.unproven'() {
      const views = await deps.chains.views();
      return watcher.verdicts.unproven().flatMap(({ chainRid, cause }) => {
        const chain = views.find(({ rid }) => rid === chainRid);
        return chain ? { chain, cause } : [];
      });
    },

    async 'activity.takeNodesWord'({ chainRid }) {
      await store.trust.set(lifeOf(await deps.chains.open(chainRid)), { takesWord: true });
      await Promise.all([watcher.outboxPoller.wakeAll(), watcher.proposalPoller.wakeAll()]);
    },
  };
}
