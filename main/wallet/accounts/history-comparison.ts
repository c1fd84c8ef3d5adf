import { type Balance, formatBalance, tally } from '../../../shared/assets.ts';
import { listInWords } from '../../../shared/plural.ts';
import { visible } from '../../../shared/text.ts';
import { inSlices, pauseAt } from '../../async/in-slices.ts';
import { timeInWords } from '../../review/words.ts';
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

/** By how much an account holds more of each asset than its history adds up to. */
export function gapsBetween(totals: Balance[], balances: Balance[]): Balance[] {
  const booked = totals.map(({ asset, amount }) => ({ asset, amount: -amount }));
  return tally([...balances, ...booked]).filter(({ amount }) => amount !== 0n);
}

/** The same as a text to compare. Empty if the history adds up. */
export function gapBetween(totals: Balance[], balances: Balance[]): string {
  return gapsBetween(totals, balances)
    .map(({ asset, amount }) => `${asset.id} ${amount}`)
    .sort()
    .join();
}

/**
 * What a stored history, oldest first, becomes by a new reading of the whole. The first `same` entries stay as they are.
 * A node can neither add an entry that is false, nor take away a payment that can still be proven.
 */
export async function compareHistories(stored: HistoryRecord[], read: HistoryRecord[], check: EntryChecker) {
  const [ids, transactions] = [new Set(read.map(({ id }) => id)), new Set(read.map(({ txRid }) => txRid))];
  const [unknown, missing] = [await without(read, stored), await without(stored, read)];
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
  const agrees = (entry?: HistoryRecord, other?: HistoryRecord) =>
    entry && entry.id === other?.id && entryKey(entry) === entryKey(other);
  let same = 0;
  while (agrees(stored[same], entries[same])) await pauseAt(same++);
  return { entries, same, added, removed: await without(missing, hidden) };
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
async function without(entries: HistoryRecord[], others: HistoryRecord[]): Promise<HistoryRecord[]> {
  const left = new Map<string, number>();
  const count = (entry: HistoryRecord, change: number) => {
    const key = entryKey(entry);
    const total = (left.get(key) ?? 0) + change;
    left.set(key, total);
    return total;
  };
  for (const [i, other] of others.entries()) {
    count(other, 1);
    await pauseAt(i);
  }
  return inSlices(entries, (slice) => slice.filter((entry) => count(entry, -1) < 0));
}
