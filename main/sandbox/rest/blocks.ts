import { fromHex } from '../../../shared/bytes.ts';
import { decodeHeader, decodeWitness } from '../../postchain/block.ts';
import { refuse } from '../chain/http-error.ts';
import { blocks, type StoredBlock, transactions } from '../chain/ledger.ts';
import type { Where } from '../dapp/tables.ts';
import { binary, chainOf, json, numberIn, type Request, type Routes, ridIn, wantsBinary } from './request.ts';

const DEFAULT_LIMIT = 25;
const MAX_LIMIT = 100;

export const blockRoutes: Routes = {
  'GET /blocks/:chain': (request) => {
    const { db } = chainOf(request);
    const height = { above: numberIn(request, 'after-height'), below: numberIn(request, 'before-height') };
    const timestamp = { above: numberIn(request, 'after-time'), below: numberIn(request, 'before-time') };
    if (height.below !== undefined && timestamp.below !== undefined) {
      refuse(400, 'Cannot specify both before-time and before-height');
    }
    const limit = Math.min(numberIn(request, 'limit') ?? DEFAULT_LIMIT, MAX_LIMIT);
    const found = db.all(blocks, { height, timestamp }, { newestFirst: true, limit });
    return json(found.map((block) => withWitnesses(detailsOf(request, block))));
  },

  'GET /blocks/:chain/height/:height': (request) => {
    const { height = '' } = request.path;
    if (!/^\d{1,15}$/.test(height)) refuse(400, "path 'height' must be integer");
    return oneBlock(request, { height: Number(height) });
  },

  'GET /blocks/:chain/:blockRid': (request) => oneBlock(request, { rid: ridIn(request, 'blockRid') }),
};

/** An unknown block is null, with status 200. */
function oneBlock(request: Request, where: Where<typeof blocks>) {
  const block = chainOf(request).db.find(blocks, where);
  const details = block ? detailsOf(request, block) : null;
  return wantsBinary(request) ? binary(details) : json(details && withWitnesses(details));
}

function detailsOf(request: Request, { rid, header, height, timestamp, witness }: StoredBlock) {
  const withData = request.search.get('txs') === 'true';
  const included = chainOf(request).db.all(transactions, { height });
  return {
    rid,
    prevBlockRID: fromHex(decodeHeader(header).previousRid),
    header,
    height,
    timestamp,
    witness,
    transactions: included.map(({ rid, hash, data }) => ({ rid, hash, ...(withData && { data }) })),
  };
}

function withWitnesses(details: ReturnType<typeof detailsOf>) {
  return { ...details, witnesses: decodeWitness(details.witness).map(({ signer }) => signer) };
}
