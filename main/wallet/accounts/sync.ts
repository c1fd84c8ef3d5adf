import type { AccountId, BlockRid, ChainRid } from '../../../shared/ids.ts';
import { since } from '../../async/clock.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { memoize } from '../../async/memoize.ts';
import { Poller } from '../../async/poller.ts';
import type { Chain } from '../../chain.ts';
import { QueryNotFoundError } from '../../postchain/errors.ts';
import { isLoopback } from '../../postchain/nodes/url.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import type { LastBlock } from '../../postchain/rest/chain.ts';
import { lagOf, NodeBehindError } from '../../signing/lag.ts';
import type { Verifier } from '../../signing/verifier.ts';
import type { Watcher } from '../../signing/watcher.ts';
import type { Store } from '../../store/store.ts';
import type { AccountRecord } from '../../store/tables/accounts.ts';
import type { Announce } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { StakingFinder } from '../chains/staking.ts';
import { hasBlock } from '../chains/survey.ts';
import type { Host } from '../host.ts';
import type { Presence } from '../presence.ts';
import { advanceCheckpoint } from './checkpoints.ts';
import type { HistoryReader } from './history-reader.ts';
import { accountsOn, discoverAccounts, readAccount } from './reading.ts';

const INTERVAL_MS = { local: 2000, remote: 10_000, failing: 15_000 };
/** A chain's first block and the keys' accounts change seldom, and are read this often. */
const THOROUGH_INTERVAL_MS = 60_000;
/** A chain that makes no blocks is read too, since the last reading may have come from a node that was behind. */
const IDLE_INTERVAL_MS = 10 * 60_000;
/** One address can hide several nodes, so it is called behind only after this many looks in a row. */
const LOOKS_BEHIND = 3;
const DISAGREEMENT_DELAY_MS = { first: 1000, longest: 5 * 60_000 };

interface Dependencies {
  host: Host;
  presence: Presence;
  store: Store;
  chains: Chains;
  stakingFinder: StakingFinder;
  watcher: Watcher;
  verifier: Verifier;
  historyReader: HistoryReader;
  alarms: {
    watch(chain: Chain, account: AccountRecord, readHistory: () => Promise<boolean>): Promise<boolean>;
  };
  /** Once the histories are read, after a balance has moved or a thorough reading. */
  afterSync(chain: Chain): Promise<void>;
  announce: Announce;
  /** For what nobody has asked for. */
  announceThrottled: Announce;
}

/** How far one chain has been read. */
interface SyncState {
  /** The accounts whose history is behind their balances. */
  behind: Set<AccountId>;
  /** The accounts whose history disagreed with their balances, and how many readings in a row have had some. */
  disputed: Set<AccountId>;
  disputes: number;
  seen?: LastBlock;
  thorough?: { block: BlockRid; at: number } | undefined;
  readAt: number;
  /** When the chain was found to have made no block since the last reading, until that is stored. */
  idleAt?: number | undefined;
  /** Someone waits for the next reading. */
  isAsked?: boolean;
  needsScan?: boolean;
}

/** Keeps what is stored of each chain up to date. Each has its own loop, so that a dead one delays no other. */
export class Sync {
  readonly balancePoller: Poller<ChainRid>;
  /** Apart from the balances, because a first reading can take minutes. */
  readonly historyPoller: Poller<ChainRid>;
  readonly #deps: Dependencies;
  readonly #stateOf = memoize(
    (_: ChainRid): SyncState => ({ behind: new Set(), disputed: new Set(), disputes: 0, readAt: 0 }),
  );

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const on = async () => (await deps.chains.on()).map(({ rid }) => rid);
    this.balancePoller = this.#poller(on, (rid, state) => this.#readBalances(rid, state));
    this.historyPoller = this.#poller(
      async () => [],
      (rid, state) => this.#readHistories(rid, state),
    );
    deps.watcher.on('transaction', ({ chainRid, progress }) => {
      if (progress.state === 'confirmed') this.#wake(chainRid);
    });
    deps.watcher.on('correction', ({ chainRid }) => this.#wake(chainRid));
  }

  /** Ends when accounts and balances have been read, or the chain's trouble is noted. History follows. */
  refresh(rid: ChainRid): Promise<void> {
    this.#stateOf(rid).isAsked = true;
    return this.balancePoller.run(rid);
  }

  /** Ends when the histories have been read too. */
  async catchUp(rid: ChainRid): Promise<void> {
    await this.refresh(rid);
    await this.historyPoller.run(rid);
  }

  /** A chain that hangs is asked too, but not waited for. */
  async refreshAll(): Promise<void> {
    const { chains } = this.#deps;
    const readings = (await chains.on()).map(({ rid }) => {
      const reading = this.refresh(rid);
      return chains.hangs(rid) ? undefined : reading;
    });
    await Promise.all(readings);
  }

  #wake(rid: ChainRid): void {
    this.#stateOf(rid).isAsked = true;
    this.balancePoller.wake(rid);
  }

  #poller(
    keys: () => Promise<ChainRid[]>,
    read: (rid: ChainRid, state: SyncState) => Promise<number | null>,
  ) {
    const { host, presence, chains } = this.#deps;
    const step = async (rid: ChainRid) => {
      const state = this.#stateOf(rid);
      try {
        return (await chains.isOn(rid)) ? await read(rid, state) : null;
      } catch (error) {
        // The trouble is shown until a whole reading has gone well again.
        state.thorough = undefined;
        // A chain that an earlier release added has not been asked which parts of its library it has.
        if (error instanceof QueryNotFoundError && (await chains.resurvey(rid).catch(ignoreNodeError))) {
          this.#wake(rid);
          return null;
        }
        chains.noteTrouble(rid, error);
        return INTERVAL_MS.failing;
      }
    };
    return new Poller({ clock: presence, report: host.report, keys, step });
  }

  async #readBalances(rid: ChainRid, state: SyncState): Promise<number> {
    const { host, store, chains, presence, announce, announceThrottled } = this.#deps;
    if (!state.isAsked) await host.headStart;
    // Before anything is read, so that only a reading which began after the asking answers it.
    const asked = state.isAsked;
    state.isAsked = false;
    const stored = await chains.open(rid);
    const lookAgain = (chain: Chain) => chains.watch(chain, { hasNewBlock: false, thorough: true });
    const known = hasBlock(stored) ? stored : await lookAgain(stored);
    if (!hasBlock(known)) {
      chains.noteTrouble(rid, null);
      return intervalOf(known);
    }
    const last = await this.#lastBlock(known).catch(async (error) => {
      // What looks like a node that is behind can be another life of the chain, as on another computer's sandbox.
      if (error instanceof NodeBehindError && (await lookAgain(known)).genesis !== known.genesis) return null;
      throw error;
    });
    if (!last) return this.#readBalances(rid, Object.assign(state, { isAsked: true }));
    chains.clockWatch.note(rid, last);
    const now = presence.now();
    const isNew = last.rid !== state.seen?.rid;
    const mayBeWiped = isNew && last.height <= (state.seen?.height ?? 0);
    const isDue =
      !state.thorough ||
      since(state.thorough.at, presence) >=
        presence.stretch(last.rid === state.thorough.block ? IDLE_INTERVAL_MS : THOROUGH_INTERVAL_MS);
    const looksAgain = asked || mayBeWiped || isDue;

    const chain = await chains.watch(known, { hasNewBlock: isNew, thorough: looksAgain });
    // An update can bring a token library, and with it accounts.
    const thorough = looksAgain || chain.facts.configuration !== known.facts.configuration;
    if (thorough) await this.#checkBlocks(chain, last);
    if (chain.facts.library && (thorough || isNew)) {
      if (thorough) await discoverAccounts(store, chain);
      // A few at a time, so that what the user asks of this chain does not queue behind them all.
      await mapConcurrently(await accountsOn(store, chain), async (account) => {
        const moved = await this.#readAccount(chain, account, thorough);
        if (moved || thorough) state.behind.add(account.accountId);
      });
      state.needsScan ||= thorough || state.behind.size > 0;
      // Those answers are asked of the chain, and the user's own transaction may have changed them.
      if (asked) announce('assets', 'payments');
      (asked ? announce : announceThrottled)('accounts', 'access', 'registration', 'keys', 'staking');
      state.readAt = now;
      this.historyPoller.wake(rid);
    } else if (chain.facts.library && since(state.readAt, presence) >= THOROUGH_INTERVAL_MS) {
      state.readAt = state.idleAt = now;
      this.historyPoller.wake(rid);
    }
    state.seen = last;
    if (thorough) state.thorough = { block: last.rid, at: now };
    chains.noteTrouble(rid, null);
    return intervalOf(chain);
  }

  /** What a node that is behind says would undo what is stored. */
  async #lastBlock(chain: Chain): Promise<LastBlock> {
    for (let looks = 1; ; looks++) {
      const last = await chain.client.lastBlock();
      const lag = await lagOf(this.#deps.store, chain, last);
      if (!lag) return last;
      if (looks === LOOKS_BEHIND) throw lag;
    }
  }

  /** The node can have fallen behind since its last block was asked for, as when an address leads to another. */
  #readAccount(chain: Chain, account: AccountRecord, thorough: boolean): Promise<boolean> {
    return readAccount(this.#deps, chain, account, {
      thorough,
      now: this.#deps.presence.now(),
      check: () => this.#lastBlock(chain),
    });
  }

  /** A chain whose blocks cannot be checked is still read. */
  async #checkBlocks(chain: Chain, last: LastBlock): Promise<void> {
    const { store, historyReader } = this.#deps;
    if (!(await advanceCheckpoint(this.#deps, chain, last).catch(ignoreNodeError))) return;
    for (const account of await accountsOn(store, chain)) historyReader.distrust(chain, account);
  }

  async #readHistories(rid: ChainRid, state: SyncState): Promise<number | null> {
    const { store, chains, historyReader, alarms, afterSync, announceThrottled } = this.#deps;
    const { idleAt, needsScan } = state;
    state.idleAt = undefined;
    state.needsScan = false;
    const chain = await chains.open(rid);
    const disputed = (await accountsOn(store, chain)).filter(({ accountId }) =>
      state.disputed.has(accountId),
    );
    if (disputed.length > 0) {
      await this.#checkBlocks(chain, await this.#lastBlock(chain));
      await mapConcurrently(disputed, async (account) => {
        if (await this.#readAccount(chain, account, false)) announceThrottled('accounts');
        state.behind.add(account.accountId);
      });
    }
    state.disputed.clear();
    for (const account of await accountsOn(store, chain)) {
      if (!state.behind.delete(account.accountId)) continue;
      if (!(await alarms.watch(chain, account, () => historyReader.read(chain, account))))
        state.disputed.add(account.accountId);
      else if (await store.accounts.markUnsolicited(account)) announceThrottled('accounts');
    }
    // Here, so that a history which is still being read is not called fresh.
    if (idleAt !== undefined) {
      await store.accounts.stillTrue({ chainRid: chain.rid }, idleAt);
      announceThrottled('accounts', 'activity');
    }
    if (needsScan || disputed.length > 0) await afterSync(chain);
    state.disputes = state.disputed.size > 0 ? state.disputes + 1 : 0;
    const { first, longest } = DISAGREEMENT_DELAY_MS;
    return state.disputes > 0 ? Math.min(first * 2 ** (state.disputes - 1), longest) : null;
  }
}

async function intervalOf({ client }: Chain): Promise<number> {
  return (await client.nodes()).every(isLoopback) ? INTERVAL_MS.local : INTERVAL_MS.remote;
}
