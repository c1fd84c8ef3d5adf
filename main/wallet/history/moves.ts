import type { AccountRef } from '../../../shared/contract/call.ts';
import type { Store } from '../../store/store.ts';
import type { OwnRoute, RouteEntry } from '../../store/tables/cross-chain.ts';
import type { LedgerEntry } from '../../store/tables/history.ts';
import { STEPS } from '../../tokens/ft4/cross-chain.ts';

/** The two entries of a transfer to the same id on another chain, or between two accounts of the user's. */
interface MoveEntries {
  departure: LedgerEntry;
  arrival: LedgerEntry;
}

/** Where anyone else can act, a colleague or the thief of a key, tokens that go there are not merely moved. */
export async function ownAccounts(store: Store): Promise<AccountRef[]> {
  const keys = await store.keys.list();
  return store.accounts.onlyOf(keys.flatMap(({ id, isLeaked }) => (isLeaked ? [] : id)));
}

/** The finished moves on the routes of these entries. `own` are the accounts between which a transfer is a move. */
export async function findMoves(
  store: Store,
  entries: LedgerEntry[],
  own: AccountRef[],
): Promise<MoveEntries[]> {
  const ownKeys = new Set(own.map(({ chainRid, accountId }) => chainRid + accountId));
  const isMove = ({ from, to, source, target }: OwnRoute) =>
    from === to ? source !== target : ownKeys.has(source + from) && ownKeys.has(target + to);
  const ends = entries.flatMap((entry) => {
    const route = routeOf(entry);
    return route && isMove(route) ? { entry, route } : [];
  });
  const crossing = Map.groupBy(
    ends.filter(({ entry }) => entry.otherChain),
    ({ route }) => keyOf(route),
  );
  const moves = [...crossing.values()].map(async (group) => {
    if (!group[0]) return [];
    const amounts = group.map(({ entry }) => entry.amount);
    const found = await store.crossChain.entriesOn(group[0].route, amounts);
    return [...Map.groupBy(found, ({ asset, amount }) => `${asset.id} ${amount}`).values()].flatMap(pairUp);
  });
  const staying = ends.flatMap(({ entry }) => (entry.otherChain ? [] : entry));
  return (await Promise.all([...moves, movesOnOneChain(store, staying)])).flat();
}

/** There one operation makes both entries. */
async function movesOnOneChain(store: Store, entries: LedgerEntry[]): Promise<MoveEntries[]> {
  if (entries.length === 0) return [];
  const transferOf = (entry: LedgerEntry) =>
    [entry.txRid, entry.opIndex, keyOf(routeOf(entry)), entry.asset.id, entry.amount].join(' ');
  const found = await store.history.madeBy(entries.map(({ txRid, opIndex }) => ({ txRid, opIndex })));
  const byTransfer = Map.groupBy(found, transferOf);
  return [...new Set(entries.map(transferOf))].flatMap((transfer) =>
    pairUp((byTransfer.get(transfer) ?? []).map((entry) => ({ ...entry, outcome: null }))),
  );
}

function routeOf({ accountId, counterparty, chainRid, otherChain, direction }: LedgerEntry): OwnRoute | null {
  if (!counterparty) return null;
  const there = otherChain ?? chainRid;
  return direction === 'out'
    ? { from: accountId, to: counterparty, source: chainRid, target: there }
    : { from: counterparty, to: accountId, source: there, target: chainRid };
}

const keyOf = (route: OwnRoute | null) => route && route.from + route.to + route.source + route.target;

/**
 * A history does not say which departure an arrival belongs to, so equal ones are paired in their order. Where their
 * numbers differ and the wallet cannot tell which has not arrived, none is called a move.
 */
function pairUp(equal: RouteEntry[]): MoveEntries[] {
  const arrivals = equal.filter(
    ({ direction, operation }) => direction === 'in' && operation !== STEPS.revert,
  );
  const left = equal.filter(({ direction, outcome }) => direction === 'out' && outcome !== 'refunded');
  const departures =
    left.length === arrivals.length
      ? left
      : left.filter(({ outcome }) => outcome === null || outcome === 'closing' || outcome === 'arrived');
  if (departures.length !== arrivals.length) return [];
  return departures.flatMap((departure, i) => (arrivals[i] ? { departure, arrival: arrivals[i] } : []));
}
