import { isDeepStrictEqual } from 'node:util';
import type { OperationRef } from '../../../shared/contract/activity.ts';
import type { CrossChainStage } from '../../../shared/contract/cross-chain.ts';
import { expectedFailure } from '../../../shared/errors.ts';
import { type AccountId, type ChainRid, TxRid } from '../../../shared/ids.ts';
import { DAY_MS } from '../../../shared/time.ts';
import { Poller } from '../../async/poller.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import { decodeTransaction, encodeTransaction, transactionRid } from '../../postchain/transaction.ts';
import type { CrossChainRecord } from '../../store/tables/cross-chain.ts';
import type { OutboxRecord } from '../../store/tables/outbox.ts';
import { lookAlikeMarker } from '../../tokens/catalogue.ts';
import type { LandedOperation } from '../../tokens/cross-chain.ts';
import { crossChainTransfersIn } from '../../tokens/ft4/cross-chain.ts';
import { TransferDriver } from './driver.ts';
import { CrossChainError } from './route.ts';
import type { CrossChainDependencies, StepDependencies } from './steps.ts';

/** Until a transfer is advanced again. Null once it has ended. */
const PAUSES_MS: Record<CrossChainStage['state'], number | null> = {
  moving: 2000,
  closing: 2000,
  returning: 2000,
  'left to another': 15_000,
  'held up': 15_000,
  unclaimed: 60_000,
  overdue: 300_000,
  arrived: null,
  refunded: null,
};

/** For how long after its deadline a refund that the nodes tell of is looked into again. */
const RECHECK_MS = DAY_MS;

const keyOf = ({ txRid, opIndex }: OperationRef) => `${txRid} ${opIndex}`;
const refOf = (key: string) => ({ txRid: TxRid.parse(key.slice(0, 64)), opIndex: Number(key.slice(64)) });
const isOpen = ({ progress }: CrossChainRecord) => PAUSES_MS[progress.state] !== null;

/** Sees every transfer to another chain to its end, whoever began it. Each has a loop of its own. */
export class CrossChainTransfers {
  readonly poller: Poller<string>;
  readonly #deps: StepDependencies;
  readonly #retryNow = new Set<string>();
  /** They have ended by the nodes' word, and are advanced once more. */
  readonly #doubted = new Set<string>();

  constructor(deps: CrossChainDependencies) {
    this.#deps = { ...deps, reposts: new Map() };
    const { host, store, watcher } = deps;
    this.poller = new Poller({
      clock: host.clock,
      report: host.report,
      keys: async () => (await store.crossChain.list()).filter(isOpen).map(keyOf),
      step: (key, { signal }) => this.#advance(refOf(key), signal),
    });
    watcher.on('transaction', (entry) => this.takeUp(entry));
    watcher.on('correction', (entry) => this.#reopenAround(entry).catch(host.report));
  }

  /** Finds what these accounts have begun on a chain, and takes up all that is open and touches the chain. */
  async discover(chain: Chain, accounts: AccountId[]): Promise<void> {
    const { crossChain } = tokensOf(chain);
    for (const account of accounts) {
      for (const start of (await crossChain?.pendingOf(account)) ?? []) await this.#adopt(chain, start);
    }
    const recent = this.#deps.host.clock.now() - RECHECK_MS;
    for (const record of await this.#deps.store.crossChain.list()) {
      const { chainRid, progress, terms } = record;
      if (chainRid === chain.rid && progress.state === 'refunded' && terms.deadline > recent)
        this.#doubt(record);
    }
    await this.#wakeAround(chain.rid);
  }

  async resume(ref: OperationRef): Promise<void> {
    const record = await this.#require(ref);
    if (record.intent === 'watch') await this.#deps.store.crossChain.setIntent(record, 'deliver');
    this.#retryNow.add(keyOf(ref));
    await this.poller.run(keyOf(ref));
  }

  async refund(ref: OperationRef): Promise<void> {
    await this.poller.run(keyOf(ref));
    const record = await this.#require(ref);
    const { progress } = record;
    if (progress.state === 'held up') throw new CrossChainError(progress.cause.message);
    if (progress.state !== 'overdue' && !(progress.state === 'unclaimed' && progress.canRecall)) {
      throw new CrossChainError(
        'A transfer can be taken back only once it is overdue, or has waited its time unclaimed.',
      );
    }
    await this.#deps.store.crossChain.setIntent(record, 'refund');
    await this.poller.run(keyOf(ref));
  }

  /** An entry of the outbox that has come to rest may have begun a transfer, or be a step of one. */
  takeUp({ chainRid, bytes, progress, txRid }: OutboxRecord): void {
    if (progress.state !== 'confirmed' && progress.state !== 'rejected') return;
    for (const opIndex of crossChainTransfersIn(decodeTransaction(bytes)).keys())
      this.poller.wake(keyOf({ txRid, opIndex }));
    this.#wakeAround(chainRid).catch(this.#deps.host.report);
  }

  /** What a chain no longer has may have been a transfer's last step. */
  async #reopenAround({ chainRid: rid, genesis, progress }: OutboxRecord): Promise<void> {
    if (progress.state === 'confirmed') return;
    await this.#deps.store.crossChain.setBack({ rid, genesis });
    await this.#wakeAround(rid);
  }

  /** What a silent node keeps from this look, and what another transaction carried, `discover` finds. */
  async #adoptOwn({ txRid, opIndex }: OperationRef): Promise<void> {
    const entry = await this.#deps.store.outbox.get(txRid);
    if (entry?.progress.state !== 'confirmed' || entry.progress.txRid !== txRid) return;
    const chain = await this.#deps.chains.open(entry.chainRid);
    await this.#adopt(chain, { transaction: decodeTransaction(entry.bytes), index: opIndex });
  }

  async #adopt(chain: Chain, { transaction, index: opIndex }: LandedOperation): Promise<void> {
    const { store, host, announce } = this.#deps;
    const txRid = transactionRid(transaction, chain.facts.hashVersion);
    const known = await this.#find({ txRid, opIndex });
    if (known) return isOpen(known) ? undefined : this.#doubt(known);
    const tokens = tokensOf(chain);
    const terms = tokens.crossChain?.transfersIn(transaction).get(opIndex);
    const asset = terms && (await tokens.asset(terms.assetId));
    if (!terms || !asset) return;
    const [block, entry] = await Promise.all([chain.client.transactionInfo(txRid), store.outbox.get(txRid)]);
    const isOwn = entry !== undefined && !entry.handedBack;
    await store.crossChain.add({
      txRid,
      opIndex,
      chainRid: chain.rid,
      genesis: chain.genesis,
      bytes: encodeTransaction(transaction),
      terms,
      asset: await lookAlikeMarker(tokens.catalogue)(asset),
      startedAt: block?.timestamp ?? host.clock.now(),
      intent: isOwn ? 'deliver' : 'watch',
      progress: isOwn
        ? { state: 'moving', waitsFor: 'anchoring', reached: 0 }
        : { state: 'left to another', reached: 0 },
    });
    announce('crossChain');
  }

  #doubt(ref: OperationRef): void {
    this.#doubted.add(keyOf(ref));
    this.poller.wake(keyOf(ref));
  }

  async #wakeAround(rid: ChainRid): Promise<void> {
    for (const record of (await this.#deps.store.crossChain.list()).filter(isOpen)) {
      if ([record.chainRid, ...record.terms.hops].includes(rid)) this.poller.wake(keyOf(record));
    }
  }

  async #advance(ref: OperationRef, signal: AbortSignal): Promise<number | null> {
    const { store, chains, announce } = this.#deps;
    if (!(await this.#find(ref))) await this.#adoptOwn(ref).catch(expectedFailure);
    const record = await this.#find(ref);
    const isDoubted = this.#doubted.delete(keyOf(ref));
    if (!record || !(isOpen(record) || isDoubted) || !(await chains.isOn(record.chainRid))) return null;
    const progress = await new TransferDriver(
      this.#deps,
      record,
      this.#retryNow.delete(keyOf(ref)),
    ).advance();
    // Requests that were cut off say nothing about the transfer.
    if (signal.aborted || (!isOpen(record) && progress.state === 'held up')) return null;
    if (progress.reached === 0 && (await this.#hasNoStart(record).catch(ignoreNodeError))) {
      await store.crossChain.remove(record);
      announce('crossChain');
      return null;
    }
    if (!isDeepStrictEqual(progress, record.progress)) {
      await store.crossChain.setProgress(record, progress);
      announce('crossChain');
    }
    return PAUSES_MS[progress.state];
  }

  /** Its chain was set back, or a node made it up. If the nodes are wrong now, `discover` finds it again. */
  async #hasNoStart({ txRid, chainRid, intent }: CrossChainRecord): Promise<boolean> {
    const { store, chains } = this.#deps;
    const progress = (await store.outbox.get(txRid))?.progress;
    if (intent === 'refund' || (progress?.state === 'confirmed' && progress.proven)) return false;
    return (await (await chains.open(chainRid)).client.landing(txRid)) === null;
  }

  async #find(ref: OperationRef): Promise<CrossChainRecord | undefined> {
    return (await this.#deps.store.crossChain.list()).find((each) => keyOf(each) === keyOf(ref));
  }

  async #require(ref: OperationRef): Promise<CrossChainRecord> {
    const record = await this.#find(ref);
    if (record) return record;
    throw new CrossChainError('The wallet has no record of that transfer. Refresh, and try again.');
  }
}
