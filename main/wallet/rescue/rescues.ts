import type { Leaked, RescuePurpose } from '../../../shared/contract/rescue.ts';
import { expectedFailure, isNodeFailure } from '../../../shared/errors.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { DAY_MS } from '../../../shared/time.ts';
import { KeyedMutex } from '../../async/mutex.ts';
import { Poller } from '../../async/poller.ts';
import { tokensOf } from '../../chain.ts';
import type { SigningRequest } from '../../signing/approvals.ts';
import { isUnderWay } from '../../signing/outbox.ts';
import type { RescueRecord } from '../../store/tables/rescues.ts';
import { VaultLockedError } from '../../vault/errors.ts';
import { readAccountAccess } from './account-access.ts';
import type { RescueDependencies } from './dependencies.ts';
import { changeOrder } from './orders.ts';
import type { PlannedStep } from './planning.ts';
import { affordableChanges, newSigners, remainingChanges } from './remedies.ts';

const INTERVAL_MS = 5000;
/** An approval covers so many signatures for one account, for so long. */
const MAX_ATTEMPTS = 10;
const APPROVAL_LASTS_MS = DAY_MS;
const FIRST_STATES = { change: 'working', sweep: 'working', propose: 'joint', none: 'failed' } as const;

type Finding = Partial<Pick<RescueRecord, 'state' | 'trouble' | 'txRid' | 'attempts'>>;

const failed = (trouble: string): Finding => ({ state: 'failed', trouble });

/**
 * Carries out an approved plan, and reads each account until the chain shows what was approved. A change of access
 * does the same however often it lands, so one that a crash or a racing thief has stopped is signed again. Tokens
 * are moved by the reviewed bytes alone.
 */
export class Rescues {
  readonly poller: Poller<ChainRid>;
  readonly #deps: RescueDependencies;
  /** By chain, so that a look does not sign what the approval is about to. */
  readonly #mutex = new KeyedMutex();

  constructor(deps: RescueDependencies) {
    this.#deps = deps;
    const { host, watcher } = deps;
    this.poller = new Poller({
      clock: host.clock,
      report: host.report,
      keys: async () => (await this.#working()).map(({ chainRid }) => chainRid),
      step: (rid) => this.#mutex.run([rid], () => this.#followAll(rid)),
    });
    watcher.on('transaction', ({ chainRid }) => this.poller.wake(chainRid));
  }

  /** The plan is stored before anything is signed. Chains go side by side, and each takes its accounts in order. */
  async begin(purpose: RescuePurpose, leaked: Leaked, steps: PlannedStep[]): Promise<void> {
    const { store, host, announce } = this.#deps;
    const planned = steps.map(({ chainRid, accountId, genesis, remedy, request }) => {
      const state = remedy.kind === 'sweep' && !request ? ('emptied' as const) : FIRST_STATES[remedy.kind];
      const progress = { state, trouble: null, txRid: null, attempts: 0 };
      const record = {
        chainRid,
        accountId,
        genesis,
        purpose,
        remedy,
        ...progress,
        approvedAt: host.clock.now(),
      };
      return { record, request };
    });
    const byChain = Map.groupBy(planned, ({ record }) => record.chainRid);
    const stored = this.#mutex.run([...byChain.keys()], () =>
      store.rescues.begin(
        leaked,
        planned.map(({ record }) => record),
      ),
    );
    const signing = [...byChain].map(([rid, ofChain]) =>
      this.#mutex.run([rid], async () => {
        await stored;
        for (const { record, request } of ofChain) {
          if (!request) continue;
          const refused = (error: unknown) => ({ trouble: expectedFailure(error).message });
          await store.rescues.save({ ...record, ...(await sign(record, request).catch(refused)) });
        }
        this.poller.wake(rid);
      }),
    );
    await Promise.all([stored, ...signing]).finally(() => announce('rescue', 'keys', 'accounts', 'relays'));
  }

  async #working(): Promise<RescueRecord[]> {
    return (await this.#deps.store.rescues.list()).filter(({ state }) => state === 'working');
  }

  async #followAll(rid: ChainRid): Promise<number | null> {
    const { store, chains, sync, announce } = this.#deps;
    const records = (await this.#working()).filter(({ chainRid }) => chainRid === rid);
    if (records.length === 0) return null;
    if (!(await chains.isOn(rid))) return INTERVAL_MS;
    for (const record of records) {
      const found = await this.#follow(record).catch((error: unknown): Finding => {
        const failure = expectedFailure(error);
        const passes = isNodeFailure(failure) || error instanceof VaultLockedError;
        return passes ? { trouble: failure.message } : failed(failure.message);
      });
      const next = { ...record, ...found };
      if (next.state === record.state && next.trouble === record.trouble && next.txRid === record.txRid)
        continue;
      if (next.state !== 'working') await sync.refresh(rid);
      await store.rescues.save(next);
      announce('accounts');
    }
    return INTERVAL_MS;
  }

  async #follow(record: RescueRecord): Promise<Finding> {
    const { store, chains, transactions, host } = this.#deps;
    const { accountId, remedy, attempts, approvedAt } = record;
    const last = record.txRid ? await store.outbox.get(record.txRid) : undefined;
    const progress = last?.progress;
    const isThrottled = progress?.state === 'throttled';
    const waiting = {
      trouble: isThrottled ? 'It waits until the chain’s rate limit lets the account act again.' : null,
    };
    // A thief who spends each point as it returns would starve a transaction that needs two.
    const mayShrink =
      isThrottled &&
      remedy.kind === 'change' &&
      last?.counters.length === 0 &&
      last.review.effects.length > 1;
    if (progress && isUnderWay(progress) && !mayShrink) return waiting;

    const chain = await chains.open(record.chainRid);
    const found = await readAccountAccess(chain, accountId);
    if (progress?.state === 'confirmed' && found.height < progress.height) return waiting;
    const refusal = progress && 'cause' in progress ? progress.cause.message : record.trouble;
    if (remedy.kind === 'sweep') {
      const left = await tokensOf(chain).balances(accountId);
      if (left.length > 0) return failed(`Tokens are still in this account. ${refusal ?? ''}`.trim());
      if (progress?.state === 'confirmed') return { state: 'emptied', trouble: null };
      return failed(
        'The tokens have left this account, perhaps not by the rescue. Activity shows where they went.',
      );
    }

    let changes = remainingChanges(remedy.changes, found);
    // Where the nodes can vote, one alone does not get to call an account safe.
    if (changes.length === 0 && chain.byMajority) {
      const voted = await readAccountAccess({ ...chain, client: chain.client.byMajority() }, accountId);
      changes = remainingChanges(remedy.changes, voted);
    }
    if (changes.length === 0) return { state: 'done', trouble: null };
    const successors = newSigners(changes);
    if ((await store.keys.list()).some(({ id, isLeaked }) => isLeaked && successors.includes(id)))
      return failed('The new key has been marked as leaked since, so it is not put in.');
    // A thief's use of an EVM key voids its signature. Any other refusal would only come again.
    const isFinal = progress?.state === 'rejected' && last?.counters.length === 0;
    if (isFinal || attempts >= MAX_ATTEMPTS || host.clock.now() > approvedAt + APPROVAL_LASTS_MS)
      return failed(refusal ?? 'The chain does not show the new keys.');
    const order = changeOrder(record, affordableChanges(changes, isThrottled ? 0 : found.points));
    return sign(record, await transactions.prepare(order));
  }
}

async function sign({ attempts }: RescueRecord, request: SigningRequest): Promise<Finding> {
  const outcome = await request.execute();
  return {
    txRid: outcome.kind === 'transaction' ? outcome.txRid : null,
    attempts: attempts + 1,
    trouble: null,
  };
}
