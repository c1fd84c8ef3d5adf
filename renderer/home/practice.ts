import type { AccountView } from '../../shared/contract/accounts.ts';
import { offeredKeys } from '../../shared/offered-keys.ts';
import { call } from '../api/call.ts';
import { canSend } from '../api/wallet.ts';
import { useReview } from '../review/use-review.ts';

export function isPracticeAccount(account: AccountView): boolean {
  return account.chain.network.kind === 'sandbox' && canSend(account);
}

/** Brings up the review for a first account on the sandbox, unless there is one, or no key to open it with. */
export function useOpenPracticeAccount() {
  const review = useReview();
  return async () => {
    const [accounts, networks, ring] = await Promise.all([
      call('accounts.list', {}),
      call('networks.list', {}),
      call('keys.list', {}),
    ]);
    const chain = networks.find(({ kind }) => kind === 'sandbox')?.chains.find((c) => c.openRegistration);
    const { keys } = offeredKeys(ring);
    const key = keys.find(({ kind }) => kind === 'chromia') ?? keys[0];
    if (!chain || !key || accounts.some(isPracticeAccount)) return;
    await review(await call('registration.openWithKey', { chainRid: chain.rid, key: key.id }));
  };
}
