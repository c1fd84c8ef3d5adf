import { nativePart, type StakeReading } from '../../../shared/staking.ts';
import type { Store } from '../../store/store.ts';
import type { AccountRecord } from '../../store/tables/accounts.ts';
import type { LedgerRef } from '../../store/tables/ledgers.ts';
import { authorisedAccount } from '../../tokens/ft4/operations.ts';
import { decodeIfAble } from '../../tokens/signed-by.ts';
import { WITHDRAW } from '../../tokens/staking/operations.ts';

/** A withdrawal moves no tokens until it is paid, so no history shows a thief who asks for one. The stake does. */
export async function checkWithdrawal(
  store: Store,
  ledger: LedgerRef,
  { stake: before, readAt }: AccountRecord,
  stake: StakeReading,
  now: number,
): Promise<void> {
  if (before?.kind !== 'stake' || stake?.kind !== 'stake') return;
  const { amount, withdrawalAt: dueAt } = nativePart(stake) ?? {};
  if (!amount || !dueAt || dueAt === nativePart(before)?.withdrawalAt) return;

  const known = await store.origins.forAccess(ledger, readAt ?? 0);
  const isKnown = known.some(({ bytes }) =>
    decodeIfAble(bytes)?.operations.some(
      ({ name }, i, all) => name === WITHDRAW && authorisedAccount(all[i - 1]) === ledger.accountId,
    ),
  );
  if (isKnown) return;
  const cause = { kind: 'withdrawal', staked: { asset: stake.asset, amount }, dueAt } as const;
  await store.alarms.add({ ...ledger, txRid: null, signedBy: null, timestamp: now, cause });
}
