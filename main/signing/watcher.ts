import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { Cause } from '../../shared/errors.ts';
import type { TxRid } from '../../shared/ids.ts';
import type { Progress } from '../../shared/review.ts';
import { DAY_MS } from '../../shared/time.ts';
import { type Clock, since } from '../async/clock.ts';
import { KeyedMutex } from '../async/mutex.ts';
import { Poller } from '../async/poller.ts';
import type { ChainProvider } from '../chain.ts';
import { decodeTransaction } from '../postchain/transaction.ts';
import type { Store } from '../store/store.ts';
import type { CommandId } from '../store/tables/command-ids.ts';
import type { OutboxRecord, OutboxStatus } from '../store/tables/outbox.ts';
import { hasPoints } from './allowance.ts';
import { ConflictError } from './conflict-warnings.ts';
import { shareSignature, summarise } from './conflicts.ts';
import { afterSilence, lookQuickly, post } from './lookup.ts';
import {
  dated,
  isConfirmed,
  isFollowed,
  isSameVerdict,
  isUnderWay,
  PAUSED,
  receiptOf,
  SENDING,
} from './outbox.ts';
import { followProposal, isMissed } from './proposal-steps.ts';
import { Verdicts } from './verdicts.ts';
import type { Verifier } from './verifier.ts';

/** A transaction that waits for its block is asked about after a tenth of its wait so far, and others less and less. */
const DELAY_MS = { shortest: 100, betweenLooks: 1000, underWay: 15_000, atRest: 300_000, settled: 3_600_000 };
/** Every so many looks, all nodes are asked, since the one that took it can go on saying "waiting". */
const THOROUGH_EVERY = 10;
/** For how long a verdict that is only the nodes' word is looked into again. */
const PROVISIONAL_MS = DAY_MS;

const SIGNED_AGAIN: Progress = {
  state: 'expired',
  cause: {
    name: Cause.superseded,
    message:
      'The same thing was signed again for the same turn of its key, and that has gone through in its place.',
  },
};

interface Events {
  /** An entry of the outbox is new, or its progress has changed. */
  transaction: [entry: OutboxRecord];
  /** One of a proposal's transactions has ended, or has come nearer to its turn. */
  proposal: [id: string];
  /** What was said to be refused or to have ended has landed after all, or what was confirmed has not. */
  correction: [entry: OutboxRecord, before: OutboxRecord];
  /** Something has begun to wait for a proof that its chain does not give, or no longer does. */
  unproven: [];
}

interface Dependencies {
  store: Store;
  chains: ChainProvider;
  verifier: Verifier;
  clock: Clock;
  /** Its pauses are longer while nobody looks at the wallet. */
  idleClock: Clock;
  report(error: unknown): void;
}

/**
 * Follows each signed transaction until it is in a block or never can be: it looks it up, posts it if that is
 * this wallet's to do, stores what it learns, and then tells its listeners.
 */
export class Watcher extends EventEmitter<Events> {
  readonly outboxPoller: Poller<TxRid>;
  readonly proposalPoller: Poller<string>;
  readonly verdicts: Verdicts;
  readonly #deps: Dependencies;
  /** By transaction, so that no step goes on with what it read before a change from outside. */
  readonly #mutex = new KeyedMutex();
  /** No node can have these yet, so they are posted without a look-up. */
  readonly #fresh = new Set<TxRid>();

  constructor(deps: Dependencies) {
    super();
    // Each request of an app that waits for its transaction listens.
    this.setMaxListeners(0);
    this.#deps = deps;
    const { store, clock, idleClock, report } = deps;
    this.verdicts = new Verdicts({ ...deps, changed: () => this.emit('unproven') });
    const following = { ...deps, watcher: this };
    this.outboxPoller = new Poller({
      clock,
      report,
      async keys() {
        await store.batches.releaseRestored();
        return store.outbox.followed();
      },
      step: (txRid, run) => this.#mutex.run([txRid], () => this.#followEntry(txRid, run)),
    });
    this.proposalPoller = new Poller({
      clock: idleClock,
      report,
      keys: async () => [
        ...(await store.proposals.list()).flatMap(({ id, ending }) => (ending ? [] : id)),
        ...(await store.batches.holders()).flatMap(({ proposalId }) => proposalId ?? []),
      ],
      step: async (id, { repeats }) => {
        const delay = await followProposal(following, id, repeats);
        if (delay === null) this.verdicts.forget(id);
        return delay && this.verdicts.isNear(id) ? DELAY_MS.betweenLooks : delay;
      },
    });
  }

  /** Stores signed bytes in the outbox, before their first post. */
  async add(entry: OutboxRecord, commandId?: CommandId): Promise<void> {
    await this.#mutex.run([entry.txRid], async () => {
      if (!(await this.#deps.store.outbox.add(entry, commandId))) {
        throw new ConflictError(
          'Exactly this was signed before, and this chain has no way to tell a second one from it. See Activity.',
        );
      }
      if (entry.progress.state === 'sending') this.#fresh.add(entry.txRid);
      this.emit('transaction', entry);
    });
    this.outboxPoller.wake(entry.txRid);
  }

  /** Posts the same bytes again, unless a look-up shows that there is no need or no use. */
  async retry(txRid: TxRid): Promise<void> {
    const { store, chains } = this.#deps;
    await this.#mutex.run([txRid], async () => {
      const entry = await store.outbox.get(txRid);
      if (!entry || !receiptOf(entry).canRetry) {
        throw new ConflictError('This transaction has come to an end, so it cannot be posted again.');
      }
      const chain = await chains.reread(entry.chainRid);
      const found = await this.verdicts.lookUp(entry, chain);
      const isRefused = found?.live && ['rejected', 'throttled', 'paused'].includes(found.progress.state);
      if (chain.genesis !== entry.genesis || (found && !isRefused)) return;
      // Stored first, so that a lost reply leaves it "unknown" and not "rejected".
      await this.#record(entry, SENDING);
      this.#fresh.add(txRid);
    });
    await this.outboxPoller.run(txRid);
  }

  /** Has a verdict looked into again, because other evidence speaks against it. One that has come to agree stands. */
  async recheck(txRid: TxRid, shownHeight?: number): Promise<void> {
    await this.#mutex.run([txRid], () => this.#deps.store.outbox.reopen(txRid, shownHeight));
    this.outboxPoller.wake(txRid);
  }

  async #followEntry(txRid: TxRid, { repeats, signal }: { repeats: number; signal: AbortSignal }) {
    const { store, chains, clock } = this.#deps;
    const entry = await store.outbox.get(txRid);
    if (!entry || !isFollowed(entry) || !(await chains.isOn(entry.chainRid))) return this.#leave(txRid);
    const found = await this.#advance(entry, repeats).catch((error) =>
      signal.aborted ? entry : afterSilence(entry, error),
    );
    const age = since(entry.settledAt ?? clock.now(), clock);
    const isFinal = found !== entry && !entry.live && age >= PROVISIONAL_MS && isSameVerdict(entry, found);
    const next = await this.#record(entry, isFinal ? { ...found, provisional: false } : found);
    if (!isFollowed(next)) return this.#leave(txRid);
    if (this.verdicts.isNear(txRid)) return DELAY_MS.betweenLooks;
    if (!next.live) return Math.min(Math.max(age, DELAY_MS.betweenLooks), DELAY_MS.settled);
    const growth = next.progress.state === 'waiting' ? 1.1 ** repeats / 2 : 1.5 ** repeats;
    const longest = DELAY_MS[isUnderWay(next.progress) ? 'underWay' : 'atRest'];
    return Math.min(DELAY_MS.shortest * Math.max(growth, 1), longest);
  }

  #leave(txRid: TxRid): null {
    this.verdicts.forget(txRid);
    return null;
  }

  async #advance(entry: OutboxRecord, repeats: number): Promise<OutboxStatus> {
    const { store, chains } = this.#deps;
    const known = await chains.open(entry.chainRid);
    // A backup can bring back what was signed before the chain was wiped.
    const { genesis } = known.genesis === entry.genesis ? known : await chains.reread(entry.chainRid);
    if (genesis !== entry.genesis) {
      await store.outbox.archive(entry.txRid);
      this.emit('transaction', (await store.outbox.get(entry.txRid)) ?? entry);
      return entry;
    }
    if (this.#fresh.delete(entry.txRid)) return post(entry, known);
    const isUsual =
      entry.progress.state === 'waiting' &&
      repeats % THOROUGH_EVERY > 0 &&
      !this.verdicts.isNear(entry.txRid);
    const found =
      (isUsual && (await lookQuickly(this.#deps, entry, known))) ||
      (await this.verdicts.lookUp(entry, known));
    if ((found ?? entry).progress.state === 'throttled') {
      const isDue = await hasPoints(decodeTransaction(entry.bytes).operations, known);
      return isDue ? post(entry, known) : (found ?? entry);
    }
    if (found || !isUnderWay(entry.progress)) return found ?? entry;
    if (entry.handedBack) return PAUSED;
    // A wiped chain has never heard of it either. Reading it anew ends such an entry.
    const chain = await chains.reread(entry.chainRid);
    return chain.genesis === entry.genesis ? post(entry, chain) : entry;
  }

  async #record(before: OutboxRecord, found: OutboxStatus): Promise<OutboxRecord> {
    const { store } = this.#deps;
    const isSame = (status: OutboxStatus) => isDeepStrictEqual({ ...before, ...status }, { ...before });
    const status = dated(before, found, this.#deps.clock.now());
    if (isSame(status)) return before;
    const entry = { ...before, ...(await this.settle(before, status, store.outbox.update)) };
    if (isSame(entry)) return before;
    const { proposal, live, progress } = entry;
    if (proposal && !before.live && (live || isMissed(progress) !== proposal.isMissed))
      await store.proposals.reopen(proposal);
    this.emit('transaction', entry);
    const wasTold = before.settledAt || before.progress.state === 'rejected';
    if (wasTold && isConfirmed(before) !== isConfirmed(entry)) this.emit('correction', entry, before);
    // It may have taken a proposal's turn, or removed its key.
    if (!live || proposal) await this.proposalPoller.wakeAll();
    return entry;
  }

  /** Stores a status. Two entries can have one EVM signature between them: it pays once, so it confirms one. */
  settle(
    entry: OutboxRecord,
    found: OutboxStatus,
    write: (txRid: TxRid, status: OutboxStatus) => Promise<void>,
  ) {
    const carrier = found.progress.state === 'confirmed' ? found.progress.txRid : entry.txRid;
    const summaryOf = ({ bytes, counters }: OutboxRecord) => summarise(decodeTransaction(bytes), counters);
    return this.#mutex.run([`carrier ${carrier}`], async () => {
      const others = carrier === entry.txRid ? [] : await this.#deps.store.outbox.confirmedBy(carrier);
      const isClaimed = others.some(
        (other) => other.txRid !== entry.txRid && shareSignature(summaryOf(entry), summaryOf(other)),
      );
      const status = isClaimed ? { ...found, progress: SIGNED_AGAIN, provisional: false } : found;
      await write(entry.txRid, status);
      return status;
    });
  }
}
