import * as z from 'zod';
import { BlockRid, type ChainRid, TxRid } from '../../../shared/ids.ts';
import { TransactionRefusedError } from '../errors.ts';
import type { Shape } from '../shapes.ts';
import type { Reply } from './exchange.ts';
import { ballotWithoutWitness, hexBytes, natural, search } from './fields.ts';
import { type Call, complaint, readGtv, readJson, saysChainIsUnknown } from './reply.ts';

/** `duplicate`: the node already had the transaction, in its queue or in a block. */
export interface Posted {
  node: string;
  outcome: 'queued' | 'duplicate';
}

/** `reason` is the node's own text. */
export type TransactionStatus =
  { status: 'unknown' | 'waiting' | 'confirmed' } | { status: 'rejected'; reason: string };

export interface TransactionInfo {
  rid: TxRid;
  hash: Uint8Array;
  data: Uint8Array;
  blockRid: BlockRid;
  blockHeight: number;
  blockHeader: Uint8Array;
  witness: Uint8Array;
  timestamp: number;
}

export interface TransactionFilter {
  limit?: number;
  beforeTime?: number;
  afterTime?: number;
  signer?: Uint8Array;
}

export function postCall(chain: ChainRid, transaction: Uint8Array): Call<Posted> {
  return {
    path: `/tx/${chain}`,
    body: transaction,
    read(reply) {
      if (reply.status === 409) return { node: reply.node, outcome: 'duplicate' };
      const refusal = reply.status === 400 ? complaint(reply) : undefined;
      if (refusal) throw new TransactionRefusedError({ nodeWords: refusal.words });
      // A captive portal answers 200 too. Only a node's empty dict means that it was queued.
      if (reply.contentType.includes('json')) readJson(reply, z.object({}));
      else readGtv(reply);
      return { node: reply.node, outcome: 'queued' };
    },
  };
}

const status = z
  .object({
    status: z.enum(['unknown', 'waiting', 'confirmed', 'rejected']),
    rejectReason: z.string().nullish(),
  })
  .transform(
    ({ status, rejectReason }): TransactionStatus =>
      status === 'rejected' ? { status, reason: rejectReason ?? '' } : { status },
  );

/** Never put to a vote: only the node that took a transaction need know that it waits or was rejected. */
export function statusCall(chain: ChainRid, rid: TxRid, firstNode?: string): Call<TransactionStatus> {
  return {
    path: `/tx/${chain}/${rid}/status`,
    read: (reply) => readJson(reply, status),
    isBlank: ({ status }) => status === 'unknown',
    firstNode,
  };
}

const info = z
  .object({
    txRID: TxRid,
    txHash: hexBytes,
    txData: hexBytes,
    blockRID: BlockRid,
    blockHeight: natural,
    blockHeader: hexBytes,
    witness: hexBytes,
    timestamp: natural,
  })
  .transform(
    ({ txRID, txHash, txData, blockRID, ...rest }): TransactionInfo => ({
      ...rest,
      rid: txRID,
      hash: txHash,
      data: txData,
      blockRid: blockRID,
    }),
  );

export function transactionCall(chain: ChainRid, rid: TxRid): Call<TransactionInfo | null> {
  const asked = info.refine((found) => found.rid === rid, 'it is another transaction');
  return {
    path: `/transactions/${chain}/${rid}`,
    read: (reply) => readIfInBlock(reply, asked),
    ballot: ballotWithoutWitness,
    isBlank: (found) => found === null,
  };
}

/** Never put to a vote: a proof is checked instead. */
export function proofCall(chain: ChainRid, rid: TxRid): Call<Uint8Array | null> {
  return {
    path: `/tx/${chain}/${rid}/confirmationProof`,
    read: (reply) => readIfInBlock(reply, z.object({ proof: hexBytes }))?.proof ?? null,
    isBlank: (found) => found === null,
  };
}

export function transactionsCall(chain: ChainRid, filter: TransactionFilter): Call<TransactionInfo[]> {
  const parameters = search({
    limit: filter.limit,
    'before-time': filter.beforeTime,
    'after-time': filter.afterTime,
    signer: filter.signer && Buffer.from(filter.signer).toString('hex'),
  });
  return {
    path: `/transactions/${chain}${parameters}`,
    read: (reply) => readJson(reply, z.array(info)),
    ballot: ballotWithoutWitness,
  };
}

export function transactionCountCall(chain: ChainRid): Call<number> {
  return {
    path: `/transactions/${chain}/count`,
    read: (reply) => readJson(reply, z.object({ transactionsCount: natural })).transactionsCount,
    ballot: String,
  };
}

/** "In no block" decides whether money is sent again, so a proxy's or a wrong node's 404 does not count. */
function readIfInBlock<T>(reply: Reply, shape: Shape<T>): T | null {
  const isAbsent = reply.status === 404 && complaint(reply) && !saysChainIsUnknown(reply);
  return isAbsent ? null : readJson(reply, shape);
}
