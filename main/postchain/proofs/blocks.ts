import { setImmediate } from 'node:timers/promises';
import { equalBytes } from '../../../shared/bytes.ts';
import type { BlockRid, ChainRid, TxRid } from '../../../shared/ids.ts';
import { type BlockHeader, blockRid, decodeHeader } from '../block.ts';
import type { ChainClient } from '../client.ts';
import { type HashVersion, merkleHash } from '../merkle.ts';
import type { Block } from '../rest/blocks.ts';
import type { LastBlock } from '../rest/chain.ts';
import { decodeTransaction, transactionHash, transactionRid } from '../transaction.ts';
import { InvalidProofError } from './errors.ts';
import { readable } from './verify.ts';

/** How much is read to show that a transaction is in no block. Ten minutes of a chain that makes a block a second fit. */
const MAX_READ = { blocks: 2000, bytes: 8 * 2 ** 20 };
const PAGE_SIZE = 50;

export type IdentifiedHeader = BlockHeader & { rid: BlockRid };

/** The header that a block's RID stands for. What a node writes beside it is not signed. */
export function headerOf({ rid, header: encoded, height }: Block, chainRid: ChainRid): IdentifiedHeader {
  const header = readable('block header', () => decodeHeader(encoded));
  const isIt = versionsOf(header).some((version) => blockRid(encoded, version) === rid);
  if (isIt && header.chainRid === chainRid && header.height === height) return { ...header, rid };
  throw new InvalidProofError('its header is of another block');
}

/**
 * Every transaction in the blocks from `top` back to, but without, the first that `isTooOld`. Each header names the one
 * before it, so the signatures on `top` hold for all. Null if that is too much to read.
 */
export async function transactionsBackFrom(
  client: ChainClient,
  top: LastBlock,
  isTooOld: (header: BlockHeader) => boolean,
): Promise<Map<TxRid, LastBlock> | null> {
  const found = new Map<TxRid, LastBlock>();
  let [next, size] = [{ rid: top.rid, height: top.height }, 0];
  while (top.height - next.height < MAX_READ.blocks && size < MAX_READ.bytes) {
    const page = await client.blocks({ beforeHeight: next.height + 1, limit: PAGE_SIZE, withData: true });
    if (page.length === 0) throw new InvalidProofError('a block is missing');
    for (const block of page) {
      const header = headerOf(block, client.chainRid);
      if (header.rid !== next.rid) throw new InvalidProofError('its blocks do not follow each other');
      if (isTooOld(header)) return found;
      const { rid, height, timestamp } = header;
      for (const txRid of transactionsOf(block, header)) found.set(txRid, { rid, height, timestamp });
      if (height === 0) return found;
      size += block.transactions.reduce((sum, { data }) => sum + (data?.length ?? 0), 0);
      next = { rid: header.previousRid, height: height - 1 };
      await setImmediate();
    }
  }
  return null;
}

/** A block commits to hashes that cover the signatures too, so only the bytes tell the ids. */
function transactionsOf(block: Block, header: BlockHeader): TxRid[] {
  const transactions = block.transactions.map(({ data }) =>
    readable('transaction', () => decodeTransaction(data ?? new Uint8Array())),
  );
  for (const version of versionsOf(header)) {
    const hashes = transactions.map((each) => transactionHash(each, version));
    if (equalBytes(merkleHash(hashes, version), header.merkleRoot))
      return transactions.map((each) => transactionRid(each, version));
  }
  throw new InvalidProofError("its transactions do not lead to the block's Merkle root");
}

function versionsOf({ extra }: BlockHeader): HashVersion[] {
  return ([1, 2] as const).filter((version) => version === (extra.merkle_hash_version ?? version));
}
