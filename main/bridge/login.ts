import * as z from 'zod';
import type { Results } from '../../shared/bridge.ts';
import { LoginTerms } from '../../shared/contract/logins.ts';
import { AccountId, ChainRid, SignerId } from '../../shared/ids.ts';
import type { Order } from '../signing/order.ts';
import { grantOrder } from '../wallet/logins/begin.ts';
import type { AppRequest } from './app-request.ts';
import { BridgeRefusal } from './errors.ts';
import { Grant } from './grant.ts';
import { parsed } from './input.ts';

const YEAR_IN_MINUTES = 525_600;

const request = z.object({
  chain: ChainRid,
  account: AccountId,
  key: SignerId,
  ...LoginTerms.pick({ config: true, flags: true }).shape,
  minutes: z.int().min(1).max(YEAR_IN_MINUTES).optional(),
});

/** Adds an app's own key to an account. The chain wants that key's signature too, so the app gives it last. */
export async function login(input: unknown, appRequest: AppRequest): Promise<Results['login']> {
  const { chain: chainRid, account: accountId, key, minutes, ...terms } = parsed(request, input);
  const grant = new Grant(appRequest.app.shares, chainRid);
  grant.checkAccount(accountId);
  const order = await grantOrder(appRequest.deps, {
    account: { chainRid, accountId },
    key,
    terms: { ...terms, lifetimeMs: minutes && minutes * 60_000 },
  });
  if (!order) throw new BridgeRefusal('already-signed', 'That key has such a login already.');

  const draft: Order['draft'] = (chain, context) =>
    order.draft(chain, { ...context, held: grant.keysAmong(context.held) });
  const { signed } = await appRequest.signature({ ...order, draft });
  await appRequest.deps.transactions.countersign(signed.txRid, await appRequest.countersignature(signed));
  return appRequest.confirmation(signed);
}
