import { fromHex } from '../../../shared/bytes.ts';
import { type BlockHeader, blockRid, encodeHeader, encodeWitness } from '../../postchain/block.ts';
import { type HashVersion, merkleHash } from '../../postchain/merkle.ts';
import { publicKeyOf, signDigest } from '../../postchain/signature.ts';
import type { Row, Tables } from '../dapp/tables.ts';
import { bytes, integer } from '../dapp/types.ts';
import { NODE_KEY } from '../keys.ts';
import type { ValidatedTransaction } from './validation.ts';

export const NODE_PUBLIC_KEY = publicKeyOf(NODE_KEY);

export const blocks = {
  mount: 'blocks',
  attributes: { height: integer, rid: bytes, timestamp: integer, header: bytes, witness: bytes },
  indexes: [['height'], ['rid']],
  isSystem: true,
};

export const transactions = {
  mount: 'transactions',
  attributes: { rid: bytes, hash: bytes, height: integer, timestamp: integer, data: bytes },
  indexes: [['rid'], ['height']],
  isSystem: true,
};

export const transactionSigners = {
  mount: 'transaction_signers',
  attributes: { signer: bytes, transaction: integer, timestamp: integer },
  indexes: [['signer']],
  isSystem: true,
};

export type StoredBlock = Row<typeof blocks>;
export type StoredTransaction = Row<typeof transactions>;

export function lastBlock(db: Tables): StoredBlock | undefined {
  return db.all(blocks, {}, { newestFirst: true, limit: 1 })[0];
}

/** Signs a block of these transactions, and stores it with them. */
export function appendBlock(
  db: Tables,
  fields: Omit<BlockHeader, 'merkleRoot' | 'dependencies'>,
  included: ValidatedTransaction[],
  version: HashVersion,
): void {
  const { height, timestamp } = fields;
  const hashes = included.map(({ hash }) => hash);
  const header = encodeHeader({ ...fields, merkleRoot: merkleHash(hashes, version), dependencies: null });
  const rid = fromHex(blockRid(header, version));
  const witness = encodeWitness([{ signer: NODE_PUBLIC_KEY, signature: signDigest(rid, NODE_KEY) }]);
  db.create(blocks, { height, rid, timestamp, header, witness });

  for (const { rid, hash, data, signers } of included) {
    const { rowid } = db.create(transactions, { rid: fromHex(rid), hash, height, timestamp, data });
    for (const signer of signers) db.create(transactionSigners, { signer, transaction: rowid, timestamp });
  }
}
