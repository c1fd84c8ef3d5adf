import * as z from 'zod/mini';
import { equalBytes, fromHex, toHex } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { type BlockRid, ChainRid, type TxRid } from '../../../shared/ids.ts';
import { blockRid, decodeHeader, decodeWitness, type Witness } from '../block.ts';
import { decodeBoundedGtv } from '../gtv/decode.ts';
import { type HashVersion, toHashVersion } from '../merkle.ts';
import { quorum } from '../nodes/majority.ts';
import { type RidInput, toRid } from '../options.ts';
import { anyGtv, bytes } from '../shapes.ts';
import { verifySignature } from '../signature.ts';
import { type Transaction, transactionFromGtv, transactionHash, transactionRid } from '../transaction.ts';
import { InvalidProofError } from './errors.ts';
import { rootOfPath } from './path.ts';

/** All that it takes to show that a transaction is in a block. */
export interface InclusionProof {
  chainRid: RidInput;
  /** The encoded transaction. */
  data: Uint8Array;
  /** The confirmation proof, as a node encodes it. */
  proof: Uint8Array;
  /** The keys that signed the chain's blocks at that height. The proof is as good as this list. */
  signers: Uint8Array[];
  /** The chain's version at that height, for a header that names none. The default is 1. */
  hashVersion?: HashVersion | undefined;
}

export interface ProvenTransaction extends InclusionProof {
  chainRid: ChainRid;
  hashVersion: HashVersion;
  rid: TxRid;
  hash: Uint8Array;
  transaction: Transaction;
  block: { rid: BlockRid; height: number; timestamp: number };
}

const proofShape = z.object({
  hash: bytes,
  blockHeader: bytes,
  witness: bytes,
  merkleProofTree: anyGtv,
  txIndex: z.int(),
});

/** Works offline. Throws an `InvalidProofError` that names the first thing that does not hold. */
export function verifyProof(evidence: InclusionProof): ProvenTransaction {
  const { data, proof, signers } = evidence;
  const chainRid = toRid(ChainRid, evidence.chainRid);
  const { header, blockHeader, witness, merkleProofTree, txIndex, hash } = decodeProof(proof);
  const transaction = readable('transaction', () => transactionFromGtv(decodeBoundedGtv(data)));
  if (header.chainRid !== chainRid || transaction.chainRid !== chainRid) {
    throw new InvalidProofError('it is of another chain');
  }
  const named = header.extra.merkle_hash_version ?? evidence.hashVersion ?? 1;
  const hashVersion = readable('hash version', () => toHashVersion(named));
  if (!equalBytes(hash, transactionHash(transaction, hashVersion))) {
    throw new InvalidProofError('it is of another transaction');
  }
  if (!equalBytes(rootOfPath(merkleProofTree, txIndex, hash), header.merkleRoot)) {
    throw new InvalidProofError("its path does not lead to the block's Merkle root");
  }
  const block = {
    rid: blockRid(blockHeader, hashVersion),
    height: header.height,
    timestamp: header.timestamp,
  };
  checkWitness(witness, block.rid, signers);
  const rid = transactionRid(transaction, hashVersion);
  return { chainRid, data, proof, signers, hashVersion, rid, hash, transaction, block };
}

/** Checks the form only. */
export function decodeProof(proof: Uint8Array) {
  const parts = readable('encoding', () => proofShape.parse(decodeBoundedGtv(proof)));
  return {
    ...parts,
    header: readable('block header', () => decodeHeader(parts.blockHeader)),
    witness: readable('witness', () => decodeWitness(parts.witness)),
  };
}

export function checkWitness(witness: Witness, block: BlockRid, signers: Uint8Array[]): void {
  const known = new Set(signers.map(toHex));
  const needed = quorum(known.size);
  const unused = new Set(known);
  for (const { signer, signature } of witness) {
    if (!unused.delete(toHex(signer))) {
      throw new InvalidProofError(
        "its block is signed twice by one key, or by a key that is not the chain's",
      );
    }
    if (!verifySignature(signature, fromHex(block), signer)) {
      throw new InvalidProofError(`the signature of ${toHex(signer)} does not fit its block`);
    }
  }
  if (witness.length < needed) {
    throw new InvalidProofError(`its block has ${witness.length} of the ${needed} signatures that it needs`);
  }
}

export function readable<T>(part: string, decode: () => T): T {
  try {
    return decode();
  } catch (cause) {
    if (!(cause instanceof LatchkeyError || cause instanceof z.core.$ZodError)) throw cause;
    throw new InvalidProofError(`its ${part} cannot be read`, { cause });
  }
}
