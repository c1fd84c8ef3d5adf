import type { AccountView } from '../../shared/contract/accounts.ts';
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
    const [accounts, networks, { keys }] = await Promise.all([
      call('accounts.list', {}),
      call('networks.list', {}),
      call('keys.list', {}),
    ]);
    const chain = networks.find(({ kind }) => kind === 'sandbox')?.chains.find((c) => c.openRegistration);
    const sound = keys.filter(({ isLeaked }) => !isLeaked);
    const key = sound.find(({ kind }) => kind === 'chromia') ?? sound[0];
    if (!chain || !key || accounts.some(isPracticeAccount)) return;
    await review(await call('registration.openWithKey', { chainRid: chain.rid, key: key.id }));
  };
}
