import type { AccountDescriptor } from '../../shared/descriptors.ts';
import type { AccountId } from '../../shared/ids.ts';
import type { Operation } from '../postchain/transaction.ts';
import { accountOpenedBy } from './ft3/descriptor.ts';
import { callOf, joiningIn } from './ft3/operations.ts';
import { descriptorIdOf } from './ft4/descriptor.ts';
import { authorisationIn, FT4_ARGUMENTS } from './ft4/operations.ts';
import { descriptorArguments } from './ft4/strategies.ts';

/** The descriptors that the operation at this index may give to an account. A dapp's own operations can do that too. */
export function descriptorsGiven(
  operations: Operation[],
  index: number,
  account: AccountId,
): AccountDescriptor[] {
  const [previous, operation] = [operations[index - 1], operations[index]];
  if (!operation) return [];
  const call = callOf(operation);
  if (call?.name === 'ft3.add_auth_descriptor') return call.args[0] === account ? [call.args[2]] : [];
  if (call) return joiningIn(call).filter((first) => accountOpenedBy(first) === account);
  if (((previous && authorisationIn(previous)?.account) ?? account) !== account) return [];
  return descriptorArguments(operation).map((given) => ({ ...given, id: descriptorIdOf(given) }));
}

/** Whether the operation at this index takes that descriptor from the account, if the account has it. */
export function removesDescriptor(
  operations: Operation[],
  index: number,
  account: AccountId,
  { id, signers }: AccountDescriptor,
): boolean {
  const [previous, operation] = [operations[index - 1], operations[index]];
  const call = operation && callOf(operation);
  if (call?.name === 'ft3.delete_auth_descriptor') return call.args[0] === account && call.args[2] === id;
  if (call?.name === 'ft3.delete_all_auth_descriptors_exclude')
    return call.args[0] === account && call.args[1] !== id;

  const by = previous && authorisationIn(previous);
  if (by?.account !== account) return false;
  switch (operation?.name) {
    case 'ft4.delete_auth_descriptor':
      return FT4_ARGUMENTS[operation.name].safeParse(operation.args).data?.[0] === id;
    case 'ft4.delete_auth_descriptors_for_signer': {
      const named = FT4_ARGUMENTS[operation.name].safeParse(operation.args).data?.[0];
      return signers.some((signer) => signer === named);
    }
    // Only the main descriptor may authorise these two.
    case 'ft4.delete_all_auth_descriptors_except_main':
      return by.descriptor !== id;
    case 'ft4.update_main_auth_descriptor':
      return by.descriptor === id;
    default:
      return false;
  }
}
