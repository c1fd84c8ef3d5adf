import type { AccountId, BlockRid, ChainRid } from '../../../shared/ids.ts';
import { since } from '../../async/clock.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { Poller } from '../../async/poller.ts';
import type { Chain } from '../../chain.ts';
import { isLoopback } from '../../postchain/nodes/url.ts';
import type { LastBlock } from '../../postchain/rest/chain.ts';
import type { Store } from '../../store/store.ts';
import type { Announce } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Presence } from '../presence.ts';
import type { HistoryReader } from './history-reader.ts';
import { accountsOn, discoverAccounts, readAccount } from './reading.ts';

const INTERVAL_MS = { local: 2000, remote: 10_000, failing: 15_000 };
/** A chain's first block, the keys' accounts and their signers change seldom, and are read this often. */
const THOROUGH_INTERVAL_MS = 60_000;

interface Parts {
  presence: Presence;
  store: Store;
  chains: Chains;
  historyReader: HistoryReader;
  /** Once the histories are read, after a balance has moved or a thorough reading. */
  lookOver(chain: Chain): Promise<void>;
  announce: Announce;
  /** For what nobody has asked for. */
  announceThrottled: Announce;
}

/** Keeps what is stored of each chain up to date. Each has its own loop, so that a dead one delays no other. */
export class Sync {
  readonly #parts: Parts;
  readonly #followers = new Map<ChainRid, Follower>();
  #stopped = false;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Ends when accounts and balances have been read, or the chain's trouble is noted. History follows. */
  async refresh(rid: ChainRid): Promise<void> {
    if (this.#stopped) return;
    const follower = this.#followers.get(rid) ?? new Follower(rid, this.#parts);
    this.#followers.set(rid, follower);
    await follower.refresh();
  }

  /** Ends when the histories have been read too. */
  async catchUp(rid: ChainRid): Promise<void> {
    await this.refresh(rid);
    await this.#followers.get(rid)?.readHistories();
  }

  /** A chain that hangs is asked too, but not waited for. */
  async refreshAll(): Promise<void> {
    const { chains } = this.#parts;
    const readings = (await chains.on()).map(({ rid }) => {
      const reading = this.refresh(rid);
      return chains.hangs(rid) ? undefined : reading;
    });
    await Promise.all(readings);
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await Promise.all([...this.#followers.values()].map((follower) => follower.stop()));
  }
}

class Follower {
  readonly #rid: ChainRid;
  readonly #parts: Parts;
  readonly #balances: Poller;
  /** Apart from the balances, because a first reading can take minutes. */
  readonly #history: Poller;
  readonly #behind = new Set<AccountId>();
  #seen: LastBlock | undefined;
  #thorough: { block: BlockRid; at: number } | undefined;
  #readAt = 0;
  /** When the chain was found to have made no block since the last reading, until that is stored. */
  #idleAt: number | undefined;
  #asked = false;
  #wantsLook = false;

  constructor(rid: ChainRid, parts: Parts) {
    this.#rid = rid;
    this.#parts = parts;
    this.#balances = this.#poller(() => this.#readBalances());
    this.#history = this.#poller(() => this.#readHistories());
  }

  refresh(): Promise<void> {
    this.#asked = true;
    return this.#balances.wake();
  }

  readHistories(): Promise<void> {
    return this.#history.wake();
  }

  async stop(): Promise<void> {
    await Promise.all([this.#balances.stop(), this.#history.stop()]);
  }

  #poller(read: () => Promise<number | null>): Poller {
    const { presence, chains } = this.#parts;
    return new Poller(presence, async () => {
      try {
        return (await chains.isOn(this.#rid)) ? await read() : null;
      } catch (error) {
        // The trouble is shown until a whole reading has gone well again.
        this.#thorough = undefined;
        chains.noteTrouble(this.#rid, error);
        return INTERVAL_MS.failing;
      }
    });
  }

  async #readBalances(): Promise<number> {
    const { store, chains, presence, announce, announceThrottled } = this.#parts;
    const asked = this.#asked;
    this.#asked = false;
    const known = await chains.open(this.#rid);
    const last = await known.client.lastBlock();
    chains.clockWatch.note(this.#rid, last);
    const now = presence.now();
    const isNew = last.rid !== this.#seen?.rid;
    const mayBeWiped = isNew && last.height <= (this.#seen?.height ?? 0);
    const isDue =
      !this.#thorough ||
      (last.rid !== this.#thorough.block &&
        since(this.#thorough.at, presence) >= presence.stretch(THOROUGH_INTERVAL_MS));
    const looksAgain = asked || mayBeWiped || isDue;

    const chain = await chains.watch(known, { hasNewBlock: isNew, thorough: looksAgain });
    // An update can bring a token library, and with it accounts.
    const thorough = looksAgain || chain.facts.configuration !== known.facts.configuration;
    if (chain.facts.library && (thorough || isNew)) {
      if (thorough) await discoverAccounts(store, chain);
      // A few at a time, so that what the user asks of this chain does not queue behind them all.
      await mapConcurrently(await accountsOn(store, chain), async (account) => {
        const moved = await readAccount(store, chain, account, { withSigners: thorough, now });
        if (moved || thorough) this.#behind.add(account.accountId);
      });
      this.#wantsLook ||= thorough || this.#behind.size > 0;
      // Those answers are asked of the chain, and the user's own transaction may have changed them.
      if (asked) announce('assets', 'payments');
      (asked ? announce : announceThrottled)('accounts', 'access', 'registration', 'keys');
      this.#readAt = now;
      void this.#history.wake();
    } else if (chain.facts.library && since(this.#readAt, presence) >= THOROUGH_INTERVAL_MS) {
      this.#readAt = this.#idleAt = now;
      void this.#history.wake();
    }
    this.#seen = last;
    if (thorough) this.#thorough = { block: last.rid, at: now };
    chains.noteTrouble(this.#rid, null);
    return (await chain.client.nodes()).every(isLoopback) ? INTERVAL_MS.local : INTERVAL_MS.remote;
  }

  async #readHistories(): Promise<null> {
    const { store, chains, historyReader, lookOver, announceThrottled } = this.#parts;
    const idleAt = this.#idleAt;
    this.#idleAt = undefined;
    const looks = this.#wantsLook;
    this.#wantsLook = false;
    const chain = await chains.open(this.#rid);
    for (const account of await accountsOn(store, chain)) {
      if (this.#behind.delete(account.accountId)) await historyReader.read(chain, account);
    }
    // Here, so that a history which is still being read is not called fresh.
    if (idleAt !== undefined) {
      await store.accounts.stillTrue({ chainRid: chain.rid }, idleAt);
      announceThrottled('accounts', 'activity');
    }
    if (looks) await lookOver(chain);
    return null;
  }
}
