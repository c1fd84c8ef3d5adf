import type { AccessChange } from '../../shared/contract/access.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { refOf } from '../api/wallet.ts';
import { useReview } from '../review/use-review.ts';

export function useAccessChange(account: AccountView) {
  const review = useReview();
  return useAction(async (change: AccessChange) =>
    review(await call('access.change', { account: refOf(account), change })),
  );
}
