import type { DescriptorRecord } from '../../../shared/contract/access.ts';
import type { Store } from '../../store/store.ts';
import type { LedgerRef } from '../../store/tables/ledgers.ts';
import { grantOf } from '../accounts/actors.ts';

/** Where each of an account's descriptors came from, and what it has done. */
export async function readDescriptorRecords(store: Store, ledger: LedgerRef): Promise<DescriptorRecord[]> {
  const [list, events, quiet] = await Promise.all([
    store.accessLog.get(ledger),
    store.accessLog.events(ledger),
    store.alarms.quietKeys(),
  ]);
  const records = (list?.known ?? []).map(async ({ id, signers }) => {
    const grant = grantOf(events, id);
    return {
      id,
      use: await store.accessLog.useOf(ledger, id),
      app: grant?.origin?.app ?? null,
      isStranger: grant?.change === 'added' && !grant.origin && !grant.isVouched,
      quietKeys: signers.filter((signer) => quiet.includes(signer)),
    };
  });
  return Promise.all(records);
}
