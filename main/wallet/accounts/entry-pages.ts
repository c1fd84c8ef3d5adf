import type { Period } from '../../../shared/contract/activity.ts';
import type { Store } from '../../store/store.ts';
import type { LedgerRef } from '../../store/tables/ledgers.ts';

const PAGE_SIZE = 100;

/** An account's stored entries, oldest first, each with the balance of its asset after it. */
export async function* entryPages(
  store: Store,
  ledger: LedgerRef,
  period: Period = { from: null, until: null },
) {
  const after = (id: number) => store.history.withBalances(ledger, period, id, PAGE_SIZE);
  let page = await after(0);
  for (let last = page.at(-1); last; last = page.at(-1)) {
    // The database's thread reads the next page meanwhile. A reader that stops early never learns how that went.
    const next = after(last.id);
    next.catch(() => undefined);
    yield page;
    page = await next;
  }
}
