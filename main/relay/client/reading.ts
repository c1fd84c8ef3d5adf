import { toHex } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { ed25519Verify } from '../../ed25519.ts';
import { InvalidSettingError, RequestCancelledError } from '../../postchain/errors.ts';
import { DRY_RUN_SEQUENCE, decodeHeader, leafOf, MAX_ITEMS } from '../batch.ts';
import { isInTree } from '../comet/merkle.ts';
import { getFingerprint, REMOVAL_PREFIX, toAddress, transactionHash } from '../ids.ts';
import { type Item, type Kind, removedBy, scopeOf } from '../items.ts';
import { MAX_PAGE_RECORDS, type QueryResult } from '../queries.ts';
import { askQuorum, type RelayConnection } from './quorum.ts';
import { RelayError, type Rpc } from './rpc.ts';

/** A record whose owner's signature has been checked. Its `height` and `time` are the relay's word. */
export interface RelayRecord extends Item {
  hash: string;
  batchId: string;
  /** In a removal history: the hash of the record that was removed. */
  removed: string | null;
  /** Its place among all of the owner's records. */
  position: number;
  height: number;
  time: number;
}

export interface RecordPage {
  /** Newest first. */
  records: RelayRecord[];
  /** The `before` of the next page. */
  next: number | null;
}

export interface PageOptions {
  before?: number | null | undefined;
  limit?: number | undefined;
}

export class NothingReadError extends LatchkeyError {
  override name = 'NothingReadError';
}

/** An owner's networks and use of space. This is one relay's word: only records are signed. */
export function readNetworks(connection: RelayConnection, userAddress: string) {
  const address = toAddress(userAddress);
  return fromFreshest(connection, address, async (rpc, { bytes, quota }) => {
    return { networks: (await rpc.query('networks', { address })).answer, bytes, quota };
  });
}

/** `name` is a scope's name or fingerprint. With the removal prefix before it, the scope's history is read. */
export async function readRecords(
  connection: RelayConnection,
  userAddress: string,
  name: string,
  options: PageOptions = {},
): Promise<RecordPage> {
  const kind = name.startsWith(REMOVAL_PREFIX) ? 'remove' : 'write';
  const scope = getFingerprint(kind === 'remove' ? name.slice(REMOVAL_PREFIX.length) : name);
  const address = toAddress(userAddress);
  const [before, limit] = [options.before ?? Number.MAX_SAFE_INTEGER, options.limit ?? 50];
  if (!Number.isInteger(limit) || limit < 1 || limit > MAX_PAGE_RECORDS) {
    throw new InvalidSettingError(`A page holds 1 to ${MAX_PAGE_RECORDS} records.`);
  }
  return fromFreshest(connection, address, async (rpc) => {
    const { answer } = await rpc.query('records', { address, scope, kind, before, limit });
    const records: RelayRecord[] = [];
    for (const stored of answer.records) {
      const record = checked(stored, { chainId: connection.set.chainId, address, scope, kind });
      if (!record || record.position >= (records.at(-1)?.position ?? before)) {
        throw new RelayError(rpc.relay, 'gave a record that its owner did not sign');
      }
      records.push(record);
    }
    return { records, next: answer.more ? (records.at(-1)?.position ?? null) : null };
  });
}

/** Each of a scope's records that has this hash, newest first. */
export async function readCopies(
  connection: RelayConnection,
  address: string,
  { fingerprint, hash }: RelayRecord,
): Promise<RelayRecord[]> {
  const copies: RelayRecord[] = [];
  let before: number | null = null;
  do {
    const page: RecordPage = await readRecords(connection, address, fingerprint, {
      before,
      limit: MAX_PAGE_RECORDS,
    });
    copies.push(...page.records.filter((record) => record.hash === hash));
    before = page.next;
  } while (before !== null);
  return copies;
}

/** Any quorum holds a relay that has the owner's last proven batch. One relay alone is read too. */
async function fromFreshest<Result>(
  connection: RelayConnection,
  address: string,
  read: (rpc: Rpc, account: QueryResult<'account'>) => Promise<Result>,
): Promise<Result> {
  const { answers, failures } = await askQuorum(connection, async (rpc) => {
    return (await rpc.query('account', { address })).answer;
  });
  for (const { rpc, answer } of answers.sort((a, b) => b.answer.sequence - a.answer.sequence)) {
    try {
      return await read(rpc, answer);
    } catch (error) {
      if (!(error instanceof LatchkeyError)) throw error;
      failures.push(error);
    }
  }
  if (connection.signal?.aborted) throw new RequestCancelledError(connection.signal);
  const cause = failures.at(-1);
  throw new NothingReadError(`No relay of ${connection.set.name} could be read. ${cause?.message}`, {
    cause,
  });
}

function checked(
  {
    fingerprint,
    data,
    note,
    header,
    signature,
    index,
    aunts,
    height,
    time,
  }: QueryResult<'records'>['records'][number],
  { chainId, address, scope, kind }: { chainId: string; address: string; scope: string; kind: Kind },
): RelayRecord | undefined {
  const signed = decodeHeader(header);
  const item = { data, fingerprint, note };
  const isOwners =
    signed.chainId === chainId &&
    signed.address === address &&
    signed.sequence !== DRY_RUN_SEQUENCE &&
    signed.kind === kind &&
    isInTree(leafOf(item), { index, total: signed.count, aunts }, signed.root) &&
    ed25519Verify(signature, header, signed.owner);
  if (!isOwners || scopeOf(kind, item) !== scope) return undefined;
  return {
    ...item,
    hash: toHex(transactionHash(item)),
    batchId: signed.id,
    removed: kind === 'remove' ? removedBy(item).hash : null,
    position: signed.sequence * MAX_ITEMS + index,
    height,
    time,
  };
}
