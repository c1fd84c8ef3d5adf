import { encodeGtv } from '../../postchain/gtv/encode.ts';
import type { Gtv } from '../../postchain/gtv/value.ts';
import { hashPair, merkleHash, Prefix } from '../../postchain/merkle.ts';
import type { Tables } from '../dapp/tables.ts';
import { blocks, type StoredTransaction, transactions } from './ledger.ts';

const Kind = { hash: 100, value: 101, inner: 102, array: 103 } as const;
const NO_POSITION = -10;

/** A subtree is told by its hash alone, unless the proven transaction is in it. */
interface Subtree {
  hash: Uint8Array;
  path?: Gtv;
}

/** The path from a transaction's hash up to its block's Merkle root, with that block's header and witness. */
export function confirmationProof(db: Tables, { height, hash, rowid }: StoredTransaction): Uint8Array {
  const siblings = db.all(transactions, { height });
  const txIndex = siblings.findIndex((sibling) => sibling.rowid === rowid);
  // Both hash versions hash a leaf alike.
  let level = siblings.map<Subtree>((sibling, position) => ({
    hash: merkleHash(sibling.hash, 2),
    path: position === txIndex ? [Kind.value, position, hash] : undefined,
  }));
  while (level.length > 2) level = level.flatMap((left, i, all) => (i % 2 ? [] : join(left, all[i + 1])));

  const merkleProofTree = [
    Kind.array,
    siblings.length,
    NO_POSITION,
    toProofNode(level[0]),
    toProofNode(level[1]),
  ];
  const { header, witness } = db.get(blocks, { height });
  return encodeGtv({ hash, blockHeader: header, witness, merkleProofTree, txIndex });
}

function join(left: Subtree, right: Subtree | undefined): Subtree {
  if (!right) return left;
  const path = left.path || right.path ? [Kind.inner, toProofNode(left), toProofNode(right)] : undefined;
  return { hash: hashPair(Prefix.inner, left.hash, right.hash), path };
}

function toProofNode(subtree: Subtree | undefined): Gtv {
  return subtree?.path ?? [Kind.hash, subtree?.hash ?? new Uint8Array(32)];
}
