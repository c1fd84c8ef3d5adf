import { type Chain, tokensOf } from '../../chain.ts';
import { systemAccount } from '../../postchain/system-accounts.ts';
import type { Store } from '../../store/store.ts';
import type { LedgerRef } from '../../store/tables/ledgers.ts';

/**
 * A claimed deposit and a transfer that was taken back both come out of the chain's pool. This puts the sender, or
 * the intended recipient, in the pool's place. Each entry is asked about once.
 */
export async function nameRealParties(store: Store, chain: Chain, ledger: LedgerRef): Promise<void> {
  const entries = await store.history.outOfPool(ledger, systemAccount(chain.rid, 'FT4_POOL'));
  if (entries.length === 0) return;
  const origins = await tokensOf(chain).unclaimed?.origins(ledger.accountId, entries);
  for (const [i, entry] of entries.entries()) {
    const origin = origins?.[i];
    const isClaim = origin?.to === ledger.accountId;
    await store.history.setRealParty(entry, {
      counterparty: origin ? (isClaim ? origin.from : origin.to) : entry.counterparty,
      otherChain: origin?.source && origin.source !== chain.rid ? origin.source : null,
    });
  }
}
