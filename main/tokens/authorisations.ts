import type { Descriptor } from '../../shared/descriptors.ts';
import type { AccountId } from '../../shared/ids.ts';
import type { GtvInput } from '../postchain/gtv/value.ts';
import type { HashVersion } from '../postchain/merkle.ts';
import type { Operation } from '../postchain/transaction.ts';
import { accountOpenedBy } from './ft3/descriptor.ts';
import { callOf, joiningIn, usesIn } from './ft3/operations.ts';
import { START } from './ft4/cross-chain.ts';
import {
  additionAt,
  authorisationIn,
  authorisedAccount,
  evmSlotsOf,
  namedEvmSigners,
} from './ft4/operations.ts';
import { descriptorArguments } from './ft4/strategies.ts';
import type { DescriptorRef } from './plan.ts';
import type { Leg } from './tokens.ts';

/** The descriptors that an operation of either library uses, once for each rate-limit point that it costs. */
export function descriptorsUsedBy(operation: Operation): DescriptorRef[] {
  const used = authorisationIn(operation);
  return used ? [used] : usesIn(callOf(operation));
}

export function accountsAuthenticatedBy(operation: Operation): AccountId[] {
  return descriptorsUsedBy(operation).map(({ account }) => account);
}

export function descriptorsAddedBy(operations: Operation[], version: HashVersion): DescriptorRef[] {
  return operations.flatMap((operation, index) => {
    const call = callOf(operation);
    if (!call) return additionAt(operations, index, version) ?? [];
    return joiningIn(call).map((added) => ({
      account: call.name === 'ft3.add_auth_descriptor' ? call.args[0] : accountOpenedBy(added),
      descriptor: added.id,
    }));
  });
}

/** The descriptors among an operation's arguments. An app's own operations take FT4's too. */
export function descriptorsIn(operation: Operation): Descriptor[] {
  const call = callOf(operation);
  return call ? joiningIn(call) : descriptorArguments(operation);
}

/** Each list of signers, or of places for their signatures, among an operation's arguments. */
export function signerListsIn(operation: Operation): unknown[][] {
  const descriptors = descriptorsIn(operation);
  return [evmSlotsOf(operation), namedEvmSigners(operation), ...descriptors.map(({ signers }) => signers)];
}

/** What an operation does, leaving out by which of an account's keys, and by when. */
export function normaliseOperation(operation: Operation): GtvInput {
  const call = callOf(operation);
  const plain = ({ account, assetId, amount }: Leg) => [account, assetId, amount];
  if (call?.name === 'ft3.transfer') return [call.name, call.args.map((legs) => legs.map(plain))];
  if (call?.name === 'ft3.add_auth_descriptor') return [call.name, call.args[0], call.args[2].id];
  if (operation.name === START) return [START, operation.args.slice(0, -1)];
  return authorisedAccount(operation) ?? [operation.name, operation.args];
}
