import * as z from 'zod';
import { BlockRid, type ChainRid, TxRid } from '../../../shared/ids.ts';
import { ballotWithoutWitness, hexBytes, inPath, natural, search } from './fields.ts';
import { type Call, readJson } from './reply.ts';

export interface Block {
  rid: BlockRid;
  /** The first block names the chain's RID here. */
  previousRid: BlockRid;
  height: number;
  timestamp: number;
  header: Uint8Array;
  witness: Uint8Array;
  /** `data` comes only with `withData`. */
  transactions: { rid: TxRid; hash: Uint8Array; data?: Uint8Array | undefined }[];
}

export interface BlockFilter {
  limit?: number;
  beforeHeight?: number;
  afterHeight?: number;
  beforeTime?: number;
  afterTime?: number;
  withData?: boolean;
}

const block = z
  .object({
    rid: BlockRid,
    prevBlockRID: BlockRid,
    height: natural,
    timestamp: natural,
    header: hexBytes,
    witness: hexBytes,
    transactions: z.array(
      z.object({
        rid: TxRid,
        hash: hexBytes,
        data: hexBytes.nullish().transform((data) => data ?? undefined),
      }),
    ),
  })
  .transform(({ prevBlockRID, ...rest }): Block => ({ ...rest, previousRid: prevBlockRID }));

export function blockCall(chain: ChainRid, at: number | BlockRid, withData?: boolean): Call<Block | null> {
  const place = typeof at === 'number' ? `height/${inPath('height', at)}` : at;
  const asked = block.refine(({ rid, height }) => at === rid || at === height, 'it is another block');
  return {
    path: `/blocks/${chain}/${place}${search({ txs: withData })}`,
    read: (reply) => readJson(reply, asked.nullable()),
    ballot: ballotWithoutWitness,
    isBlank: (found) => found === null,
  };
}

export function blocksCall(chain: ChainRid, filter: BlockFilter): Call<Block[]> {
  const parameters = search({
    limit: filter.limit,
    'before-height': filter.beforeHeight,
    'after-height': filter.afterHeight,
    'before-time': filter.beforeTime,
    'after-time': filter.afterTime,
    txs: filter.withData,
  });
  return {
    path: `/blocks/${chain}${parameters}`,
    read: (reply) => readJson(reply, z.array(block)),
    ballot: ballotWithoutWitness,
  };
}
