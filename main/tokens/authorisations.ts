import type { AccountId } from '../../shared/ids.ts';
import type { GtvInput } from '../postchain/gtv/value.ts';
import type { Operation } from '../postchain/transaction.ts';
import { callOf, usesIn } from './ft3/operations.ts';
import { START } from './ft4/crosschain.ts';
import { authorisedAccount } from './ft4/operations.ts';
import type { Leg } from './tokens.ts';

/** The accounts that an operation of either library authenticates, once for each rate-limit point that it costs. */
export function accountsAuthenticatedBy(operation: Operation): AccountId[] {
  const account = authorisedAccount(operation);
  return account === undefined ? usesIn(callOf(operation)).map((use) => use.account) : [account];
}

/** What an operation does, leaving out by which of an account's keys, and by when. */
export function deedOf(operation: Operation): GtvInput {
  const call = callOf(operation);
  const plain = ({ account, assetId, amount }: Leg) => [account, assetId, amount];
  if (call?.name === 'ft3.transfer') return [call.name, call.args.map((legs) => legs.map(plain))];
  if (call?.name === 'ft3.add_auth_descriptor') return [call.name, call.args[0], call.args[2].id];
  if (operation.name === START) return [START, operation.args.slice(0, -1)];
  return authorisedAccount(operation) ?? [operation.name, operation.args];
}
