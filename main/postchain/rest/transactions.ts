import * as z from 'zod/mini';
import { MAX_NODE_WORDS } from '../../../shared/errors.ts';
import { BlockRid, type ChainRid, TxRid } from '../../../shared/ids.ts';
import { MissingRouteError, TransactionRefusedError } from '../errors.ts';
import { toJson } from '../gtv/json.ts';
import type { Shape } from '../shapes.ts';
import type { Reply } from './exchange.ts';
import { jsonBytes, jsonId, natural, queryString, voteKeyWithoutWitness } from './fields.ts';
import { type Call, lacksRoute, readErrorBody, readGtv, readJson } from './reply.ts';

const WANTS_JSON = /^(?:Could not parse json|Invalid tx format)/;

/** `duplicate`: the node already had the transaction, in its queue or in a block. */
export interface PostResult {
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

/** Older nodes take a transaction only as hex inside JSON. */
export function postCall(chain: ChainRid, transaction: Uint8Array): Call<PostResult> {
  const path = `/tx/${chain}`;
  const wantsJson = (reply: Reply) =>
    reply.status === 415 || (reply.status === 400 && WANTS_JSON.test(readErrorBody(reply)?.words ?? ''));
  const asJson = () => ({ path, body: toJson({ tx: transaction }), read: readPosted });
  return { path, body: transaction, read: readPosted, older: { isNeeded: wantsJson, call: asJson } };
}

function readPosted(reply: Reply): PostResult {
  const { node, status } = reply;
  const words = status === 200 ? undefined : readErrorBody(reply)?.words;
  // Older nodes give a duplicate no status of its own.
  if (status === 409 || words === 'Transaction already in queue') return { node, outcome: 'duplicate' };
  if (status === 400 && words !== undefined) throw new TransactionRefusedError({ nodeWords: words });
  // A captive portal answers 200 too. Only a node's empty dict means that it was queued.
  if (reply.contentType.includes('json')) readJson(reply, z.object({}));
  else readGtv(reply);
  return { node, outcome: 'queued' };
}

const status = z.pipe(
  z.object({
    status: z.enum(['unknown', 'waiting', 'confirmed', 'rejected']),
    rejectReason: z.nullish(z.string()),
  }),
  z.transform(
    ({ status, rejectReason }): TransactionStatus =>
      status === 'rejected' ? { status, reason: rejectReason?.slice(0, MAX_NODE_WORDS) ?? '' } : { status },
  ),
);

/** Never put to a vote: only the node that took a transaction need know that it waits or was rejected. */
export function statusCall(chain: ChainRid, rid: TxRid, firstNode?: string): Call<TransactionStatus> {
  return {
    path: `/tx/${chain}/${rid}/status`,
    read: (reply) => readJson(reply, status),
    mayBeStale: ({ status }) => status === 'unknown',
    firstNode,
  };
}

const info = z.pipe(
  z.object({
    txRID: jsonId(TxRid),
    txHash: jsonBytes,
    txData: jsonBytes,
    blockRID: jsonId(BlockRid),
    blockHeight: natural,
    blockHeader: jsonBytes,
    witness: jsonBytes,
    timestamp: natural,
  }),
  z.transform(
    ({ txRID, txHash, txData, blockRID, ...rest }): TransactionInfo => ({
      ...rest,
      rid: txRID,
      hash: txHash,
      data: txData,
      blockRid: blockRID,
    }),
  ),
);

export function transactionCall(chain: ChainRid, rid: TxRid): Call<TransactionInfo | null> {
  const asked = info.check(z.refine((found) => found.rid === rid, 'is another transaction'));
  return {
    path: `/transactions/${chain}/${rid}`,
    read: (reply) => readIfInBlock(reply, asked),
    voteKey: voteKeyWithoutWitness,
    mayBeStale: (found) => found === null,
  };
}

/** The oldest nodes tell only that a transaction is in a block, and not in which. */
export function inclusionCall(
  chain: ChainRid,
  rid: TxRid,
  asOf?: BlockRid,
): Call<TransactionInfo | 'somewhere' | null> {
  // A node ignores the parameter. A cache before it cannot have an answer from before that block.
  const mark = queryString({ 'as-of': asOf });
  const rules = { voteKey: voteKeyWithoutWitness, mayBeStale: (found: unknown) => found === null };
  const read = (reply: Reply) => readIfInBlock(reply, z.object({ tx: jsonBytes })) && ('somewhere' as const);
  const call = () => ({ path: `/tx/${chain}/${rid}${mark}`, read, ...rules });
  const isNeeded = (reply: Reply) => lacksRoute(reply) && !saysAbsent(reply);
  const modern = transactionCall(chain, rid);
  return { ...modern, path: modern.path + mark, ...rules, older: { isNeeded, call } };
}

/** Never put to a vote: a proof is checked instead. */
export function proofCall(chain: ChainRid, rid: TxRid): Call<Uint8Array | null> {
  return {
    path: `/tx/${chain}/${rid}/confirmationProof`,
    read(reply) {
      if (lacksRoute(reply) && !saysAbsent(reply)) throw new MissingRouteError('The node gives no proofs.');
      return readIfInBlock(reply, z.object({ proof: jsonBytes }))?.proof ?? null;
    },
    mayBeStale: (found) => found === null,
  };
}

export function transactionsCall(chain: ChainRid, filter: TransactionFilter): Call<TransactionInfo[]> {
  const parameters = queryString({
    limit: filter.limit,
    'before-time': filter.beforeTime,
    'after-time': filter.afterTime,
    signer: filter.signer && Buffer.from(filter.signer).toString('hex'),
  });
  return {
    path: `/transactions/${chain}${parameters}`,
    read: (reply) => readJson(reply, z.array(info)),
    voteKey: voteKeyWithoutWitness,
  };
}

export function transactionCountCall(chain: ChainRid): Call<number> {
  return {
    path: `/transactions/${chain}/count`,
    read: (reply) => readJson(reply, z.object({ transactionsCount: natural })).transactionsCount,
    voteKey: String,
  };
}

/** "In no block" decides whether money is sent again, so a proxy's or a wrong node's 404 does not count. */
function readIfInBlock<T>(reply: Reply, shape: Shape<T>): T | null {
  return saysAbsent(reply) ? null : readJson(reply, shape);
}

/** A missing route is a 404 without words, or with a bare "Not found". */
function saysAbsent(reply: Reply): boolean {
  return lacksRoute(reply) && !/^(?:Not found)?$/i.test(readErrorBody(reply)?.words ?? '');
}
