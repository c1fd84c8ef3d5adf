import type { RegistrationProgress } from '../../../shared/contract/registration.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { Store } from '../../store/store.ts';
import type { RegistrationRecord } from '../../store/tables/registrations.ts';
import { ifOffered } from '../../tokens/optional.ts';
import { adminCommand } from './command.ts';
import { mainOf, NotOfferedError } from './opening.ts';

/** Someone else opens such an account, so its login is a step of its own. */
export function loginFollows({ application: { way, login } }: RegistrationRecord): boolean {
  return login !== null && (way.kind === 'admin' || way.kind === 'server');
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
  if (way.kind === 'server') return { state: 'needs server' };
  if (way.kind === 'admin') {
    const operation = registrar.adminOperation(await mainOf(application, chain, store));
    return { state: 'needs operator', command: adminCommand(operation, chain.rid) };
  }

  const deposits = await registrar.deposits?.offers();
  const waiting = await registrar.deposits?.waitingFor(accountId);
  const offer = deposits?.find(({ kind }) => kind === way.kind);
  if (!offer || !waiting || !('assetId' in way)) throw new NotOfferedError();
  const choice = offer.choices.find(({ asset }) => asset.id === way.assetId);
  const received = waiting.amounts ?? [];
  const paid = received.find(({ asset }) => asset.id === way.assetId)?.amount ?? 0n;
  const covers = waiting.amounts === null || paid >= (choice?.price ?? 0n);
  if (covers && waiting.qualifies.includes(offer.kind)) return { state: 'deposited' };
  // The minimum holds for each transfer, so one that tops up must meet it too.
  const send = choice ? { asset: choice.asset, amount: choice.least } : null;
  return { state: 'needs deposit', send, received, restricted: offer.restricted };
}
