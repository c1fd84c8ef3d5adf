import type { AccountId, BlockRid, ChainRid } from '../../../shared/ids.ts';
import { since } from '../../async/clock.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { memoize } from '../../async/memoize.ts';
import { Poller } from '../../async/poller.ts';
import type { Chain } from '../../chain.ts';
import { isLoopback } from '../../postchain/nodes/url.ts';
import type { LastBlock } from '../../postchain/rest/chain.ts';
import type { Watcher } from '../../signing/watcher.ts';
import type { Store } from '../../store/store.ts';
import type { Announce } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { Presence } from '../presence.ts';
import type { HistoryReader } from './history-reader.ts';
import { accountsOn, discoverAccounts, readAccount } from './reading.ts';

const INTERVAL_MS = { local: 2000, remote: 10_000, failing: 15_000 };
/** A chain's first block, the keys' accounts and their signers change seldom, and are read this often. */
const THOROUGH_INTERVAL_MS = 60_000;

interface Dependencies {
  host: Host;
  presence: Presence;
  store: Store;
  chains: Chains;
  watcher: Watcher;
  historyReader: HistoryReader;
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
  readonly #stateOf = memoize((_: ChainRid): SyncState => ({ behind: new Set(), readAt: 0 }));

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const on = async () => (await deps.chains.on()).map(({ rid }) => rid);
    this.balancePoller = this.#poller(on, (rid, state) => this.#readBalances(rid, state));
    this.historyPoller = this.#poller(
      async () => [],
      (rid, state) => this.#readHistories(rid, state),
    );
    deps.watcher.on('transaction', ({ chainRid, progress }) => {
      if (progress.state !== 'confirmed') return;
      this.#stateOf(chainRid).isAsked = true;
      this.balancePoller.wake(chainRid);
    });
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
        chains.noteTrouble(rid, error);
        return INTERVAL_MS.failing;
      }
    };
    return new Poller({ clock: presence, report: host.report, keys, step });
  }

  async #readBalances(rid: ChainRid, state: SyncState): Promise<number> {
    const { host, store, chains, presence, announce, announceThrottled } = this.#deps;
    if (!state.isAsked) await host.headStart;
    const asked = state.isAsked;
    state.isAsked = false;
    const known = await chains.open(rid);
    const last = await known.client.lastBlock();
    chains.clockWatch.note(rid, last);
    const now = presence.now();
    const isNew = last.rid !== state.seen?.rid;
    const mayBeWiped = isNew && last.height <= (state.seen?.height ?? 0);
    const isDue =
      !state.thorough ||
      (last.rid !== state.thorough.block &&
        since(state.thorough.at, presence) >= presence.stretch(THOROUGH_INTERVAL_MS));
    const looksAgain = asked || mayBeWiped || isDue;

    const chain = await chains.watch(known, { hasNewBlock: isNew, thorough: looksAgain });
    // An update can bring a token library, and with it accounts.
    const thorough = looksAgain || chain.facts.configuration !== known.facts.configuration;
    if (chain.facts.library && (thorough || isNew)) {
      if (thorough) await discoverAccounts(store, chain);
      // A few at a time, so that what the user asks of this chain does not queue behind them all.
      await mapConcurrently(await accountsOn(store, chain), async (account) => {
        const moved = await readAccount(store, chain, account, { withSigners: thorough, now });
        if (moved || thorough) state.behind.add(account.accountId);
      });
      state.needsScan ||= thorough || state.behind.size > 0;
      // Those answers are asked of the chain, and the user's own transaction may have changed them.
      if (asked) announce('assets', 'payments');
      (asked ? announce : announceThrottled)('accounts', 'access', 'registration', 'keys');
      state.readAt = now;
      this.historyPoller.wake(rid);
    } else if (chain.facts.library && since(state.readAt, presence) >= THOROUGH_INTERVAL_MS) {
      state.readAt = state.idleAt = now;
      this.historyPoller.wake(rid);
    }
    state.seen = last;
    if (thorough) state.thorough = { block: last.rid, at: now };
    chains.noteTrouble(rid, null);
    return (await chain.client.nodes()).every(isLoopback) ? INTERVAL_MS.local : INTERVAL_MS.remote;
  }

  async #readHistories(rid: ChainRid, state: SyncState): Promise<null> {
    const { store, chains, historyReader, afterSync, announceThrottled } = this.#deps;
    const { idleAt, needsScan } = state;
    state.idleAt = undefined;
    state.needsScan = false;
    const chain = await chains.open(rid);
    for (const account of await accountsOn(store, chain)) {
      if (state.behind.delete(account.accountId)) await historyReader.read(chain, account);
    }
    // Here, so that a history which is still being read is not called fresh.
    if (idleAt !== undefined) {
      await store.accounts.stillTrue({ chainRid: chain.rid }, idleAt);
      announceThrottled('accounts', 'activity');
    }
    if (needsScan) await afterSync(chain);
    return null;
  }
}
