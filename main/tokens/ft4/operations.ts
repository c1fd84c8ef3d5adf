import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import { AccountId, AssetId, DescriptorId, SignerId } from '../../../shared/ids.ts';
import type { Gtv } from '../../postchain/gtv/value.ts';
import { type HashVersion, merkleHash } from '../../postchain/merkle.ts';
import { ABORT_EARLY, bytes, wire } from '../../postchain/shapes.ts';
import type { Operation } from '../../postchain/transaction.ts';
import type { DescriptorRef } from '../plan.ts';
import type { Transfer } from '../tokens.ts';
import { descriptorArgument as descriptor, newAccountId } from './descriptor.ts';

const ADDRESS_BYTES = 20;

const account = wire(AccountId);
const asset = wire(AssetId);
const amount = z.bigint().positive();
const evmSignatures = z.array(z.tuple([bytes, bytes, z.int()]).nullable());
const joining = [descriptor, descriptor.nullable()] as const;

/** The arguments of those operations that planning and history read too, in their one strict form. */
export const FT4_ARGUMENTS = {
  'ft4.ft_auth': z.tuple([account, wire(DescriptorId)]),
  'ft4.evm_auth': z.tuple([account, wire(DescriptorId), evmSignatures]),
  'ft4.evm_signatures': z.tuple([z.array(wire(SignerId)), evmSignatures]),
  'ft4.transfer': z.tuple([account, asset, amount]),
  'ft4.add_auth_descriptor': z.tuple([descriptor]),
  'ft4.update_main_auth_descriptor': z.tuple([descriptor]),
  'ft4.delete_auth_descriptor': z.tuple([wire(DescriptorId)]),
  'ft4.delete_auth_descriptors_for_signer': z.tuple([wire(SignerId)]),
  'ft4.ras_open': z.tuple(joining),
  'ft4.ras_transfer_open': z.tuple(joining),
  'ft4.ras_transfer_fee': z.tuple([asset, ...joining]),
  'ft4.ras_transfer_subscription': z.tuple([asset, ...joining]),
};

/** The account on whose behalf the operation after this one runs, if this one authorises. */
export function authorisedAccount(operation: Operation | undefined): AccountId | undefined {
  return operation && authorisationIn(operation)?.account;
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

/** The wallet's EVM addresses among an operation's arguments. */
export function ownAddressesIn({ args }: Operation, held: ReadonlySet<SignerId>): SignerId[] {
  const isAddress = (arg: Gtv) => arg instanceof Uint8Array && arg.length === ADDRESS_BYTES;
  return args
    .filter(isAddress)
    .map((address) => SignerId.parse(address))
    .filter((signer) => held.has(signer));
}

/** A dapp's catch-all handler answers for these names too, but an auth operation has no place before them. */
const NEVER_AUTHORISED =
  /^(?:nop|timeb|iccf_proof|memo|ft4\.(?:ft_auth|evm_auth|evm_signatures|admin\.\w+))$/;
export const AUTHORISES_NEXT = /^ft4\.(?:ft_auth|evm_auth)$/;

export function mayTakeAuth({ name }: Operation, previous: Operation | undefined): boolean {
  return !NEVER_AUTHORISED.test(name) && !AUTHORISES_NEXT.test(previous?.name ?? '');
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

const HAS_EVM_SLOTS = /^ft4\.evm_(?:auth|signatures)$/;

/** The places for EVM signatures, each null until it is signed. */
export function evmSlotsOf(operation: Operation | undefined): Gtv[] {
  const slots = operation && HAS_EVM_SLOTS.test(operation.name) && operation.args.at(-1);
  return Array.isArray(slots) ? slots : [];
}

export function withEvmSlots(
  operations: Operation[],
  fill: (present: Gtv, operation: number, slot: number) => Gtv,
): Operation[] {
  return operations.map((operation, index) => {
    const slots = evmSlotsOf(operation).map((present, slot) => fill(present, index, slot));
    return slots.length > 0 ? { ...operation, args: operation.args.with(-1, slots) } : operation;
  });
}

/** By their arguments, which are never changed in place. A payout's would be read ten times a payment. */
const keyAuthorisations = new WeakMap<Gtv[], DescriptorRef>();

/** The descriptor that authorises the operation after this one, if this one authorises. */
export function authorisationIn({ name, args }: Operation): DescriptorRef | undefined {
  if (name !== 'ft4.ft_auth' && name !== 'ft4.evm_auth') return undefined;
  const known = name === 'ft4.ft_auth' && keyAuthorisations.get(args);
  if (known) return known;
  const [account, descriptor] = FT4_ARGUMENTS[name].safeParse(args, ABORT_EARLY).data ?? [];
  if (account === undefined || !descriptor) return undefined;
  if (name === 'ft4.ft_auth') keyAuthorisations.set(args, { account, descriptor });
  return { account, descriptor };
}

/** The descriptor that the operation at this index gives to an account, a new one included. */
export function additionAt(
  operations: Operation[],
  index: number,
  version: HashVersion,
): DescriptorRef | undefined {
  const { name = '', args = [] } = operations[index] ?? {};
  const opens = name.startsWith('ft4.ras_') || operations[index + 1]?.name === 'ft4.register_account';
  const adds = name === 'ft4.add_auth_descriptor' || name === 'ft4.update_main_auth_descriptor';
  const given =
    opens || adds ? args.find((arg) => descriptor.safeParse(arg, ABORT_EARLY).success) : undefined;
  const added = descriptor.safeParse(given, ABORT_EARLY).data;
  const account = added && (opens ? newAccountId(added) : authorisedAccount(operations[index - 1]));
  return account && given
    ? { account, descriptor: DescriptorId.parse(merkleHash(given, version)) }
    : undefined;
}

/** The operation that takes an unclaimed transfer back. */
export const RECALL = 'ft4.recall_unclaimed_transfer';
