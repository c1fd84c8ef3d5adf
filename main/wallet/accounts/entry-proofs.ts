import type { TxRid } from '../../../shared/ids.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { memoize } from '../../async/memoize.ts';
import type { Chain } from '../../chain.ts';
import { paymentsIn } from '../../review/known-operations.ts';
import type { Verifier } from '../../signing/verifier.ts';
import type { HistoryRecord } from '../../store/tables/history.ts';

/** Of one reading's transactions, the newest are checked. Anyone can fill a history with dust. */
const MAX_PROOFS = 200;

/**
 * What the chain's signers say to an entry of a history.
 * - `paid`: a proven transaction makes this very payment.
 * - `landed`: its transaction is proven, but what that moved is the dapp's doing, which no proof shows.
 * - `word`: the chain gives no proofs, or the user takes its nodes' word.
 * - `false`: no node has its transaction, or not in that block.
 */
export type EntryProof = 'paid' | 'landed' | 'word' | 'unchecked' | 'false';

export type EntryChecker = (entry: HistoryRecord) => Promise<EntryProof>;

/** For the entries of one reading. Each payment of a transaction bears out one entry. */
export function entryChecker(verifier: Verifier, chain: Chain): EntryChecker {
  let asked = 0;
  const prove = memoize(async (txRid: TxRid) => {
    if (asked++ >= MAX_PROOFS) return 'unchecked';
    try {
      const proven = await verifier.prove(chain, txRid);
      return proven ? { height: proven.block.height, payments: paymentsIn(proven.transaction) } : 'false';
    } catch (error) {
      return (await verifier.takesWordAfter(error, chain)) ? 'word' : 'unchecked';
    }
  });

  return async (entry) => {
    const proof = await prove(entry.txRid);
    if (typeof proof === 'string') return proof;
    if (proof.height !== entry.height) return 'false';
    const payee = entry.direction === 'in' ? entry.accountId : entry.counterparty;
    const index = proof.payments.findIndex(
      ({ opIndex, to, assetId, amount }) =>
        opIndex === entry.opIndex && to === payee && assetId === entry.asset.id && amount === entry.amount,
    );
    if (index < 0) return 'landed';
    proof.payments.splice(index, 1);
    return 'paid';
  };
}

export interface CheckedEntry {
  entry: HistoryRecord;
  proof: EntryProof;
}

/** Leaves out the entries that are false. */
export async function withProofs(entries: HistoryRecord[], check: EntryChecker): Promise<CheckedEntry[]> {
  const checked = await mapConcurrently(entries, async (entry) => ({ entry, proof: await check(entry) }));
  return checked.filter(({ proof }) => proof !== 'false');
}
