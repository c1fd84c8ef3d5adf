import type { Period } from '../../../shared/contract/activity.ts';
import type { Store } from '../../store/store.ts';
import type { LedgerRef } from '../../store/tables/ledgers.ts';

const PAGE_SIZE = 250;

/** An account's stored entries, oldest first, each with the balance of its asset after it. */
export async function* entryPages(
  store: Store,
  ledger: LedgerRef,
  period: Period = { from: null, until: null },
) {
  let page = await store.history.withBalances(ledger, period, 0, PAGE_SIZE);
  for (let last = page.at(-1); last; last = page.at(-1)) {
    yield page;
    page = await store.history.withBalances(ledger, period, last.id, PAGE_SIZE);
  }
}
