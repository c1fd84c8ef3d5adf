import type { ActivityItem, Actor } from '../../../shared/contract/activity.ts';
import { sameAccount } from '../../../shared/contract/call.ts';
import { AccountId } from '../../../shared/ids.ts';
import { lifeOf } from '../../chain.ts';
import { fullReceiptOf } from '../../signing/outbox.ts';
import type { Watcher } from '../../signing/watcher.ts';
import type { Store } from '../../store/store.ts';
import type { ActivityRecord } from '../../store/tables/activity.ts';
import type { AlarmRecord } from '../../store/tables/alarms.ts';
import { type Actors, readActors, UNKNOWN_ACTOR } from '../accounts/actors.ts';
import type { HistoryReader } from '../accounts/history-reader.ts';
import { type NameOf, readNames } from '../accounts/names.ts';
import type { Sync } from '../accounts/sync.ts';
import type { Announce, Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import { exportHistory } from './export.ts';
import { type MovementOf, movementReader } from './movements.ts';
import { saveStatement } from './statement.ts';

const PAGE_SIZE = 100;
/** A receipt can be for several accounts or for none, and is known by its id alone. */
const NO_ACCOUNT = AccountId.parse('');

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
      const [rows, nameOf, movementOf, actors, alarms] = await Promise.all([
        store.activity.page(filter, after, PAGE_SIZE),
        readNames(store),
        movementReader(store),
        readActors(store),
        store.alarms.list(),
      ]);
      const acts = rows.flatMap((row) =>
        row.kind !== 'movement' || row.signedBy ? { signedBy: null, accountId: NO_ACCOUNT, ...row } : [],
      );
      const actorOf = new Map((await actors.of(acts)).map((actor, i) => [acts[i]?.key, actor]));
      const last = rows[PAGE_SIZE - 1];
      return {
        items: await Promise.all(
          rows.map((row) =>
            toItem(row, actorOf.get(row.key) ?? null, { store, nameOf, movementOf, actors, alarms }),
          ),
        ),
        next: last ? { timestamp: last.timestamp, key: last.key } : null,
      };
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

    'activity.export': (request) => exportHistory(deps, request),
    'activity.statement': (request) => saveStatement(deps, request),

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

interface Context {
  store: Store;
  nameOf: NameOf;
  movementOf: MovementOf;
  actors: Actors;
  alarms: AlarmRecord[];
}

async function toItem(
  row: ActivityRecord,
  actor: Actor | null,
  { store, nameOf, movementOf, actors, alarms }: Context,
): Promise<ActivityItem> {
  const { key, chainRid, timestamp } = row;
  if (row.kind === 'receipt')
    return { key, chainRid, timestamp, kind: 'receipt', receipt: await fullReceiptOf(store, row), actor };

  if (row.kind === 'access') {
    const account = { id: row.accountId, name: nameOf(row) };
    const hasAlarm = alarms.some(({ cause }) => cause.kind === 'access' && cause.serial === row.serial);
    const [title, signers] = [actors.changeInWords(row), row.descriptor.signers.map(actors.partyOf)];
    const change = { account, title, signers, actor: actor ?? UNKNOWN_ACTOR, txRid: row.txRid };
    return { key, chainRid, timestamp, kind: 'access', change, hasAlarm };
  }

  const hasAlarm = alarms.some(
    (alarm) =>
      actor && alarm.cause.kind === 'payment' && alarm.txRid === row.txRid && sameAccount(row)(alarm),
  );
  return { key, chainRid, timestamp, kind: 'movement', movement: movementOf(row, actor), hasAlarm };
}
