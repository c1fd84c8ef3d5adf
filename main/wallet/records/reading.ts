import type { RecordView, ScopeView } from '../../../shared/contract/relays.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { Link } from '../../relay/client/canvass.ts';
import { type RelayRecord, readNetworks, readRecords } from '../../relay/client/reading.ts';
import { getChainId, getFingerprint, removalScopeOf } from '../../relay/ids.ts';
import { type Opened, openNote, openRecord, textOf } from '../../relay/sealed.ts';
import type { Master } from './owners.ts';

const PAGE_RECORDS = 20;
const SHOWN_CHARACTERS = 600;

export class RecordGoneError extends LatchkeyError {
  override name = 'RecordGoneError';
}

/** A removal history is shown with its scope, and names it even when the scope's last record has gone. */
export async function readScopes(link: Link, { address, key }: Master) {
  const { networks, bytes, quota } = await readNetworks(link, address);
  const names = await key.withCipher((cipher) =>
    networks.flatMap(({ fingerprint, note }) => (note && openNote(fingerprint, note, cipher)?.scope) ?? []),
  );
  const nameOf = new Map(names.map((name) => [getFingerprint(name), name]));
  const countOf = new Map(networks.map(({ fingerprint, records }) => [fingerprint, records]));
  const all = networks.map(({ fingerprint, records, bytes }): ScopeView => {
    const name = nameOf.get(fingerprint) ?? null;
    const history = getFingerprint(removalScopeOf(name ?? fingerprint));
    const removed = countOf.get(history);
    const removals = removed === undefined ? null : { fingerprint: history, records: removed };
    return { fingerprint, chainId: getChainId(address, fingerprint), name, records, bytes, removals };
  });
  const histories = new Set(all.map(({ removals }) => removals?.fingerprint));
  return { scopes: all.filter(({ fingerprint }) => !histories.has(fingerprint)), bytes, quota };
}

export async function readPage(
  link: Link,
  { address, key }: Master,
  fingerprint: string,
  before: number | null,
) {
  const { records, next } = await readRecords(link, address, fingerprint, { before, limit: PAGE_RECORDS });
  const views = await key.withCipher((cipher) =>
    records.map((record) => viewOf(record, openRecord(record, cipher))),
  );
  return { records: views, next };
}

/** With no position, the newest. */
export async function readRecord(
  link: Link,
  { address, key }: Master,
  scope: string,
  position: number | null,
) {
  const before = position === null ? null : position + 1;
  const [record] = (await readRecords(link, address, scope, { before, limit: 1 })).records;
  if (!record || record.position !== (position ?? record.position)) {
    throw new RecordGoneError(`${link.set.name} does not have that record. It may have been removed.`);
  }
  return { record, opened: await key.withCipher((cipher) => openRecord(record, cipher)) };
}

function viewOf(
  { position, hash, time, removed }: RelayRecord,
  { data, title, isPublic }: Opened,
): RecordView {
  const common = { position, hash, time, fileName: title };
  if (removed !== null) return { ...common, content: { kind: 'removal', removed } };
  const text = textOf(data);
  const size = { isPublic, bytes: data.length };
  if (text === undefined) return { ...common, content: { kind: 'binary', ...size } };
  const beginning = text.slice(0, SHOWN_CHARACTERS).toWellFormed();
  return {
    ...common,
    content: { kind: 'text', ...size, beginning, isWhole: text.length <= SHOWN_CHARACTERS },
  };
}
