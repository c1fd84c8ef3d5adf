import * as z from 'zod';
import { MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import type { AccountId, AssetId, DescriptorId } from '../../../shared/ids.ts';
import { ABORT_EARLY, anyGtv, dict, int64 } from '../../postchain/shapes.ts';
import type { Operation } from '../../postchain/transaction.ts';
import type { AccountDescriptor, Leg } from '../tokens.ts';
import { descriptorArgument } from './descriptor.ts';
import { accountId, assetId, bytesOrHex, descriptorId } from './values.ts';

const amount = int64.check(z.refine((value) => value > 0n, 'must be more than 0'));

/** A map comes as a dict or as a list of pairs. An output with `reg_auth_desc` opens the account that it pays. */
const extra = z
  .union([dict, z.array(z.tuple([z.string(), anyGtv])).transform((pairs) => Object.fromEntries(pairs))])
  .transform((entries): unknown => entries)
  .pipe(z.object({ reg_auth_desc: descriptorArgument.optional() }).catchall(anyGtv));

const input = z
  .tuple([accountId, assetId, descriptorId, amount, extra])
  .transform(([account, assetId, descriptor, amount, extra]) => ({
    account,
    assetId,
    descriptor,
    amount,
    extra,
  }));
const output = z
  .tuple([accountId, assetId, amount, extra])
  .transform(([account, assetId, amount, extra]) => ({ account, assetId, amount, extra }));

export type Input = z.output<typeof input>;
export type Output = z.output<typeof output>;

/** The arguments of FT3's operations. */
export const FT3_ARGUMENTS = {
  'ft3.transfer': z.tuple([z.array(input).min(1), z.array(output)]),
  'ft3.add_auth_descriptor': z.tuple([accountId, descriptorId, descriptorArgument]),
  'ft3.delete_auth_descriptor': z.tuple([accountId, descriptorId, descriptorId]),
  'ft3.delete_all_auth_descriptors_exclude': z.tuple([accountId, descriptorId]),
  'ft3.dev_register_account': z.tuple([descriptorArgument]),
  'ft3.dev_register_asset': z.tuple([z.string(), bytesOrHex]),
  'ft3.dev_give_balance': z.tuple([assetId, accountId, int64]),
  'ft3.xc.init_xfer': z.tuple([input, z.tuple([accountId, anyGtv]), z.array(bytesOrHex).min(1)]),
};

type Name = keyof typeof FT3_ARGUMENTS;
export type Call = { [Each in Name]: { name: Each; args: z.output<(typeof FT3_ARGUMENTS)[Each]> } }[Name];

function isKnown(name: string): name is Name {
  return Object.hasOwn(FT3_ARGUMENTS, name);
}

/** Nothing for an operation that is not FT3's, or whose arguments do not fit. */
export function callOf(operation: Operation): Call | undefined;
export function callOf({ name, args }: Operation) {
  const parsed = isKnown(name) ? FT3_ARGUMENTS[name].safeParse(args, ABORT_EARLY).data : undefined;
  return parsed && { name, args: parsed };
}

/** One authentication. It costs the account a point, and the descriptor a use. */
export interface Use {
  account: AccountId;
  descriptor: DescriptorId;
  flags: string[];
}

export function usesIn(call: Call | undefined): Use[] {
  const spending = ({ account, descriptor }: Input) => ({ account, descriptor, flags: [TRANSFER] });
  switch (call?.name) {
    case 'ft3.transfer':
      return call.args[0].map(spending);
    case 'ft3.xc.init_xfer':
      return [spending(call.args[0])];
    case 'ft3.add_auth_descriptor':
    case 'ft3.delete_auth_descriptor':
    case 'ft3.delete_all_auth_descriptors_exclude': {
      const [account, descriptor, object] = call.args;
      return [{ account, descriptor, flags: object === descriptor ? [] : [MANAGE] }];
    }
    default:
      return [];
  }
}

/** The descriptors that an operation makes. All of their keys must sign. */
export function joiningIn(call: Call | undefined): AccountDescriptor[] {
  switch (call?.name) {
    case 'ft3.dev_register_account':
      return call.args;
    case 'ft3.add_auth_descriptor':
      return [call.args[2]];
    case 'ft3.transfer':
      return call.args[1].flatMap(({ extra }) => extra.reg_auth_desc ?? []);
    default:
      return [];
  }
}

/** For each asset, what the outputs leave of the inputs. The chain destroys it, and refuses less than none. */
export function surplusOf(inputs: Leg[], outputs: Leg[]): Map<AssetId, bigint> {
  const left = new Map<AssetId, bigint>();
  for (const { assetId, amount } of inputs) left.set(assetId, (left.get(assetId) ?? 0n) + amount);
  for (const { assetId, amount } of outputs) left.set(assetId, (left.get(assetId) ?? 0n) - amount);
  return new Map([...left].filter(([, amount]) => amount !== 0n));
}
