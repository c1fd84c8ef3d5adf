import { toHex } from '../../../shared/bytes.ts';
import type { AccountRef, Requested } from '../../../shared/contract/call.ts';
import type { Descriptor } from '../../../shared/descriptors.ts';
import { type Failure, LatchkeyError, toFailure } from '../../../shared/errors.ts';
import type { BlockRid, ChainRid, SignerId } from '../../../shared/ids.ts';
import type { LoginKeeping } from '../../../shared/keys.ts';
import { Pollers } from '../../async/poller.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { decodeTransaction } from '../../postchain/transaction.ts';
import { type Intent, LIFETIME_MS } from '../../signing/draft.ts';
import { receiptOf } from '../../signing/outbox.ts';
import { ownOrder } from '../../signing/transactions.ts';
import type { LoginRecord } from '../../store/tables/logins.ts';
import type { Rights } from '../../tokens/access.ts';
import { type ChainMoment, momentAfter } from '../../tokens/rules.ts';
import { isOver, readStandings } from '../access/standing.ts';
import type { Parts } from '../calls.ts';
import { LoginError, loginDescriptor } from './terms.ts';

const INTERVAL_MS = 30_000;

type Needs = Pick<Parts, 'host' | 'store' | 'announce' | 'keyStore' | 'chains' | 'transactions' | 'outbox'>;

/**
 * The life of this wallet's login keys. One is stored before a transaction names it, and erased only
 * when the chain shows that it can do nothing: logged out, removed by another key, expired or never added.
 */
export class Logins {
  readonly #parts: Needs;
  readonly #pollers: Pollers<ChainRid>;
  readonly #trouble = new Map<SignerId, Failure>();
  /** The last block at which each key could act. Nothing changes until there is another. */
  readonly #ableAt = new Map<SignerId, BlockRid>();
  /** Opening the vault may prompt, so after one failure the background leaves that to the user. */
  #mayOpenVault = true;
  #stopped = false;

  constructor(parts: Needs) {
    this.#parts = parts;
    this.#pollers = new Pollers(parts.host.clock, (chainRid) =>
      this.#followAll(chainRid).catch((error) => {
        if (!this.#stopped) parts.host.report(error);
        return INTERVAL_MS;
      }),
    );
  }

  /** Makes a key, and requests the transaction that gives it these rights. If that is declined, the key goes. */
  async requestWithNewKey(
    account: AccountRef,
    rights: Rights,
    keeping: LoginKeeping,
    intentFor: (login: Descriptor) => Intent,
  ): Promise<Requested> {
    const { keyStore, store, transactions, host } = this.#parts;
    const { id: key } = await keyStore.change((vault) => vault.createLoginKey(keeping));
    const descriptor = loginDescriptor(key, rights);
    try {
      await store.logins.add({ ...account, key, descriptor, keeping, madeAt: host.clock.now() });
      this.#parts.announce('logins');
      void this.wake(account.chainRid);
      const intent = intentFor(descriptor);
      const order = { ...ownOrder(account.chainRid, intent), declined: () => this.#erase(key, keeping) };
      return await transactions.request(account.chainRid, intent, order);
    } catch (error) {
      await this.#erase(key, keeping);
      throw error;
    }
  }

  async end(key: SignerId): Promise<void> {
    const { store, outbox, announce } = this.#parts;
    const login = (await store.logins.list()).find((each) => each.key === key);
    if (!login) throw new LoginError('That login has ended already.');
    await store.logins.markLeaving(key, null);
    announce('logins');
    this.#mayOpenVault = true;
    const last = login.logout && (await store.outbox.get(login.logout));
    if (last && receiptOf(last).canRetry) await outbox.retry(last.txRid);
    await this.wake(login.chainRid);
  }

  troubleOf(key: SignerId): Failure | null {
    return this.#trouble.get(key) ?? null;
  }

  async resume(): Promise<void> {
    for (const { chainRid } of await this.#parts.store.logins.list()) void this.wake(chainRid);
  }

  wake(chainRid: ChainRid): Promise<void> {
    return this.#pollers.wake(chainRid);
  }

  stop(): Promise<void> {
    this.#stopped = true;
    return this.#pollers.stop();
  }

  async #followAll(rid: ChainRid): Promise<number | null> {
    const logins = (await this.#parts.store.logins.list()).filter(({ chainRid }) => chainRid === rid);
    await Promise.all(
      logins.map(async (login) => {
        const trouble = await this.#follow(login).catch((error: unknown) => {
          if (error instanceof LatchkeyError) return toFailure(error);
          throw error;
        });
        this.#note(login.key, login.leaving ? trouble : undefined);
      }),
    );
    return logins.length > 0 ? INTERVAL_MS : null;
  }

  async #follow(login: LoginRecord): Promise<Failure | undefined> {
    const { store, chains, keyStore, announce } = this.#parts;
    const { key, keeping, seenAt, leaving } = login;
    // Asked before the chain is, so that a transaction which lands in between is not missed by both.
    const mayYetJoin = seenAt === null && (await this.#isOnItsWay(login));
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
      return leaving && canAct ? this.#logOut(login) : this.#trouble.get(key);
    }
    // A node that lags has not heard of the login yet, which is not the same as its being gone.
    if (!mayYetJoin && moment.time >= (seenAt ?? 0) && canAct) {
      if (needsVault) await this.#openVault();
      await this.#erase(key, keeping);
    }
    return undefined;
  }

  async #isOnItsWay({ key, madeAt }: LoginRecord): Promise<boolean> {
    const { store, host } = this.#parts;
    if (host.clock.now() < madeAt + LIFETIME_MS) return true;
    // A proposal leaves for the outbox, so it is looked for in that order.
    const proposed = (await store.proposals.list()).filter(({ ending }) => !ending);
    const awaited = proposed.flatMap(({ tallies }) => tallies).flatMap(({ signers }) => signers);
    if (awaited.some(({ signer }) => signer === key)) return true;
    return (await store.outbox.live()).some(({ bytes }) =>
      decodeTransaction(bytes).signers.map(toHex).includes(key),
    );
  }

  /** The login key signs its own removal, and nothing else. So this needs no review, and can be repeated. */
  async #logOut({ key, chainRid, accountId, logout }: LoginRecord): Promise<Failure | undefined> {
    const { store, transactions, keyStore } = this.#parts;
    const last = logout && (await store.outbox.get(logout));
    if (last?.live) return 'cause' in last.progress ? last.progress.cause : undefined;
    if (last?.progress.state === 'confirmed' || !(await keyStore.held()).has(key)) return undefined;
    await this.#openVault();
    const order = ownOrder(chainRid, (chain, context) =>
      tokensOf(chain).access.planChanges(accountId, [{ kind: 'removeSigner', signer: key }], {
        ...context,
        held: new Set([key]),
      }),
    );
    const { txRid } = await (await transactions.prepare(order)).carryOut();
    await store.logins.markLeaving(key, txRid);
    return undefined;
  }

  async #openVault(): Promise<void> {
    await this.#parts.keyStore.open().catch((error: unknown) => {
      this.#mayOpenVault = false;
      throw error;
    });
  }

  async #erase(key: SignerId, keeping: LoginKeeping): Promise<void> {
    const { keyStore, store, announce } = this.#parts;
    await keyStore.eraseLoginKey(key, keeping);
    await store.logins.remove(key);
    this.#ableAt.delete(key);
    announce('logins', 'access');
  }

  #note(key: SignerId, trouble: Failure | undefined): void {
    if (trouble?.message === this.#trouble.get(key)?.message) return;
    if (trouble) this.#trouble.set(key, trouble);
    else this.#trouble.delete(key);
    this.#parts.announce('logins');
  }
}

/** For any account of the chain, since the Console can name a login key anywhere. */
async function canStillAct(key: SignerId, chain: Chain, moment: ChainMoment): Promise<boolean> {
  const tokens = tokensOf(chain);
  const accounts = await tokens.accountsOf(key);
  const standings = await Promise.all(accounts.map((account) => readStandings(tokens, account, moment)));
  return standings.flat().some((each) => each.signers.includes(key) && !isOver(each));
}
