import { isDeepStrictEqual } from 'node:util';
import { LatchkeyError } from '../../shared/errors.ts';
import type { TxRid } from '../../shared/ids.ts';
import type { Receipt, Review, Warning } from '../../shared/review.ts';
import type { Clock } from '../async/clock.ts';
import { Poller } from '../async/poller.ts';
import type { Connections } from '../chain.ts';
import { decodeTransaction, encodeTransaction, transactionRid } from '../postchain/transaction.ts';
import type { Store } from '../store/store.ts';
import type { OutboxRecord, Standing } from '../store/tables/outbox.ts';
import { hasPoints } from './allowance.ts';
import { accountsOf, type Draft } from './draft.ts';
import { type Signed, withLastSignature } from './sign.ts';
import { afterSilence, isUnderWay, lookUp, post } from './tracking.ts';

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = { underWay: 15_000, atRest: 300_000 };

const SENDING: Standing = { progress: { state: 'sending' }, live: true, node: null };
const PAUSED: Standing = { progress: { state: 'paused' }, live: true, node: null };
const SIGNED_BEFORE: Warning = {
  code: 'signed-before',
  severity: 'caution',
  message:
    'This wallet has signed this very transaction before. However often it is signed, it can land only once.',
};

/** What is kept is posted when the user asks. What is handed back, or shared as a proposal, may lack signatures. */
export type Delivery = 'send' | 'keep' | 'hand-back' | 'share';

export class OutboxConflictError extends LatchkeyError {
  override name = 'OutboxConflictError';
}

interface Parts {
  store: Store;
  connections: Connections;
  clock: Clock;
  changed(entry: OutboxRecord): void;
  /** For a failure of the store, after which the entry is tried again. */
  report(error: unknown): void;
}

/** Signed bytes, from before their first post until they are in a block or can never be. */
export class Outbox {
  readonly #parts: Parts;
  readonly #pollers = new Map<TxRid, Poller>();
  /** No node can have these yet, so they are posted without a look-up. */
  readonly #fresh = new Set<TxRid>();
  #stopped = false;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** What is kept or handed back can land by another's hand, so it is followed like the rest. Tells whether it is. */
  async take(draft: Draft, review: Review, signed: Signed, delivery: Delivery): Promise<boolean> {
    // A joining EVM signer's consent has no id and no counter to be followed by, and moves nothing.
    const isConsent = delivery === 'hand-back' && draft.signers.length + draft.counters.length === 0;
    // A proposal is followed where its signatures are gathered.
    if (isConsent || delivery === 'share') return false;
    const entry = entryOf(draft, review, signed, this.#parts.clock.now());
    await this.#store(
      delivery === 'send' ? entry : { ...entry, ...PAUSED, handedBack: delivery === 'hand-back' },
    );
    return true;
  }

  /** Sends what was handed back for want of one key's signature. */
  async complete(txRid: TxRid, signature: Uint8Array): Promise<void> {
    const entry = await this.#parts.store.outbox.get(txRid);
    if (!entry?.handedBack || !entry.live) {
      throw new OutboxConflictError(
        'This transaction waits for no signature: it has been sent, or has expired.',
      );
    }
    const bytes = encodeTransaction(withLastSignature(decodeTransaction(entry.bytes), txRid, signature));
    await this.#store({ ...entry, ...SENDING, bytes, handedBack: false });
  }

  /** What a new draft risks beside the bytes that are still live. */
  async conflictsWith(draft: Draft): Promise<Warning[]> {
    const live = (await this.#parts.store.outbox.live()).filter(
      ({ chainRid }) => chainRid === draft.chain.rid,
    );
    const txRid = transactionRid(draft.body, draft.chain.facts.hashVersion);
    const itself = live.find((entry) => entry.txRid === txRid);
    if (itself && !itself.handedBack) {
      throw new OutboxConflictError('This wallet has signed and sent exactly this already. See Activity.');
    }
    if (itself) return draft.signers.length > 0 ? [SIGNED_BEFORE] : [];

    const sharesCounter = ({ counters }: OutboxRecord) =>
      counters.some((a) =>
        draft.counters.some((b) => a.account === b.account && a.descriptor === b.descriptor),
      );
    if (live.some((entry) => sharesCounter(entry) && isUnderWay(entry.progress))) {
      throw new OutboxConflictError(
        'An EVM key signs one transaction at a time, and its last one is still under way. Wait for it in Activity.',
      );
    }
    // Of two transactions on one counter, at most one can land.
    if (!live.some((entry) => entry.purpose === draft.purpose && !sharesCounter(entry))) return [];
    const message =
      'You signed the same thing a while ago, and it can still take effect. If you approve this too, both may land. To be safe, retry the first one in Activity.';
    return [{ code: 'both-may-land', severity: 'danger', message }];
  }

  /** Takes up every live entry: at the start, after a restore, and when a network is turned on. */
  async resume(): Promise<void> {
    for (const { txRid } of await this.#parts.store.outbox.live()) void this.#follow(txRid);
  }

  async retry(txRid: TxRid): Promise<void> {
    const { store, connections } = this.#parts;
    const entry = await store.outbox.get(txRid);
    if (!entry || !receiptOf(entry).canRetry) {
      throw new OutboxConflictError('This transaction has come to an end, so it cannot be posted again.');
    }
    await this.#leave(txRid);
    try {
      const chain = await connections.reread(entry.chainRid);
      const found = await lookUp(entry, chain);
      const mayPost =
        chain.genesis === entry.genesis &&
        (found === null || ['rejected', 'throttled'].includes(found.progress.state));
      if (!mayPost || found?.live === false) return;
      // Stored first, so that a lost reply leaves it "unknown" and not "rejected".
      await this.#record(entry, SENDING);
      this.#fresh.add(txRid);
    } finally {
      await this.#follow(txRid);
    }
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await Promise.all([...this.#pollers.values()].map((poller) => poller.stop()));
  }

  async #store(entry: OutboxRecord) {
    const { store, changed } = this.#parts;
    const { txRid } = entry;
    await this.#leave(txRid);
    try {
      if (!(await store.outbox.add(entry))) {
        throw new OutboxConflictError(
          'Exactly this was signed before, and this chain has no way to tell a second one from it. See Activity.',
        );
      }
      changed(entry);
      if (entry.progress.state === 'sending') this.#fresh.add(txRid);
    } finally {
      void this.#follow(txRid);
    }
  }

  /** Before an entry is changed from outside, so that no step goes on with what it read earlier. */
  async #leave(txRid: TxRid): Promise<void> {
    await this.#pollers.get(txRid)?.stop();
    this.#pollers.delete(txRid);
  }

  async #follow(txRid: TxRid): Promise<void> {
    if (this.#stopped) return;
    let delay = FIRST_DELAY_MS;
    const step = async () => {
      const standing = await this.#advance(txRid).catch((error) => {
        this.#parts.report(error);
        return 'underWay' as const;
      });
      if (standing === 'done') this.#pollers.delete(txRid);
      if (standing === 'done') return null;
      delay = Math.min(delay * 1.5, LONGEST_DELAY_MS[standing]);
      return delay;
    };
    const poller = this.#pollers.get(txRid) ?? new Poller(this.#parts.clock, step);
    this.#pollers.set(txRid, poller);
    await poller.wake();
  }

  async #advance(txRid: TxRid): Promise<'done' | 'underWay' | 'atRest'> {
    const entry = await this.#parts.store.outbox.get(txRid);
    if (!entry?.live || !(await this.#parts.connections.isOn(entry.chainRid))) return 'done';
    const next = await this.#next(entry).catch((error) =>
      this.#stopped ? entry : afterSilence(entry, error),
    );
    await this.#record(entry, next);
    return !next.live ? 'done' : isUnderWay(next.progress) ? 'underWay' : 'atRest';
  }

  async #next(entry: OutboxRecord): Promise<Standing> {
    const { connections } = this.#parts;
    const known = await connections.open(entry.chainRid);
    // A backup can bring back what was signed before the chain was wiped.
    const { genesis } = known.genesis === entry.genesis ? known : await connections.reread(entry.chainRid);
    if (genesis !== entry.genesis) return { ...entry, live: false };
    if (this.#fresh.delete(entry.txRid)) return post(entry, known);

    const found = await lookUp(entry, known);
    if ((found ?? entry).progress.state === 'throttled') {
      const isDue = await hasPoints(decodeTransaction(entry.bytes).operations, known);
      return isDue ? post(entry, known) : (found ?? entry);
    }
    if (found || !isUnderWay(entry.progress)) return found ?? entry;
    if (entry.handedBack) return PAUSED;
    // A wiped chain has never heard of it either. Reading it anew ends such an entry.
    const chain = await connections.reread(entry.chainRid);
    return chain.genesis === entry.genesis ? post(entry, chain) : entry;
  }

  async #record(entry: OutboxRecord, { progress, live, node }: Standing): Promise<void> {
    const next = { ...entry, progress, live, node };
    if (isDeepStrictEqual(next, { ...entry })) return;
    await this.#parts.store.outbox.update(entry.txRid, next);
    this.#parts.changed(next);
  }
}

/** What was signed, ready to be sent. */
export function entryOf(
  draft: Draft,
  review: Review,
  { txRid, transaction }: Signed,
  signedAt: number,
): OutboxRecord {
  return {
    txRid,
    bytes: encodeTransaction(transaction),
    chainRid: draft.chain.rid,
    genesis: draft.chain.genesis,
    review,
    purpose: draft.purpose,
    accounts: accountsOf(draft),
    counters: draft.counters,
    draftHeight: draft.height,
    signedAt,
    handedBack: false,
    ...SENDING,
  };
}

export function receiptOf({ txRid, review, signedAt, progress, live, handedBack }: OutboxRecord): Receipt {
  const canRetry = live && !handedBack && ['rejected', 'paused', 'unknown'].includes(progress.state);
  return { txRid, review, signedAt, progress, live, canRetry, handedBack };
}
