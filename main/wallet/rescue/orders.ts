import type { Balance } from '../../../shared/assets.ts';
import type { AccessChange } from '../../../shared/contract/access.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { AccountId, SignerId } from '../../../shared/ids.ts';
import { tokensOf } from '../../chain.ts';
import { ownOrder } from '../../signing/order.ts';
import { joinPlans, type Plan } from '../../tokens/plan.ts';

export class RescueError extends LatchkeyError {
  override name = 'RescueError';
}

export function changeOrder({ chainRid, accountId }: AccountRef, changes: AccessChange[]) {
  return ownOrder(chainRid, (chain, context) =>
    tokensOf(chain).access.planChanges(accountId, changes, context),
  );
}

/** To a safe account of the wallet, or to the account of a new key. That is opened on the way, or the tokens wait for it. */
export function sweepOrder(
  { chainRid, accountId: from }: AccountRef,
  balances: Balance[],
  refuge: { account: AccountId } | { key: SignerId },
) {
  return ownOrder(chainRid, async (chain, context) => {
    const tokens = tokensOf(chain);
    const to = 'key' in refuge ? tokens.registrar.accountIdFor(soleOwner(refuge.key)) : refuge.account;
    let transfers = balances.map(({ asset, amount }) => ({ from, to, assetId: asset.id, amount }));
    const plans: Plan[] = [];
    if ('key' in refuge && !(await tokens.accountExists(to))) {
      if (chain.facts.openRegistration) {
        plans.push(await tokens.registrar.plan({ kind: 'open', main: soleOwner(refuge.key) }, context));
      } else {
        const minimums = await Promise.all(transfers.map((each) => tokens.minimumForUnregistered(each)));
        transfers = transfers.filter(({ amount }, i) => amount >= (minimums[i] ?? amount + 1n));
      }
    }
    if (transfers.length === 0) {
      throw new RescueError(
        'Its tokens have nowhere to go. Open an account on this chain with a new key, then try again.',
      );
    }
    for await (const plan of tokens.planTransfers(transfers, context)) plans.push(plan);
    return joinPlans(plans);
  });
}
