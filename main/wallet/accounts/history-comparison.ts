import { type Balance, formatBalance, tally } from '../../../shared/assets.ts';
import { visible } from '../../../shared/text.ts';
import { listInWords, timeInWords } from '../../review/words.ts';
import type { HistoryRecord } from '../../store/tables/history.ts';
import type { LedgerRef } from '../../store/tables/ledgers.ts';
import { type EntryChecker, withProofs } from './entry-proofs.ts';

const MAX_CHANGES_NAMED = 5;

/** All that an entry says, but for its id, which two nodes need not share. */
export function entryKey(entry: HistoryRecord): string {
  const { txRid, opIndex, height, direction, amount, asset, counterparty, heldBy, memo } = entry;
  return [txRid, opIndex, height, direction, amount, asset.id, heldBy ?? counterparty, memo].join();
}

export function ledgerKey({ chainRid, genesis, accountId }: LedgerRef): string {
  return chainRid + genesis + accountId;
}

export function totalsOf(entries: HistoryRecord[]): Balance[] {
  return tally(
    entries.map(({ asset, amount, direction }) => ({ asset, amount: direction === 'in' ? amount : -amount })),
  );
}

/** By how much of which assets a history misses the balances. Empty if it adds up. */
export function gapBetween(totals: Balance[], balances: Balance[]): string {
  return tally([...balances, ...totals.map(({ asset, amount }) => ({ asset, amount: -amount }))])
    .flatMap(({ asset, amount }) => (amount === 0n ? [] : `${asset.id} ${amount}`))
    .sort()
    .join();
}

/**
 * What a stored history, oldest first, becomes by a new reading of the whole. The first `same` entries stay as they are.
 * A node can neither add an entry that is false, nor take away a payment that can still be proven.
 */
export async function compareHistories(stored: HistoryRecord[], read: HistoryRecord[], check: EntryChecker) {
  const [ids, transactions] = [new Set(read.map(({ id }) => id)), new Set(read.map(({ txRid }) => txRid))];
  const [unknown, missing] = [without(read, stored), without(stored, read)];
  const added = await withProofs(unknown, check);
  const vanished = missing.filter(({ id, txRid }) => !ids.has(id) && !transactions.has(txRid)).reverse();
  const hidden = (await withProofs(vanished, check)).flatMap(({ entry, proof }) =>
    proof === 'paid' ? entry : [],
  );

  const refused = new Set(unknown).difference(new Set(added.map(({ entry }) => entry)));
  const byId = new Map(
    [...read.filter((entry) => !refused.has(entry)), ...hidden].map((entry) => [entry.id, entry]),
  );
  const entries = [...byId.values()].sort((a, b) => a.id - b.id);
  const differs = (entry: HistoryRecord, other?: HistoryRecord) =>
    entry.id !== other?.id || entryKey(entry) !== entryKey(other);
  const first = stored.findIndex((entry, i) => differs(entry, entries[i]));
  return { entries, same: first < 0 ? stored.length : first, added, removed: without(missing, hidden) };
}

export function changesInWords(account: string, removed: HistoryRecord[], added: HistoryRecord[]): string[] {
  const listed = (entries: HistoryRecord[]) => {
    const named = entries.slice(0, MAX_CHANGES_NAMED).map((entry) => {
      const verb = entry.direction === 'in' ? 'received' : 'sent';
      return `${formatBalance(entry)} ${verb} on ${timeInWords(BigInt(entry.timestamp))}`;
    });
    const more = entries.length - named.length;
    return listInWords(more > 0 ? [...named, `${more} more`] : named);
  };
  return [
    removed.length > 0 &&
      `Removed from the history of ${account}, because the chain does not have it: ${listed(removed)}.`,
    added.length > 0 && `Added to the history of ${account}: ${listed(added)}.`,
  ].flatMap((sentence) => (sentence ? visible(sentence) : []));
}

/** Each of `others` takes one equal entry away. */
function without(entries: HistoryRecord[], others: HistoryRecord[]): HistoryRecord[] {
  const left = Map.groupBy(others, entryKey);
  return entries.filter((entry) => !left.get(entryKey(entry))?.pop());
}
