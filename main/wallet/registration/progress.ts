import type { RegistrationMethod, RegistrationProgress } from '../../../shared/contract/registration.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { Store } from '../../store/store.ts';
import type { RegistrationRecord } from '../../store/tables/registrations.ts';
import { ifOffered } from '../../tokens/optional.ts';
import { adminCommand } from './command.ts';
import { chooseClaim, type DepositMethod, usableWays } from './deposits.ts';
import { NotOfferedError } from './errors.ts';
import { loginFollows } from './list.ts';
import { mainOf } from './opening.ts';

/** Once a deposit waits, the account is opened with it, whoever else was to open it. */
export function byDeposit(way: RegistrationMethod): DepositMethod {
  return 'assetId' in way ? way : { kind: 'deposit', assetId: null };
}

export async function readProgress(
  registration: RegistrationRecord,
  chain: Chain,
  store: Store,
): Promise<RegistrationProgress> {
  const { accountId, application } = registration;
  const { way } = application;
  const tokens = tokensOf(chain);
  const { registrar } = tokens;
  if (await ifOffered(tokens.accountExists(accountId), false))
    return { state: loginFollows(registration) ? 'needs login' : 'done' };
  const waiting = await registrar.deposits?.waitingFor(accountId);
  if (way.kind === 'server' && !waiting) return { state: 'needs server' };
  if (way.kind === 'admin' && !waiting) {
    const operation = registrar.adminOperation(await mainOf(application, chain, store));
    return { state: 'needs operator', command: adminCommand(operation, chain.rid) };
  }

  const wish = byDeposit(way);
  const ways = (await registrar.deposits?.ways()) ?? [];
  const received = waiting?.amounts ?? [];
  const claim = waiting && chooseClaim(waiting, wish, ways);
  if (claim) return { state: 'deposited', received, ...claim };

  const usable = (await usableWays(ways, chain, store))(accountId);
  const offer = usable.find(({ kind }) => kind === wish.kind) ?? usable[0];
  if (!offer) throw new NotOfferedError();
  const { kind, choices, restricted, source } = offer;
  const choice = choices.find(({ asset }) => asset.id === wish.assetId) ?? choices[0];
  // The minimum holds for each transfer, so one that tops up must meet it too.
  const send = choice ? { asset: choice.asset, amount: choice.least } : null;
  const price = choice?.price ? { asset: choice.asset, amount: choice.price } : null;
  return { state: 'needs deposit', kind, send, price, received, restricted, source };
}
