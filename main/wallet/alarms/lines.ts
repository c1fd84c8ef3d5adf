import { isDeepStrictEqual } from 'node:util';
import { formatBalance, tally } from '../../../shared/assets.ts';
import type { Actor } from '../../../shared/contract/activity.ts';
import type { AlarmLine } from '../../../shared/contract/alarms.ts';
import { shortId } from '../../../shared/ids.ts';
import { formatTime } from '../../../shared/time.ts';
import { totalsInWords } from '../../review/words.ts';
import type { Store } from '../../store/store.ts';
import type { AlarmRecord, Spending } from '../../store/tables/alarms.ts';
import { readActors } from '../accounts/actors.ts';
import { type NameOf, readNames } from '../accounts/names.ts';

/** One account's alarms in words: each change of access or withdrawal, then the payments of each actor together. */
export async function alarmLines(store: Store, alarms: AlarmRecord[]): Promise<AlarmLine[]> {
  const [actors, nameOf] = await Promise.all([readActors(store), readNames(store)]);
  const found = await actors.of(alarms);
  const all = alarms.flatMap((alarm, i) => (found[i] ? { ...alarm, actor: found[i] } : []));
  const changes = all.flatMap(({ id, cause, actor, timestamp }): AlarmLine[] => {
    if (cause.kind === 'payment') return [];
    const title =
      cause.kind === 'access'
        ? actors.changeInWords(cause)
        : `Asked to withdraw the stake of ${formatBalance(cause.staked)}, due ${formatTime(cause.dueAt)}`;
    return [{ kind: cause.kind, ids: [id], title, actor, timestamp, keysToQuiet: [] }];
  });
  const paid = all.flatMap(({ cause, ...alarm }) => (cause.kind === 'payment' ? { ...alarm, cause } : []));
  const payments = [...Map.groupBy(paid, ({ actor }) => actor.text).values()].flatMap((group) =>
    group.slice(-1).map(
      ({ actor, timestamp }): AlarmLine => ({
        kind: 'payment',
        ids: group.map(({ id }) => id),
        title: spendingInWords(sumOf(group.map(({ cause }) => cause)), nameOf),
        actor,
        timestamp,
        keysToQuiet: keysToQuiet(actor),
      }),
    ),
  );
  return [...changes, ...payments];
}

/** The keys that must all be quiet for an actor's payments to be. Where the user's own key took part, only that counts. */
export function keysToQuiet({ signers }: Actor): Actor['signers'] {
  const own = signers.filter(({ isOwn }) => isOwn);
  return own.length > 0 ? own : signers;
}

export function sumOf(parts: Spending[]): Spending {
  const to = parts[0]?.to ?? null;
  return {
    kind: 'payment',
    totals: tally(parts.flatMap(({ totals }) => totals)),
    count: parts.reduce((sum, { count }) => sum + count, 0),
    to: parts.every((part) => isDeepStrictEqual(part.to, to)) ? to : null,
  };
}

/** "Sent 500 PLAY to Ann in 2 payments". */
export function spendingInWords({ totals, count, to }: Spending, nameOf: NameOf): string {
  const amounts = totalsInWords(totals);
  const spent = to ? `Sent ${amounts} to ${nameOf(to) ?? shortId(to.accountId)}` : `Spent ${amounts}`;
  return count > 1 ? `${spent} in ${count} payments` : spent;
}
