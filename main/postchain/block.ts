import * as z from 'zod/mini';
import { fromHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { BlockRid, ChainRid } from '../../shared/ids.ts';
import { decodeBoundedGtv } from './gtv/decode.ts';
import { encodeGtv } from './gtv/encode.ts';
import type { Gtv, GtvDict } from './gtv/value.ts';
import { type HashVersion, merkleHash } from './merkle.ts';
import { describeMismatch } from './mismatch.ts';
import { ABORT_EARLY, anyGtv, bytes, dict, wire } from './shapes.ts';

export interface BlockHeader {
  chainRid: ChainRid;
  previousRid: BlockRid;
  /** The Merkle hash of the array of the block's transaction hashes. */
  merkleRoot: Uint8Array;
  timestamp: number;
  height: number;
  dependencies: Gtv;
  extra: GtvDict;
}

/** The block signers' signatures over a block's RID. */
export type Witness = { signer: Uint8Array; signature: Uint8Array }[];

export class InvalidBlockError extends LatchkeyError {
  override name = 'InvalidBlockError';
}

const shape = z.tuple([wire(ChainRid), wire(BlockRid), bytes, z.int(), z.int(), anyGtv, dict]);

export function encodeHeader(header: BlockHeader): Uint8Array {
  const { chainRid, previousRid, merkleRoot, timestamp, height, dependencies, extra } = header;
  return encodeGtv([
    fromHex(chainRid),
    fromHex(previousRid),
    merkleRoot,
    timestamp,
    height,
    dependencies,
    extra,
  ]);
}

export function decodeHeader(encoded: Uint8Array): BlockHeader {
  const parsed = shape.safeParse(decodeBoundedGtv(encoded), ABORT_EARLY);
  if (!parsed.success) throw new InvalidBlockError(`Not a block header: ${describeMismatch(parsed.error)}.`);
  const [chainRid, previousRid, merkleRoot, timestamp, height, dependencies, extra] = parsed.data;
  return { chainRid, previousRid, merkleRoot, timestamp, height, dependencies, extra };
}

export function blockRid(encodedHeader: Uint8Array, version: HashVersion): BlockRid {
  return BlockRid.parse(merkleHash(decodeBoundedGtv(encodedHeader), version));
}

/** Not GTV: a count, then each key and signature after its length, all as 32-bit big-endian numbers. */
export function encodeWitness(witness: Witness): Uint8Array {
  const uint32 = (value: number) => fromHex(value.toString(16).padStart(8, '0'));
  const fields = witness.flatMap(({ signer, signature }) => [signer, signature]);
  return new Uint8Array(
    Buffer.concat([uint32(witness.length), ...fields.flatMap((f) => [uint32(f.length), f])]),
  );
}

export function decodeWitness(encoded: Uint8Array): Witness {
  let at = 0;
  const take = (size: number) => {
    if (at + size > encoded.length) throw new InvalidBlockError("The block's witness ends too early.");
    at += size;
    return Buffer.from(encoded.subarray(at - size, at));
  };
  const field = () => new Uint8Array(take(take(4).readUInt32BE()));

  const witness: Witness = [];
  for (let left = take(4).readUInt32BE(); left > 0; left--)
    witness.push({ signer: field(), signature: field() });
  if (at !== encoded.length) throw new InvalidBlockError("Bytes follow the end of the block's witness.");
  return witness;
}
