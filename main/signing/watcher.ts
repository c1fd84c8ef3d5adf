import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { Cause, LatchkeyError } from '../../shared/errors.ts';
import type { TxRid } from '../../shared/ids.ts';
import type { Progress } from '../../shared/review.ts';
import type { Clock } from '../async/clock.ts';
import { KeyedMutex } from '../async/mutex.ts';
import { Poller } from '../async/poller.ts';
import type { Chain, ChainProvider } from '../chain.ts';
import { decodeTransaction, transactionRid } from '../postchain/transaction.ts';
import type { Store } from '../store/store.ts';
import type { OutboxRecord, OutboxStatus } from '../store/tables/outbox.ts';
import type { ProposalProgress, ProposalRecord, ProposalStep } from '../store/tables/proposals.ts';
import { hasPoints } from './allowance.ts';
import { ConflictError } from './conflict-warnings.ts';
import { shareSignature, summarise } from './conflicts.ts';
import { usesAhead } from './external.ts';
import { afterSilence, lookUp, post } from './lookup.ts';
import { isUnderWay, PAUSED, receiptOf, SENDING } from './outbox.ts';

const FIRST_DELAY_MS = 150;
const LONGEST_DELAY_MS = { underWay: 15_000, atRest: 300_000 };
const PROPOSAL_INTERVAL_MS = 15_000;

const SIGNED_AGAIN: Progress = {
  state: 'expired',
  cause: {
    name: 'Superseded',
    message:
      'The same thing was signed again for the same turn of its key, and that has landed in its place.',
  },
};

interface Events {
  /** An entry of the outbox is new, or its progress has changed. */
  transaction: [entry: OutboxRecord];
  /** One of a proposal's transactions has ended, or has come nearer to its turn. */
  proposal: [id: string];
}

interface Dependencies {
  store: Store;
  chains: ChainProvider;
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
    this.outboxPoller = new Poller({
      clock,
      report,
      async keys() {
        await store.batches.releaseRestored();
        return (await store.outbox.live()).map(({ txRid }) => txRid);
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
      step: (id) => this.#followProposal(id),
    });
  }

  /** Stores signed bytes in the outbox, before their first post. */
  async add(entry: OutboxRecord): Promise<void> {
    await this.#mutex.run([entry.txRid], async () => {
      if (!(await this.#deps.store.outbox.add(entry))) {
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
      const found = await lookUp(entry, chain);
      const isRefused = found?.live && ['rejected', 'throttled'].includes(found.progress.state);
      if (chain.genesis !== entry.genesis || (found && !isRefused)) return;
      // Stored first, so that a lost reply leaves it "unknown" and not "rejected".
      await this.#record(entry, SENDING);
      this.#fresh.add(txRid);
    });
    await this.outboxPoller.run(txRid);
  }

  async #followEntry(txRid: TxRid, { repeats, signal }: { repeats: number; signal: AbortSignal }) {
    const entry = await this.#deps.store.outbox.get(txRid);
    if (!entry?.live || !(await this.#deps.chains.isOn(entry.chainRid))) return null;
    const next = await this.#advance(entry).catch((error) =>
      signal.aborted ? entry : afterSilence(entry, error),
    );
    await this.#record(entry, next);
    const longest = LONGEST_DELAY_MS[isUnderWay(next.progress) ? 'underWay' : 'atRest'];
    return next.live ? Math.min(FIRST_DELAY_MS * 1.5 ** repeats, longest) : null;
  }

  async #advance(entry: OutboxRecord): Promise<OutboxStatus> {
    const { chains } = this.#deps;
    const known = await chains.open(entry.chainRid);
    // A backup can bring back what was signed before the chain was wiped.
    const { genesis } = known.genesis === entry.genesis ? known : await chains.reread(entry.chainRid);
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
    const chain = await chains.reread(entry.chainRid);
    return chain.genesis === entry.genesis ? post(entry, chain) : entry;
  }

  async #record(entry: OutboxRecord, { progress, live, node }: OutboxStatus): Promise<void> {
    if (isDeepStrictEqual({ ...entry, progress, live, node }, { ...entry })) return;
    const stored = await this.#settle(entry, { progress, live, node }, this.#deps.store.outbox.update);
    this.emit('transaction', { ...entry, ...stored });
    // It may have taken a proposal's turn, or removed its key.
    if (!live) await this.proposalPoller.wakeAll();
  }

  /** Stores a status. Two entries can have one EVM signature between them: it pays once, so it confirms one. */
  #settle(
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
      const status = isClaimed ? { ...found, progress: SIGNED_AGAIN } : found;
      await write(entry.txRid, status);
      return status;
    });
  }

  /** Any co-signer may send a proposal, so its transactions are looked up, in their order. */
  async #followProposal(id: string): Promise<number | null> {
    const { store, chains, clock } = this.#deps;
    const [stored, batches] = await Promise.all([store.proposals.get(id), store.batches.heldSteps(id)]);
    const proposal = stored?.ending === null ? stored : undefined;
    // A crash can leave a payout's rows bound to a proposal that was never stored.
    const position = Math.min(proposal?.steps[0]?.position ?? Infinity, batches[0]?.step ?? Infinity);
    const held = batches.find(({ step, watched }) => step === position && watched);
    const batch = held && (await store.batches.held(held.txRid));
    const step = proposal?.steps.find((each) => each.position === position);
    const source = batch ?? proposal;
    if (!source) return batches.length > 0 ? PROPOSAL_INTERVAL_MS : null;

    const note = async (changes: Partial<ProposalProgress>) => {
      if (!proposal || isDeepStrictEqual({ ...proposal, ...changes }, { ...proposal })) return;
      await store.proposals.setProgress(id, { ...proposal, ...changes });
      this.emit('proposal', id);
    };
    let found: OutboxStatus | null;
    try {
      const chain = await chains.open(source.chainRid);
      if (source.genesis && source.genesis !== chain.genesis)
        return note({ ending: 'wiped', ahead: 0 }).then(() => null);
      const tracked = batch ?? (step && (await this.#copyOf(id, step, chain)));
      const { draftHeight } = proposal ?? source;
      const baseline = { draftHeight, watchesDescriptors: draftHeight > 0 };
      found = tracked ? await lookUp({ ...tracked, ...PAUSED, ...baseline }, chain) : null;
      if (found?.live !== false) {
        await note({ ahead: await usesAhead(chain, tracked?.counters ?? []) });
        return PROPOSAL_INTERVAL_MS;
      }
    } catch (error) {
      if (!(error instanceof LatchkeyError)) throw error;
      // Silence changes nothing, but a wallet that never sees the chain has only its clock to go by.
      const isPast = !source.genesis && clock.now() > (source.review.deadline ?? Infinity);
      if (isPast && proposal?.isDiscarded) await note({ ending: 'expired' });
      return PROPOSAL_INTERVAL_MS;
    }

    if (batch) {
      const status = await this.#settle(batch, found, store.batches.end);
      if (status.progress.state === 'confirmed') this.emit('transaction', { ...batch, ...status });
      else this.emit('proposal', id);
    }
    if (proposal && step) await note(afterStep(proposal, step, found.progress));
    return 0;
  }

  async #copyOf(id: string, { position, counters }: ProposalStep, chain: Chain) {
    const copy = await this.#deps.store.proposals.copy(id, position);
    if (!copy) return undefined;
    const txRid = transactionRid(decodeTransaction(copy.bytes), chain.facts.hashVersion);
    return { txRid, bytes: copy.bytes, counters, handedBack: true };
  }
}

function afterStep(
  proposal: ProposalRecord,
  step: ProposalStep,
  progress: Progress,
): Partial<ProposalProgress> {
  const cause = 'cause' in progress ? progress.cause.name : null;
  const steps = proposal.steps.filter((each) => each !== step);
  const missed = proposal.missed + Number(cause !== null && cause !== Cause.fulfilled);
  const isLate = step.counters.length === 0 && (cause === null || cause === Cause.expired);
  const ending = missed === 0 ? 'confirmed' : isLate ? 'expired' : 'stale';
  return { steps, missed, ahead: 0, ending: steps.length === 0 ? ending : null };
}
