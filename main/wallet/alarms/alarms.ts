import type { Actor } from '../../../shared/contract/activity.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import { type SignerId, shortId } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import type { Chain } from '../../chain.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import { unsignedId } from '../../signing/draft.ts';
import type { Store } from '../../store/store.ts';
import { areSameDescriptors } from '../../store/tables/access-log.ts';
import type { AlarmRecord, Spending } from '../../store/tables/alarms.ts';
import type { HistoryRecord } from '../../store/tables/history.ts';
import type { LedgerRef } from '../../store/tables/ledgers.ts';
import type { Act } from '../../store/tables/origins.ts';
import { decodeIfAble } from '../../tokens/signed-by.ts';
import { grantOf, readActors } from '../accounts/actors.ts';
import { readNames } from '../accounts/names.ts';
import { ledgerOf } from '../accounts/reading.ts';
import type { Announce } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import { readSettings } from '../settings/calls.ts';
import { recallGrants, recordAccessChanges } from './access-changes.ts';
import { alarmLines, keysToQuiet, spendingInWords, sumOf } from './lines.ts';

interface Dependencies {
  host: Host;
  store: Store;
  announce: Announce;
  chains: Chains;
  keyStore: KeyStore;
}

type Payment = Omit<AlarmRecord, 'id'> & { cause: Spending };

/** Tells the user of what was done in an account's name and not signed here. `Sync` calls it after each reading. */
export class Alarms {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /**
   * Checks an account's keys, has its history read, and checks what is new there. `readHistory` tells whether the
   * history agrees with the balances. This tells whether all is settled, and if not, is to be called again soon.
   */
  async watch(chain: Chain, account: AccountRef, readHistory: () => Promise<boolean>): Promise<boolean> {
    const { store, host, announce } = this.#deps;
    const ledger = ledgerOf(chain, account);
    try {
      const list = await store.accessLog.get(ledger);
      const isAccessSettled = !list || (await recordAccessChanges(store, chain, list, host.clock.now()));
      const isHistorySettled = await readHistory();
      const hasPaid = await this.#judgePayments(chain, ledger, isHistorySettled, list !== undefined);
      if (hasPaid || (list && !areSameDescriptors(list.listed, list.known ?? []))) announce('access');
      return isAccessSettled && isHistorySettled;
    } finally {
      await this.#notify(ledger);
    }
  }

  /** For a rescue, which answers the alarms of its accounts. Payments by the leaked keys are no longer expected. */
  async resolve(accounts: AccountRef[], leaked: SignerId[]): Promise<void> {
    const { store, announce } = this.#deps;
    await store.alarms.clear(accounts);
    await store.alarms.setQuiet(leaked, false);
    announce('alarms', 'activity', 'access');
  }

  /** Tells whether there were any. An entry that no proof shows is one node's word until the balance bears it out. */
  async #judgePayments(
    chain: Chain,
    ledger: LedgerRef,
    addsUp: boolean,
    listsKeys: boolean,
  ): Promise<boolean> {
    const { store } = this.#deps;
    const entries = (await store.alarms.unjudged(ledger)).filter(
      ({ unjudged }) => addsUp || unjudged === 'paid',
    );
    if (entries.length === 0) return false;
    const payments = paymentsOf(ledger, entries);
    const descriptorOf = ({ signedBy }: Act) => signedBy?.descriptor ?? null;
    if (listsKeys)
      await recallGrants(
        store,
        ledger,
        payments.flatMap((each) => descriptorOf(each) ?? []),
      );
    const [actors, events, quiet] = await Promise.all([
      readActors(store).then(({ of }) => of(payments)),
      store.accessLog.events(ledger),
      store.alarms.quietKeys(),
    ]);

    const raised: Payment[] = [];
    const noticed: [Payment, Actor][] = [];
    for (const [i, payment] of payments.entries()) {
      const actor = actors[i];
      if (!actor || actor.kind === 'wallet' || actor.kind === 'proposal') continue;
      // A descriptor that came and went between two readings was a change of access, which is never quiet.
      const isUnseen = listsKeys && descriptorOf(payment) !== null && !grantOf(events, descriptorOf(payment));
      const keys = keysToQuiet(actor);
      if (!isUnseen && keys.length > 0 && keys.every(({ id }) => quiet.includes(id))) continue;
      if (actor.kind === 'login' || actor.kind === 'no key') noticed.push([payment, actor]);
      else if (!(await this.#isProposed(chain, payment))) raised.push(payment);
    }
    const ids = entries.map(({ id }) => id);
    await store.alarms.judge(ledger, ids, raised);
    await this.#notice(ledger, noticed);
    return true;
  }

  /** With other co-signers' EVM signatures in it, or as another variant, an open proposal lands under an id that is not known here. */
  async #isProposed({ client, rid }: Chain, { txRid, signedBy }: Act): Promise<boolean> {
    const { store } = this.#deps;
    if (!txRid) return false;
    const steps = (await store.proposals.list()).flatMap(({ chainRid, steps, variants }) =>
      chainRid === rid && (signedBy?.evm || variants) ? steps : [],
    );
    // The watcher may have found it just now.
    if (await store.origins.ofTransaction(txRid)) return true;
    const landed = steps.length > 0 && (await client.transactionInfo(txRid).catch(ignoreNodeError));
    const transaction = landed && decodeIfAble(landed.data);
    const id = transaction && unsignedId(transaction);
    return steps.some((step) => step.id === id);
  }

  async #notify(ledger: LedgerRef): Promise<void> {
    const { store, host, keyStore, announce } = this.#deps;
    const raised = await store.alarms.takeUnnotified(ledger);
    if (raised.length === 0) return;
    announce('alarms', 'activity', 'access');
    const [[first, ...more], where] = await Promise.all([alarmLines(store, raised), this.#placeOf(ledger)]);
    if (keyStore.isLocked || !first)
      return host.desktop.notify(
        'Was this you?',
        'An account was used from outside this wallet. Unlock Latchkey now.',
      );
    const others = more.length > 0 ? ` And ${more.length} more.` : '';
    host.desktop.notify(
      visible(`Was this you? ${where} was used`),
      visible(`${first.title}. Signed by: ${first.actor.text}.${others}`),
    );
  }

  async #notice(ledger: LedgerRef, noticed: [Payment, Actor][]): Promise<void> {
    const { store, host, keyStore } = this.#deps;
    if (noticed.length === 0 || !(await readSettings(this.#deps)).notifyOnArrival) return;
    const [nameOf, where] = await Promise.all([readNames(store), this.#placeOf(ledger)]);
    if (keyStore.isLocked)
      return host.desktop.notify('An app has moved tokens', 'Unlock Latchkey to see them.');
    for (const [actor, paid] of Map.groupBy(noticed, ([, { text }]) => text)) {
      const spent = spendingInWords(sumOf(paid.map(([{ cause }]) => cause)), nameOf);
      host.desktop.notify(visible(spent), visible(`From ${where}. Signed by: ${actor}.`));
    }
  }

  async #placeOf(account: AccountRef): Promise<string> {
    const { store, chains } = this.#deps;
    const [nameOf, chain] = await Promise.all([readNames(store), chains.view(account.chainRid)]);
    return `${nameOf(account) ?? shortId(account.accountId)} on ${chain.name}`;
  }
}

/** One for each descriptor in each transaction. */
function paymentsOf(ledger: LedgerRef, entries: HistoryRecord[]): Payment[] {
  const groups = Map.groupBy(entries, ({ txRid, signedBy }) => JSON.stringify([txRid, signedBy]));
  return [...groups.values()].flatMap((group) => {
    const parts = group.map(({ asset, amount, counterparty, otherChain }): Spending => {
      const to = counterparty && { chainRid: otherChain ?? ledger.chainRid, accountId: counterparty };
      return { kind: 'payment', totals: [{ asset, amount }], count: 1, to };
    });
    return group.slice(0, 1).map(({ txRid, signedBy = null, timestamp }) => ({
      ...ledger,
      txRid,
      signedBy,
      timestamp,
      cause: sumOf(parts),
    }));
  });
}
