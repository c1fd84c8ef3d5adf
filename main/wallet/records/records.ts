import { fromHex, toHex } from '../../../shared/bytes.ts';
import { BOOK_SCOPE, LOCAL_SET } from '../../../shared/contract/relays.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import {
  BATCH_ID_BYTES,
  checkDraft,
  type Draft,
  decodeBatch,
  digestOf,
  encodeDraft,
} from '../../relay/batch.ts';
import { canvass } from '../../relay/client/canvass.ts';
import { LIFETIME_MS } from '../../relay/client/client.ts';
import { NoQuorumError, probe } from '../../relay/client/health.ts';
import { getFingerprint } from '../../relay/ids.ts';
import { scopeOf } from '../../relay/items.ts';
import { type NewRecord, type Opened, openRecord, sealRecord, sealRemoval } from '../../relay/sealed.ts';
import { reviewBatch } from '../../review/batch.ts';
import type { Approvable } from '../../signing/approvals.ts';
import type { Parts } from '../parts.ts';
import { BroadcastOutbox } from './outbox.ts';
import { type Master, masterInUse, masterWith } from './owners.ts';
import { readRecord } from './reading.ts';
import { RelaySets } from './sets.ts';

/** A request lapses while its batch would still have a minute to commit. */
const REQUEST_LIFETIME_MS = LIFETIME_MS - 60_000;

type Needs = Pick<Parts, 'host' | 'store' | 'custody' | 'announce'>;
type Prepared = Approvable<{ kind: 'broadcast'; id: string }> & { id: string };

export class RecordError extends LatchkeyError {
  override name = 'RecordError';
}

/** A batch's road: from records to a draft, its review, the approval and the outbox. Nothing is sent before that. */
export class Records {
  readonly sets: RelaySets;
  readonly outbox: BroadcastOutbox;
  readonly #parts: Needs;

  constructor(parts: Needs) {
    this.#parts = parts;
    this.sets = new RelaySets(parts.host, parts.store);
    this.outbox = new BroadcastOutbox(parts, this.sets);
  }

  /** For the window and for paired apps. Neither may plant an address book. */
  async prepareWrite(setId: string, records: NewRecord[]): Promise<Prepared> {
    if (records.some(({ scope }) => getFingerprint(scope) === getFingerprint(BOOK_SCOPE))) {
      throw new RecordError(
        `The scope "${BOOK_SCOPE}" is kept for your saved address books. Choose another.`,
      );
    }
    return this.#prepareWrite(setId, records);
  }

  prepareBook(setId: string, { data, title }: Pick<NewRecord, 'data' | 'title'>): Promise<Prepared> {
    return this.#prepareWrite(setId, [{ scope: BOOK_SCOPE, isPublic: false, data, title }]);
  }

  async prepareRemoval(setId: string, fingerprint: string, position: number): Promise<Prepared> {
    const master = await masterInUse(this.#parts);
    const { record, opened } = await readRecord(await this.sets.link(setId), master, fingerprint, position);
    const item = await master.key.withCipher((cipher) => sealRemoval(opened, fromHex(record.hash), cipher));
    return this.#prepare(setId, master, { kind: 'remove', items: [item] }, new Map([[record.hash, opened]]));
  }

  async prepareAgain(id: string): Promise<Prepared> {
    const entry = await this.#parts.store.broadcasts.get(id);
    if (entry?.stage !== 'failed') throw new RecordError('Only a batch that has failed can be sent anew.');
    return this.#prepare(entry.setId, await masterWith(this.#parts, entry.owner), decodeBatch(entry.bytes));
  }

  async close(): Promise<void> {
    await this.outbox.stop();
    this.sets.close();
  }

  async #prepareWrite(setId: string, records: NewRecord[]): Promise<Prepared> {
    const master = await masterInUse(this.#parts);
    const items = await master.key.withCipher((cipher) =>
      records.map((record) => sealRecord(record, cipher)),
    );
    return this.#prepare(setId, master, { kind: 'write', items });
  }

  async #prepare(
    setId: string,
    master: Master,
    { kind, items }: Pick<Draft, 'kind' | 'items'>,
    removed = new Map<string, Opened>(),
  ): Promise<Prepared> {
    const { clock, random } = this.#parts.host;
    const link = await this.sets.link(setId);
    const { chainId, name, relays } = link.set;
    const [id, now] = [toHex(random(BATCH_ID_BYTES)), clock.now()];
    const draft = { chainId, owner: master.key.publicKey, id, expires: now + LIFETIME_MS, kind, items };
    const bytes = encodeDraft(checkDraft(draft));
    const healthy = await canvass(link, (rpc) => probe(rpc, link.set));
    if (!healthy.isQuorum) throw new NoQuorumError(link.set, healthy.answers.length);

    const batch = decodeBatch(bytes);
    const opened = await master.key.withCipher((cipher) =>
      batch.items.map((item) => openRecord(scopeOf(kind, item), item, cipher)),
    );
    const review = reviewBatch(batch, { opened, removed });
    return {
      id,
      digest: digestOf(batch),
      review,
      // The details hold the records' text, which is not to outlast them in the database.
      logged: { ...review, effects: review.effects.map(({ sentence }) => ({ sentence, details: [] })) },
      lapsesAt: now + REQUEST_LIFETIME_MS,
      place: async () => ({ kind: 'relays', name, relays: relays.length, isLocal: setId === LOCAL_SET }),
      carryOut: async () => {
        // The set and the key must still be there, and a keychain's prompt belongs here and not in the background.
        await Promise.all([this.sets.link(setId), masterWith(this.#parts, master.id)]);
        await this.outbox.take({
          id,
          setId,
          owner: master.id,
          summary: review.effects.map(({ sentence }) => sentence),
          approvedAt: clock.now(),
          stage: 'accepting',
          cause: null,
          relays: relays.map(({ name }) => ({ name, state: 'waiting' })),
          height: null,
          receipt: null,
          bytes,
        });
        return { kind: 'broadcast', id };
      },
    };
  }
}
