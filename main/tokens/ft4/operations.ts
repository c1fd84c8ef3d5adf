import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import { AccountId, AssetId, ChainRid, DescriptorId, SignerId, TxRid } from '../../../shared/ids.ts';
import { ABORT_EARLY, bytes, wire } from '../../postchain/shapes.ts';
import type { Operation } from '../../postchain/transaction.ts';
import type { Transfer } from '../tokens.ts';
import { descriptorArgument as descriptor } from './descriptor.ts';

const account = wire(AccountId);
const asset = wire(AssetId);
const amount = z.bigint().positive();
const evmSignatures = z.array(z.tuple([bytes, bytes, z.int()]).nullable());
const joining = [descriptor, descriptor.nullable()] as const;

/** The arguments of FT4's operations, in their one strict form. */
export const FT4_ARGUMENTS = {
  'ft4.ft_auth': z.tuple([account, wire(DescriptorId)]),
  'ft4.evm_auth': z.tuple([account, wire(DescriptorId), evmSignatures]),
  'ft4.evm_signatures': z.tuple([z.array(wire(SignerId)), evmSignatures]),
  'ft4.transfer': z.tuple([account, asset, amount]),
  'ft4.burn': z.tuple([asset, amount]),
  'ft4.recall_unclaimed_transfer': z.tuple([wire(TxRid), z.int()]),
  'ft4.add_auth_descriptor': z.tuple([descriptor]),
  'ft4.update_main_auth_descriptor': z.tuple([descriptor]),
  'ft4.delete_auth_descriptor': z.tuple([wire(DescriptorId)]),
  'ft4.delete_auth_descriptors_for_signer': z.tuple([wire(SignerId)]),
  'ft4.delete_all_auth_descriptors_except_main': z.tuple([]),
  'ft4.renew_subscription': z.tuple([asset.nullable()]),
  'ft4.ras_open': z.tuple(joining),
  'ft4.ras_transfer_open': z.tuple(joining),
  'ft4.ras_transfer_fee': z.tuple([asset, ...joining]),
  'ft4.ras_transfer_subscription': z.tuple([asset, ...joining]),
  'ft4.register_account': z.tuple([]),
  'ft4.admin.register_account': z.tuple([descriptor]),
  'ft4.admin.register_asset': z.tuple([z.string(), z.string(), z.int(), z.string()]),
  'ft4.admin.mint': z.tuple([account, asset, amount]),
  'ft4.admin.register_crosschain_asset': z.tuple([
    asset,
    z.string(),
    z.string(),
    z.int(),
    wire(ChainRid),
    z.string(),
    z.string(),
    bytes,
    wire(ChainRid),
  ]),
  enable_transfer_memo: z.tuple([]),
  disable_transfer_memo: z.tuple([]),
};

/** The account on whose behalf the operation after this one runs, if this one authorises. */
export function authorisedAccount(operation: Operation | undefined): AccountId | undefined {
  const name = operation?.name;
  if (name !== 'ft4.ft_auth' && name !== 'ft4.evm_auth') return undefined;
  return FT4_ARGUMENTS[name].safeParse(operation?.args).data?.[0];
}

/** The EVM addresses whose consent this operation carries. */
export function namedEvmSigners({ name, args }: Operation): SignerId[] {
  return (name === 'ft4.evm_signatures' && FT4_ARGUMENTS[name].safeParse(args, ABORT_EARLY).data?.[0]) || [];
}

/** The signers that this operation adds to an account. All of them must consent. */
export function joiningSigners({ name, args }: Operation): SignerId[] {
  if (name !== 'ft4.add_auth_descriptor' && name !== 'ft4.update_main_auth_descriptor') return [];
  return FT4_ARGUMENTS[name].safeParse(args, ABORT_EARLY).data?.[0].signers ?? [];
}

/** A dapp's catch-all handler answers for these names too, but an auth operation has no place before them. */
const NEVER_AUTHORISED =
  /^(?:nop|timeb|iccf_proof|memo|ft4\.(?:ft_auth|evm_auth|evm_signatures|ras_\w+|admin\.\w+))$/;
const VOUCHES_FOR_NEXT = /^ft4\.(?:ft_auth|evm_auth|ras_\w+)$/;

export function mayTakeAuth({ name }: Operation, previous: Operation | undefined): boolean {
  return !NEVER_AUTHORISED.test(name) && !VOUCHES_FOR_NEXT.test(previous?.name ?? '');
}

export function transferOperation({ to, assetId, amount }: Transfer): Operation {
  return { name: 'ft4.transfer', args: [fromHex(to), fromHex(assetId), amount] };
}

/** It goes before the auth operation of its transfer. */
export function memoOperations({ memo }: Transfer): Operation[] {
  return memo ? [{ name: 'memo', args: [memo] }] : [];
}

/** The memo of the operation at this index, if that is a transfer and has one. */
export function memoOf(operations: Operation[], index: number): string | null {
  const [memo, auth, transfer] = [operations[index - 2], operations[index - 1], operations[index]];
  if (memo?.name !== 'memo' || transfer?.name !== 'ft4.transfer' || !authorisedAccount(auth)) return null;
  const [text, ...more] = memo.args;
  return typeof text === 'string' && more.length === 0 ? text : null;
}
