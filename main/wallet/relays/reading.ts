import type { RecordView, ScopeList, ScopeView } from '../../../shared/contract/relays.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { RelayConnection } from '../../relay/client/quorum.ts';
import { type RelayRecord, readNetworks, readRecords } from '../../relay/client/reading.ts';
import { getChainId, removalScopeOf } from '../../relay/ids.ts';
import { type OpenedRecord, openNote, openRecord, textOf } from '../../relay/sealed.ts';
import type { Master } from './owners.ts';

const PAGE_RECORDS = 20;
const SHOWN_CHARACTERS = 600;

export class RecordGoneError extends LatchkeyError {
  override name = 'RecordGoneError';
}

export async function readScopes(link: RelayConnection, { address, key }: Master) {
  const { networks, bytes, quota } = await readNetworks(link, address);
  const scopes = await key.withCipher((cipher) =>
    networks.map(({ note, ...network }): ScopeView => {
      const name = (note && openNote(network.fingerprint, note, cipher)?.scope) ?? null;
      return { ...network, name, chainId: getChainId(address, network.fingerprint) };
    }),
  );
  return { scopes, bytes, quota };
}

export async function readPage(
  link: RelayConnection,
  { address, key }: Master,
  { fingerprint, list, before }: { fingerprint: string; list: ScopeList; before: number | null },
) {
  const name = list === 'removals' ? removalScopeOf(fingerprint) : fingerprint;
  const { records, next } = await readRecords(link, address, name, { before, limit: PAGE_RECORDS });
  const views = await key.withCipher((cipher) =>
    records.map((record) => viewOf(record, openRecord(fingerprint, record, cipher))),
  );
  return { records: views, next };
}

/** With no position, the newest. */
export async function readRecord(
  link: RelayConnection,
  { address, key }: Master,
  scope: string,
  position: number | null,
) {
  const before = position === null ? null : position + 1;
  const [record] = (await readRecords(link, address, scope, { before, limit: 1 })).records;
  if (!record || record.position !== (position ?? record.position)) {
    throw new RecordGoneError(`${link.set.name} does not have that record. It may have been removed.`);
  }
  return { record, opened: await key.withCipher((cipher) => openRecord(record.fingerprint, record, cipher)) };
}

function viewOf(
  { position, hash, time, removed }: RelayRecord,
  { data, title, isPublic }: OpenedRecord,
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
