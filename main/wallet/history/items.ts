import { type ActivityItem, type MovementItem, oncePerKey } from '../../../shared/contract/activity.ts';
import { sameAccount } from '../../../shared/contract/call.ts';
import { AccountId } from '../../../shared/ids.ts';
import { fullReceiptOf } from '../../signing/outbox.ts';
import type { Store } from '../../store/store.ts';
import type { ActivityRecord } from '../../store/tables/activity.ts';
import type { LedgerEntry } from '../../store/tables/history.ts';
import { readActors, UNKNOWN_ACTOR } from '../accounts/actors.ts';
import { readNames } from '../accounts/names.ts';
import { movementReader } from './movements.ts';
import { findMoves, ownAccounts } from './moves.ts';

/** A receipt can be for several accounts or for none, and is known by its id alone. */
const NO_ACCOUNT = AccountId.parse('');

const keyOf = ({ chainRid, id, accountId }: LedgerEntry) => `${chainRid}/${id}/${accountId}`;

/**
 * A page of Activity in words. Either end of a move stands for the whole of it, so every filter finds it once. In the
 * list of one account, what it pays to another of the user's is a payment.
 */
export async function itemsOf(
  store: Store,
  rows: ActivityRecord[],
  isOfOneAccount: boolean,
): Promise<ActivityItem[]> {
  const entries = rows.filter((row) => row.kind === 'movement');
  const listed = new Set(entries.map(keyOf));
  const [nameOf, movementOf, actors, alarms, found] = await Promise.all([
    readNames(store),
    movementReader(store),
    readActors(store),
    store.alarms.list(),
    (isOfOneAccount ? Promise.resolve([]) : ownAccounts(store)).then((own) => findMoves(store, entries, own)),
  ]);
  const moves = found.filter(
    ({ departure, arrival }) => listed.has(keyOf(departure)) || listed.has(keyOf(arrival)),
  );
  const acts = [
    ...rows.filter((row) => row.kind !== 'movement' || row.signedBy),
    ...moves.map(({ departure }) => departure).filter(({ signedBy }) => signedBy),
  ];
  const acted = await actors.of(acts.map((act) => ({ signedBy: null, accountId: NO_ACCOUNT, ...act })));
  const actorOf = new Map(acts.map((act, i) => [act, acted[i]]));

  function movementItem(entry: LedgerEntry): MovementItem {
    const { chainRid, timestamp } = entry;
    const actor = actorOf.get(entry) ?? null;
    const hasAlarm = alarms.some(
      (alarm) =>
        actor && alarm.cause.kind === 'payment' && alarm.txRid === entry.txRid && sameAccount(entry)(alarm),
    );
    return {
      key: keyOf(entry),
      chainRid,
      timestamp,
      kind: 'movement',
      movement: movementOf(entry, actor),
      hasAlarm,
    };
  }

  const moveOf = new Map(
    moves.flatMap(({ departure, arrival }) => {
      const move = { departure: movementItem(departure), arrival: movementItem(arrival) };
      return [departure, arrival].map((end) => [keyOf(end), move] as const);
    }),
  );

  async function toItem(row: ActivityRecord): Promise<ActivityItem> {
    const { key, chainRid, timestamp } = row;
    const actor = actorOf.get(row) ?? null;
    switch (row.kind) {
      case 'receipt':
        return { key, chainRid, timestamp, kind: 'receipt', receipt: await fullReceiptOf(store, row), actor };
      case 'access': {
        const account = { id: row.accountId, name: nameOf(row) };
        const hasAlarm = alarms.some(({ cause }) => cause.kind === 'access' && cause.serial === row.serial);
        const [title, signers] = [actors.changeInWords(row), row.descriptor.signers.map(actors.partyOf)];
        const change = { account, title, signers, actor: actor ?? UNKNOWN_ACTOR, txRid: row.txRid };
        return { key, chainRid, timestamp, kind: 'access', change, hasAlarm };
      }
      case 'movement': {
        const move = moveOf.get(keyOf(row));
        return { ...movementItem(row), ...(move && { key: move.departure.key, move }) };
      }
    }
  }
  return oncePerKey(await Promise.all(rows.map(toItem)));
}
