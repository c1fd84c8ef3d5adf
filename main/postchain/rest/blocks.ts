import * as z from 'zod/mini';
import { BlockRid, type ChainRid, TxRid } from '../../../shared/ids.ts';
import { jsonBytes, jsonId, natural, queryString, urlNumber, voteKeyWithoutWitness } from './fields.ts';
import { type Call, lacksRoute, readJson } from './reply.ts';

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

const block = z.pipe(
  z.object({
    rid: jsonId(BlockRid),
    prevBlockRID: jsonId(BlockRid),
    height: natural,
    timestamp: natural,
    header: jsonBytes,
    witness: jsonBytes,
    transactions: z.array(
      z.object({
        rid: jsonId(TxRid),
        hash: jsonBytes,
        data: z.pipe(
          z.nullish(jsonBytes),
          z.transform((data) => data ?? undefined),
        ),
      }),
    ),
  }),
  z.transform(({ prevBlockRID, ...rest }): Block => ({ ...rest, previousRid: prevBlockRID })),
);

/** Undefined from a node that lacks the route. */
export function blockCall(
  chain: ChainRid,
  at: number | BlockRid,
  withData?: boolean,
): Call<Block | null | undefined> {
  const place = typeof at === 'number' ? `height/${urlNumber('height', at)}` : at;
  const asked = block.check(z.refine(({ rid, height }) => at === rid || at === height, 'is another block'));
  return {
    path: `/blocks/${chain}/${place}${queryString({ txs: withData })}`,
    read: (reply) => (lacksRoute(reply) ? undefined : readJson(reply, z.nullable(asked))),
    voteKey: (found) => voteKeyWithoutWitness(found ?? null),
    mayBeStale: (found) => !found,
  };
}

/** The oldest nodes list none. */
export function blocksCall(chain: ChainRid, filter: BlockFilter): Call<Block[]> {
  const parameters = queryString({
    limit: filter.limit,
    'before-height': filter.beforeHeight,
    'after-height': filter.afterHeight,
    'before-time': filter.beforeTime,
    'after-time': filter.afterTime,
    txs: filter.withData,
  });
  return {
    path: `/blocks/${chain}${parameters}`,
    read: (reply) => (lacksRoute(reply) ? [] : readJson(reply, z.array(block))),
    voteKey: voteKeyWithoutWitness,
  };
}
