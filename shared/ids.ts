import * as z from 'zod/mini';
import { toHex } from './bytes.ts';

/** Checked before bytes are spelled out, which takes many times their size. */
const MAX_DIGITS = 2048;

export type IdSchema<Id extends string> = z.ZodMiniType<Id, string | Uint8Array>;

/** Ids are bytes on the wire and upper-case hex everywhere else. Each schema takes either. */
function id(digits: RegExp) {
  const canonical = (value: string | Uint8Array) =>
    typeof value === 'string' ? value.toUpperCase() : toHex(value);
  const given = z.custom<string | Uint8Array>(
    (value) => typeof value === 'string' || value instanceof Uint8Array,
    'must be an id in hex',
  );
  // A payout reads a million ids, and each step of a schema costs about as much as the reading.
  const read = z.transform((input: string | Uint8Array, { issues }) => {
    const hex = input.length <= MAX_DIGITS ? canonical(input) : undefined;
    if (hex !== undefined && digits.test(hex)) return hex;
    issues.push({ code: 'custom', message: 'is not an id of this kind', input });
    return z.NEVER;
  });
  return z.pipe(given, read);
}

const HASH = /^[0-9A-F]{64}$/;
const ANY_BYTES = /^(?:[0-9A-F]{2}){0,1024}$/;

export const ChainRid = id(HASH).brand<'ChainRid'>();
export type ChainRid = z.output<typeof ChainRid>;

export const BlockRid = id(HASH).brand<'BlockRid'>();
export type BlockRid = z.output<typeof BlockRid>;

export const TxRid = id(HASH).brand<'TxRid'>();
export type TxRid = z.output<typeof TxRid>;

/** Usually a hash, but a dapp may choose other ids, and a transfer may name any bytes. */
export const AccountId = id(ANY_BYTES).brand<'AccountId'>();
export type AccountId = z.output<typeof AccountId>;

export const AssetId = id(ANY_BYTES).brand<'AssetId'>();
export type AssetId = z.output<typeof AssetId>;

export const DescriptorId = id(HASH).brand<'DescriptorId'>();
export type DescriptorId = z.output<typeof DescriptorId>;

/** A compressed secp256k1 public key (33 bytes) or an EVM address (20 bytes). */
export const SignerId = id(/^(?:[0-9A-F]{66}|[0-9A-F]{40})$/).brand<'SignerId'>();
export type SignerId = z.output<typeof SignerId>;

export type SignerKind = 'chromia' | 'evm';

export function signerKind(signer: SignerId): SignerKind {
  return signer.length === 40 ? 'evm' : 'chromia';
}

// In a file of its own, so that a page that only shows ids loads no parser.
export { shortId } from './short-id.ts';
