import * as z from 'zod';
import { LatchkeyError } from '../../../shared/errors.ts';
import { decodeGtv } from '../../postchain/gtv/decode.ts';
import { encodeGtv } from '../../postchain/gtv/encode.ts';
import { bytes } from '../../postchain/shapes.ts';
import { bucketOf } from '../accounts.ts';
import { MAX_ITEMS } from '../batch.ts';
import { merkleTree } from '../comet/merkle.ts';
import { toAddress } from '../ids.ts';
import { type QueryInput, type QueryName, type QueryResult, REMOVAL_BY_NOTE, SHAPES } from '../queries.ts';
import { HashRow, type State } from './state.ts';

const LARGE_PAGE_BYTES = 2 ** 20;
const HASH_BYTES = 32;

const NetworkRow = z.object({
  fingerprint: z.string(),
  records: z.int(),
  bytes: z.int(),
  removals: z.int(),
  note: z.nullable(bytes),
});
const RecordRow = z.object({
  fingerprint: z.string(),
  data: bytes,
  note: bytes,
  header: bytes,
  signature: bytes,
  index: z.int(),
  aunts: z.pipe(
    bytes,
    z.transform((all) =>
      Array.from({ length: all.length / HASH_BYTES }, (_, i) =>
        all.subarray(i * HASH_BYTES, (i + 1) * HASH_BYTES),
      ),
    ),
  ),
  height: z.int(),
  time: z.int(),
});

class InvalidQueryError extends LatchkeyError {
  override name = 'InvalidQueryError';
}

const HANDLERS: { [Name in QueryName]: (state: State, input: QueryInput<Name>) => QueryResult<Name> } = {
  features: () => [REMOVAL_BY_NOTE],

  account(state, { address }) {
    const { sequence, bytes } = state.account(address);
    return { sequence, bytes, quota: state.head()?.quotas.bytesPerOwner ?? 0 };
  },

  'account-proof'(state, { address }) {
    const number = bucketOf(toAddress(address));
    return { entries: state.bucket(number), aunts: merkleTree(state.bucketHashes()).aunts[number] ?? [] };
  },

  outcome(state, { address, id, sequence }) {
    const sql = 'SELECT hash FROM batches WHERE address = ? AND sequence = ?';
    return state.hashOfBatch(address, id) ?? state.db.get(HashRow, sql, address, sequence)?.hash ?? null;
  },

  networks({ db }, { address }) {
    const sql = `SELECT fingerprint, records, bytes, removals, (
        SELECT note FROM records WHERE address = networks.address AND scope = networks.fingerprint
        AND length(note) > 0 ORDER BY kind DESC, position DESC LIMIT 1) AS note
      FROM networks WHERE address = ? ORDER BY rowid`;
    return [...db.each(NetworkRow, sql, address)];
  },

  records({ db }, { address, scope, kind, before, limit }) {
    const sql = `SELECT fingerprint, data, note, header, signature, aunts, height, time,
        position % ${MAX_ITEMS} AS "index"
      FROM records JOIN batches ON batches.address = records.address AND sequence = position / ${MAX_ITEMS}
      WHERE records.address = ? AND scope = ? AND kind = ? AND position < ? ORDER BY position DESC`;
    const records = [];
    let size = 0;
    for (const record of db.each(RecordRow, sql, address, scope, kind, before)) {
      if (records.length === limit || size > LARGE_PAGE_BYTES) return { records, more: 1 };
      records.push(record);
      size += record.data.length;
    }
    return { records, more: 0 };
  },
};

export function runQuery(state: State, name: string, data: Uint8Array): Uint8Array {
  if (!isQueryName(name)) throw new InvalidQueryError('There is no such query.');
  return encodeGtv(runHandler(state, name, data));
}

function runHandler<Name extends QueryName>(state: State, name: Name, data: Uint8Array): QueryResult<Name> {
  const input = SHAPES[name].takes.safeParse(decodeGtv(data));
  if (!input.success) throw new InvalidQueryError(`These are not the arguments of ${name}.`);
  return HANDLERS[name](state, input.data);
}

function isQueryName(name: string): name is QueryName {
  return Object.hasOwn(SHAPES, name);
}
