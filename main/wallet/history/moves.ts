import type { Store } from '../../store/store.ts';
import type { OwnRoute, RouteEntry } from '../../store/tables/cross-chain.ts';
import type { LedgerEntry } from '../../store/tables/history.ts';
import { STEPS } from '../../tokens/ft4/cross-chain.ts';

/** The two entries of a transfer from an account to the same id on another chain. */
interface MoveEntries {
  departure: LedgerEntry;
  arrival: LedgerEntry;
}

/** The finished moves on the routes of these entries. */
export async function findMoves(store: Store, entries: LedgerEntry[]): Promise<MoveEntries[]> {
  const onRoutes = entries.flatMap((entry) => {
    const route = routeOf(entry);
    return route ? { route, amount: entry.amount } : [];
  });
  const byRoute = Map.groupBy(onRoutes, ({ route }) => route.accountId + route.source + route.target);
  const moves = [...byRoute.values()].map(async (group) => {
    if (!group[0]) return [];
    const amounts = group.map(({ amount }) => amount);
    const ends = await store.crossChain.entriesOn(group[0].route, amounts);
    return [...Map.groupBy(ends, ({ asset, amount }) => `${asset.id} ${amount}`).values()].flatMap(pairUp);
  });
  return (await Promise.all(moves)).flat();
}

function routeOf({ accountId, counterparty, chainRid, otherChain, direction }: LedgerEntry): OwnRoute | null {
  if (!otherChain || counterparty !== accountId) return null;
  const [source, target] = direction === 'out' ? [chainRid, otherChain] : [otherChain, chainRid];
  return { accountId, source, target };
}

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
