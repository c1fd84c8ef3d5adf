import { fromHex, toHex } from '../../../shared/bytes.ts';
import { TxRid } from '../../../shared/ids.ts';
import { fromJson } from '../../postchain/gtv/json.ts';
import { isDict } from '../../postchain/gtv/value.ts';
import { refuse } from '../chain/http-error.ts';
import { blocks, type StoredTransaction, transactionSigners, transactions } from '../chain/ledger.ts';
import { confirmationProof } from '../chain/proof.ts';
import type { Tables } from '../dapp/tables.ts';
import { isHex } from '../dapp/types.ts';
import {
  BINARY,
  binary,
  chainOf,
  json,
  mediaType,
  numberIn,
  type Request,
  type Routes,
  ridIn,
  wantsBinary,
} from './request.ts';

const DEFAULT_LIMIT = 25;
const MAX_LIMIT = 600;

export const transactionRoutes: Routes = {
  'POST /tx/:chain': (request) => {
    chainOf(request).post(mediaType(request) === BINARY ? request.body : unwrapped(request.body));
    return wantsBinary(request) ? binary({}) : json({});
  },

  'GET /tx/:chain/:txRid': (request) => {
    const { data } = transactionOf(request);
    return wantsBinary(request) ? { type: BINARY, body: data } : json({ tx: data });
  },

  'GET /tx/:chain/:txRid/status': (request) =>
    json(chainOf(request).status(TxRid.parse(ridIn(request, 'txRid')))),

  'GET /tx/:chain/:txRid/confirmationProof': (request) =>
    json({ proof: confirmationProof(chainOf(request).db, transactionOf(request)) }),

  'GET /transactions/:chain/count': (request) => {
    const [last] = chainOf(request).db.all(transactions, {}, { newestFirst: true, limit: 1 });
    return json({ transactionsCount: last?.rowid ?? 0 });
  },

  'GET /transactions/:chain/:txRid': (request) => json(infoOf(chainOf(request).db, transactionOf(request))),

  'GET /transactions/:chain': (request) => {
    const { db } = chainOf(request);
    const order = {
      newestFirst: true,
      limit: Math.min(numberIn(request, 'limit') ?? DEFAULT_LIMIT, MAX_LIMIT),
    };
    const timestamp = { above: numberIn(request, 'after-time'), below: numberIn(request, 'before-time') };
    const signer = request.search.get('signer');
    if (signer !== null && !isHex(signer)) refuse(400, "query 'signer' must be string");
    const signed =
      signer === null ? null : db.all(transactionSigners, { signer: fromHex(signer), timestamp }, order);
    const found = db.all(transactions, { timestamp, rowid: signed?.map((row) => row.transaction) }, order);
    return json(found.map((transaction) => infoOf(db, transaction)));
  },
};

function unwrapped(body: Uint8Array): Uint8Array {
  const wrapper = fromJson(body);
  const hex = isDict(wrapper) && wrapper.tx;
  return typeof hex === 'string' && isHex(hex) ? fromHex(hex) : refuse(400, "body 'body' must be object");
}

function transactionOf(request: Request): StoredTransaction {
  const { db } = chainOf(request);
  const rid = ridIn(request, 'txRid');
  return db.find(transactions, { rid }) ?? refuse(404, `Can't find transaction with RID: ${toHex(rid)}`);
}

function infoOf(db: Tables, { rid, hash, height, timestamp, data }: StoredTransaction) {
  const block = db.get(blocks, { height });
  return {
    blockRID: block.rid,
    blockHeight: height,
    blockHeader: block.header,
    witness: block.witness,
    timestamp,
    txRID: rid,
    txHash: hash,
    txData: data,
  };
}
