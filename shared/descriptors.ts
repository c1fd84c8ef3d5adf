import * as z from 'zod';
import { type DescriptorId, SignerId } from './ids.ts';

/** Manages the account's descriptors. */
export const MANAGE = 'A';
/** Moves the account's tokens. */
export const TRANSFER = 'T';

export const Rule = z.object({
  variable: z.enum(['op_count', 'block_time', 'block_height']),
  operator: z.enum(['lt', 'le', 'eq', 'ge', 'gt']),
  value: z.bigint(),
});
export type Rule = z.output<typeof Rule>;

/** Who may act for an account, with which rights, and for how long. It holds while all its rules do. */
export const Descriptor = z.object({
  kind: z.enum(['single', 'multi']),
  signers: z.array(SignerId).min(1),
  required: z.int().positive(),
  flags: z.array(z.string()),
  rules: z.array(Rule),
});
export type Descriptor = z.output<typeof Descriptor>;

export interface AccountDescriptor extends Descriptor {
  id: DescriptorId;
  /** It has rules, which the chain does not tell and this wallet did not set. `rules` is then empty. */
  rulesUnknown?: true;
}

/** How a transaction authorised one operation for one account. */
export interface SignedBy {
  /** Null where it names none of the account's. */
  descriptor: DescriptorId | null;
  /** The transaction's signers. None where EVM signatures authorised the operation. */
  keys: SignerId[];
  /**
   * For each of the descriptor's signers, the `s` of its EVM signature, or null. Not the `r`: a thief who has the key
   * can give any new signature the `r` of an old one.
   */
  evm?: (string | null)[];
  /** The transaction is past the limits of the decoder, or its authorisation has an odd form. */
  isUnreadable?: true;
}

/** The descriptor with which one key opens an account. */
export function soleOwner(signer: SignerId): Descriptor {
  return { kind: 'single', signers: [signer], required: 1, flags: [MANAGE, TRANSFER], rules: [] };
}
