import { isOver } from '../../../shared/contract/access.ts';
import type { AccountRef, Requested } from '../../../shared/contract/call.ts';
import type { Descriptor } from '../../../shared/descriptors.ts';
import { expectedFailure, type Failure } from '../../../shared/errors.ts';
import type { BlockRid, ChainRid, SignerId } from '../../../shared/ids.ts';
import type { LoginKeeping } from '../../../shared/keys.ts';
import { Poller } from '../../async/poller.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { type Intent, LIFETIME_MS } from '../../signing/draft.ts';
import type { Offers } from '../../signing/offers.ts';
import { type Order, ownOrder } from '../../signing/order.ts';
import { receiptOf } from '../../signing/outbox.ts';
import type { PendingTransactions } from '../../signing/pending.ts';
import type { Transactions } from '../../signing/transactions.ts';
import type { Watcher } from '../../signing/watcher.ts';
import type { Store } from '../../store/store.ts';
import type { LoginRecord } from '../../store/tables/logins.ts';
import type { Rights } from '../../tokens/access.ts';
import { type ChainMoment, momentAfter } from '../../tokens/rules.ts';
import { readDescriptorStatuses } from '../access/descriptor-status.ts';
import type { Announce } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import { FailureMap } from '../failure-map.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import { LoginError, loginDescriptor } from './terms.ts';

const INTERVAL_MS = 30_000;

interface Dependencies {
  host: Host;
  store: Store;
  announce: Announce;
  keyStore: KeyStore;
  chains: Chains;
  transactions: Transactions;
  pending: PendingTransactions;
  offers: Offers;
  watcher: Watcher;
}

/**
 * The life of this wallet's login keys. One is stored before a transaction names it, and erased only
 * when the chain shows that it can do nothing: logged out, removed by another key, expired or never added.
 */
export class Logins {
  readonly poller: Poller<ChainRid>;
  readonly #deps: Dependencies;
  /** What holds up each key's logout. */
  readonly trouble = new FailureMap<SignerId>(() => this.#deps.announce('logins'));
  /** The last block at which each key could act. Nothing changes until there is another. */
  readonly #ableAt = new Map<SignerId, BlockRid>();
  /** Opening the vault may prompt, so after one failure the background leaves that to the user. */
  #mayOpenVault = true;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { host, store, watcher } = deps;
    this.poller = new Poller({
      clock: host.clock,
      report: host.report,
      keys: async () => (await store.logins.list()).map(({ chainRid }) => chainRid),
      step: (chainRid) => this.#followAll(chainRid),
    });
    watcher.on('transaction', ({ chainRid }) => {
      this.poller.wake(chainRid);
      deps.announce('logins');
    });
  }

  /** Makes a key, and requests the transaction that gives it these rights. If that is declined, the key goes. */
  async requestWithNewKey(
    account: AccountRef,
    rights: Rights,
    keeping: LoginKeeping,
    intentFor: (login: Descriptor) => Intent,
    check?: Order['check'],
  ): Promise<Requested> {
    const { keyStore, store, transactions, host } = this.#deps;
    const { id: key } = await keyStore.change((vault) => vault.createLoginKey(keeping));
    const descriptor = loginDescriptor(key, rights);
    try {
      await store.logins.add({ ...account, key, descriptor, keeping, madeAt: host.clock.now() });
      this.#deps.announce('logins');
      this.poller.wake(account.chainRid);
      return await transactions.request(account.chainRid, intentFor(descriptor), {
        check,
        declined: () => this.#erase(key, keeping),
      });
    } catch (error) {
      await this.#erase(key, keeping);
      throw error;
    }
  }

  async end(key: SignerId): Promise<void> {
    const { store, watcher, announce } = this.#deps;
    const login = (await store.logins.list()).find((each) => each.key === key);
    if (!login) throw new LoginError('That login has ended already.');
    await store.logins.markLeaving(key, null);
    announce('logins');
    this.#mayOpenVault = true;
    const last = login.logout && (await store.outbox.get(login.logout));
    if (last && receiptOf(last).canRetry) await watcher.retry(last.txRid);
    await this.poller.run(login.chainRid);
  }

  async #followAll(rid: ChainRid): Promise<number | null> {
    const logins = (await this.#deps.store.logins.list()).filter(({ chainRid }) => chainRid === rid);
    await Promise.all(
      logins.map(async (login) => {
        const trouble = await this.#follow(login).catch(expectedFailure);
        this.trouble.set(login.key, login.leaving ? trouble : null);
      }),
    );
    return logins.length > 0 ? INTERVAL_MS : null;
  }

  async #follow(login: LoginRecord): Promise<Failure | null> {
    const { host, store, chains, keyStore, pending, offers, announce } = this.#deps;
    const { key, keeping, madeAt, seenAt, leaving } = login;
    // Asked before the chain is, so that a transaction which lands in between is not missed by both.
    const mayYetJoin =
      seenAt === null &&
      (host.clock.now() < madeAt + LIFETIME_MS ||
        offers.needs(key) ||
        (await pending.list()).some(({ signers }) => signers.includes(key)));
    const chain = await chains.open(login.chainRid);
    const last = await chain.client.lastBlock();
    const moment = momentAfter(last);
    const needsVault = keeping === 'stored' || leaving;
    const canAct = !needsVault || keyStore.isOpen || (leaving && this.#mayOpenVault && !keyStore.isLocked);

    if (this.#ableAt.get(key) === last.rid || (await canStillAct(key, chain, moment))) {
      this.#ableAt.set(key, last.rid);
      if (seenAt === null) {
        await store.logins.markSeen(key, moment.time);
        announce('logins');
      }
      return leaving && canAct ? this.#logOut(login) : this.trouble.get(key);
    }
    // A node that lags has not heard of the login yet, which is not the same as its being gone.
    if (!mayYetJoin && moment.time >= (seenAt ?? 0) && canAct) {
      if (needsVault) await this.#openVault();
      await this.#erase(key, keeping);
    }
    return null;
  }

  /** The login key signs its own removal, and nothing else. So this needs no review, and can be repeated. */
  async #logOut({ key, chainRid, accountId, logout }: LoginRecord): Promise<Failure | null> {
    const { store, transactions, keyStore } = this.#deps;
    const last = logout && (await store.outbox.get(logout));
    if (last?.live) return 'cause' in last.progress ? last.progress.cause : null;
    if (last?.progress.state === 'confirmed' || !(await keyStore.held()).has(key)) return null;
    await this.#openVault();
    const order = ownOrder(chainRid, (chain, context) =>
      tokensOf(chain).access.planChanges(accountId, [{ kind: 'removeSigner', signer: key }], {
        ...context,
        held: new Set([key]),
      }),
    );
    const outcome = await (await transactions.prepare(order)).execute();
    if (outcome.kind === 'transaction') await store.logins.markLeaving(key, outcome.txRid);
    return null;
  }

  async #openVault(): Promise<void> {
    await this.#deps.keyStore.open().catch((error: unknown) => {
      this.#mayOpenVault = false;
      throw error;
    });
  }

  async #erase(key: SignerId, keeping: LoginKeeping): Promise<void> {
    const { keyStore, store, announce } = this.#deps;
    await keyStore.eraseLoginKey(key, keeping);
    await store.logins.remove(key);
    this.#ableAt.delete(key);
    announce('logins', 'access');
  }
}

/** For any account of the chain, since the Console can name a login key anywhere. */
async function canStillAct(key: SignerId, chain: Chain, moment: ChainMoment): Promise<boolean> {
  const tokens = tokensOf(chain);
  const accounts = await tokens.accountsOf(key);
  const statuses = await Promise.all(
    accounts.map((account) => readDescriptorStatuses(tokens, account, moment)),
  );
  return statuses.flat().some((each) => each.signers.includes(key) && !isOver(each));
}
