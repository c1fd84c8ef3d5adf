import { equalBytes, fromHex, toHex } from '../../../shared/bytes.ts';
import { BOOK_SCOPE, LOCAL_SET } from '../../../shared/contract/relays.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { Review } from '../../../shared/review.ts';
import {
  BATCH_ID_BYTES,
  checkDraft,
  type Draft,
  decodeBatch,
  digestOf,
  encodeDraft,
} from '../../relay/batch.ts';
import { LIFETIME_MS } from '../../relay/client/client.ts';
import { allHave, NoQuorumError, probe } from '../../relay/client/health.ts';
import { askQuorum } from '../../relay/client/quorum.ts';
import { readCopies } from '../../relay/client/reading.ts';
import { getFingerprint } from '../../relay/ids.ts';
import { hashWithNote, scopeOf } from '../../relay/items.ts';
import { REMOVAL_BY_NOTE } from '../../relay/queries.ts';
import {
  type NewRecord,
  type OpenedRecord,
  openRecord,
  type Sealer,
  sealRecord,
  sealRemoval,
} from '../../relay/sealed.ts';
import { reviewBatch, reviewRecords } from '../../review/batch.ts';
import type { SigningRequest } from '../../signing/approvals.ts';
import type { BroadcastRecord } from '../../store/tables/broadcasts.ts';
import { seal } from '../../vault/sealing.ts';
import { type BroadcastDependencies, BroadcastOutbox, ResentError } from './outbox.ts';
import { type Master, masterInUse, masterWith } from './owners.ts';
import { readRecord } from './reading.ts';
import { RelaySets } from './sets.ts';

/** A request lapses while its batch would still have this long. */
const TIME_TO_COMMIT_MS = 60_000;

type Prepared = SigningRequest<{ kind: 'broadcast'; id: string }> & { id: string };

export class RecordError extends LatchkeyError {
  override name = 'RecordError';
}

/** A batch's road: from records to a draft, its review, the approval and the outbox. Nothing is sent before that. */
export class Relays {
  readonly sets: RelaySets;
  readonly outbox: BroadcastOutbox;
  readonly #deps: BroadcastDependencies;

  constructor(deps: BroadcastDependencies) {
    this.#deps = deps;
    this.sets = new RelaySets(deps.host, deps.store);
    this.outbox = new BroadcastOutbox(deps, this.sets);
  }

  async prepareWrite(setId: string, records: NewRecord[]): Promise<Prepared> {
    return this.#prepareWrite(setId, withoutBooks(records));
  }

  /** No app may make the keychain prompt, so its records are reviewed as they are and sealed once approved. */
  async prepareForApp(setId: string, records: NewRecord[]): Promise<Prepared> {
    const frame = await this.#frame(setId);
    const draftBy = (owner: Uint8Array, cipher: Sealer) => {
      const items = withoutBooks(records).map((record) => sealRecord(record, cipher));
      return checkDraft({ ...frame, owner, kind: 'write', items });
    };
    // Under a key of zeros, the draft has the size that it will have, and holds all that is approved.
    const zeros = (length: number) => new Uint8Array(length);
    const trial = draftBy(zeros(32), { seal: (plain, context) => seal(plain, zeros(32), context, zeros) });
    return this.#request(setId, trial, reviewRecords(records, frame.expires), async () => {
      const { id, key } = await masterInUse(this.#deps);
      return { owner: id, draft: await key.withCipher((cipher) => draftBy(key.publicKey, cipher)) };
    });
  }

  prepareBook(setId: string, { data, title }: Pick<NewRecord, 'data' | 'title'>): Promise<Prepared> {
    return this.#prepareWrite(setId, [{ scope: BOOK_SCOPE, isPublic: false, data, title }]);
  }

  /** Public records with the same data have one hash. Their sealed notes differ, and tell them apart. */
  async prepareRemoval(setId: string, fingerprint: string, position: number): Promise<Prepared> {
    const master = await masterInUse(this.#deps);
    const link = await this.sets.link(setId);
    const { record, opened } = await readRecord(link, master, fingerprint, position);
    const copies = opened.isPublic ? await readCopies(link, master.address, record) : [];
    const others = copies.filter((copy) => copy.position !== position);
    const isByNote = others.length > 0 && (await allHave(link, REMOVAL_BY_NOTE));
    const hash = isByNote ? hashWithNote(fromHex(record.hash), record.note) : fromHex(record.hash);
    const going = [record, ...others.filter(({ note }) => !isByNote || equalBytes(note, record.note))];
    const { item, removed } = await master.key.withCipher((cipher) => ({
      item: sealRemoval(opened, hash, cipher),
      removed: going.map((each) => openRecord(fingerprint, each, cipher)),
    }));
    return this.#prepare(setId, master, { kind: 'remove', items: [item] }, new Map([[toHex(hash), removed]]));
  }

  async prepareAgain(id: string): Promise<Prepared> {
    const { broadcasts } = this.#deps.store;
    const [entry, view] = await Promise.all([broadcasts.get(id), broadcasts.view(id)]);
    if (entry?.stage !== 'failed') throw new RecordError('Only a batch that has failed can be sent anew.');
    if (view?.resent) throw new ResentError();
    const master = await masterWith(this.#deps, entry.owner);
    return this.#prepare(entry.setId, master, { ...decodeBatch(entry.bytes), replaces: id });
  }

  async #prepareWrite(setId: string, records: NewRecord[]): Promise<Prepared> {
    const master = await masterInUse(this.#deps);
    const items = await master.key.withCipher((cipher) =>
      records.map((record) => sealRecord(record, cipher)),
    );
    return this.#prepare(setId, master, { kind: 'write', items });
  }

  async #prepare(
    setId: string,
    master: Master,
    { kind, items, replaces }: Pick<Draft, 'kind' | 'items'> & { replaces?: string },
    removed = new Map<string, OpenedRecord[]>(),
  ): Promise<Prepared> {
    const draft = checkDraft({ ...(await this.#frame(setId)), owner: master.key.publicKey, kind, items });
    const batch = decodeBatch(encodeDraft(draft));
    const opened = await master.key.withCipher((cipher) =>
      batch.items.map((item) => openRecord(scopeOf(kind, item), item, cipher)),
    );
    return this.#request(setId, batch, reviewBatch(batch, { opened, removed }), async () => {
      // The key must still be there, and a keychain's prompt belongs here and not in the background.
      return { owner: (await masterWith(this.#deps, master.id)).id, draft, replaces };
    });
  }

  async #frame(setId: string): Promise<Pick<Draft, 'chainId' | 'id' | 'expires'>> {
    const { clock, random } = this.#deps.host;
    const { chainId } = (await this.sets.link(setId)).set;
    return { chainId, id: toHex(random(BATCH_ID_BYTES)), expires: clock.now() + LIFETIME_MS };
  }

  async #request(
    setId: string,
    reviewed: Draft,
    review: Review,
    approved: () => Promise<{ owner: string; draft: Draft; replaces?: string | undefined }>,
  ): Promise<Prepared> {
    const link = await this.sets.link(setId);
    const healthy = await askQuorum(link, (rpc) => probe(rpc, link.set));
    if (!healthy.isQuorum) throw new NoQuorumError(link.set, healthy.answers.length);
    const { name, relays } = link.set;
    const { id, expires } = reviewed;
    return {
      id,
      digest: digestOf(reviewed),
      review,
      // The details hold the records' text, which is not to outlast them in the database.
      logged: { ...review, effects: review.effects.map(({ sentence }) => ({ sentence, details: [] })) },
      lapsesAt: expires - TIME_TO_COMMIT_MS,
      target: async () => ({ kind: 'relays', name, relays: relays.length, isLocal: setId === LOCAL_SET }),
      execute: async () => {
        // The set may have been forgotten since.
        await this.sets.link(setId);
        const { owner, draft, replaces = null } = await approved();
        const entry: BroadcastRecord = {
          id,
          setId,
          owner,
          summary: review.effects.map(({ sentence }) => sentence),
          approvedAt: this.#deps.host.clock.now(),
          stage: 'accepting',
          cause: null,
          relays: relays.map(({ name }) => ({ name, state: 'waiting' })),
          height: null,
          receipt: null,
          bytes: encodeDraft(draft),
        };
        await this.outbox.take(entry, replaces);
        return { kind: 'broadcast', id };
      },
    };
  }
}

/** Neither the window's own batches nor a paired app's may plant an address book. */
function withoutBooks(records: NewRecord[]): NewRecord[] {
  if (records.every(({ scope }) => getFingerprint(scope) !== getFingerprint(BOOK_SCOPE))) return records;
  throw new RecordError(
    `The collection "${BOOK_SCOPE}" is kept for your saved address books. Choose another.`,
  );
}
