import type { AccountRef } from '../../../shared/contract/call.ts';
import { shortId, type TxRid } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { memoize } from '../../async/memoize.ts';
import type { Chain } from '../../chain.ts';
import { systemAccount } from '../../postchain/system-accounts.ts';
import { totalsInWords } from '../../review/words.ts';
import type { Verifier } from '../../signing/verifier.ts';
import type { Store } from '../../store/store.ts';
import type { LedgerRef } from '../../store/tables/ledgers.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import { readSettings } from '../settings/calls.ts';
import { type CheckedEntry, entryChecker } from './entry-proofs.ts';
import { ledgerKey, totalsOf } from './history-comparison.ts';
import { readNames } from './names.ts';

/** For how many readings an entry waits for its proof, or for the balance to bear it out. */
const MAX_READINGS = 8;

export interface NotificationDependencies {
  host: Host;
  store: Store;
  chains: Chains;
  keyStore: KeyStore;
  verifier: Verifier;
}

/** Money that came in, until the user has been told of it. One node's word is not enough for that. */
export class Arrivals {
  readonly #deps: NotificationDependencies;
  readonly #waiting = new Map<string, (CheckedEntry & { readings: number })[]>();

  constructor(deps: NotificationDependencies) {
    this.#deps = deps;
  }

  add(ledger: LedgerRef, arrived: CheckedEntry[]): void {
    const added = arrived.map((each) => ({ ...each, readings: 0 }));
    this.#waiting.set(ledgerKey(ledger), [...this.#take(ledger), ...added]);
  }

  /** For when the balance has turned out not to bear them out. */
  dropUnproven(ledger: LedgerRef): void {
    this.add(
      ledger,
      this.#take(ledger).filter(({ proof }) => proof === 'paid'),
    );
  }

  /**
   * Tells of the payments that are proven, and of other entries if their transaction is and the history `addsUp`.
   * Gives whether that was all of them.
   */
  async notify(chain: Chain, ledger: LedgerRef, addsUp: boolean): Promise<boolean> {
    const { store } = this.#deps;
    const check = entryChecker(this.#deps.verifier, chain);
    const rewardPool = systemAccount(chain.rid, 'REWARD_POOL');
    const isOwn = memoize(async (txRid: TxRid) => (await store.outbox.get(txRid)) !== undefined);
    const arrivals = await mapConcurrently(this.#take(ledger), async ({ entry, proof, readings }) => {
      // A staking reward comes every day, and is no news.
      if (entry.counterparty === rewardPool || (await isOwn(entry.txRid))) return [];
      const isRetried = proof === 'unchecked' && readings > 0;
      return [{ entry, proof: isRetried ? await check(entry) : proof, readings: readings + 1 }];
    });
    const { sure = [], open = [] } = Object.groupBy(arrivals.flat(), ({ proof, readings }) => {
      if (proof === 'paid' || (addsUp && (proof === 'landed' || proof === 'word'))) return 'sure';
      return proof === 'false' || readings >= MAX_READINGS ? 'dropped' : 'open';
    });
    if (open.length > 0) this.#waiting.set(ledgerKey(ledger), open);
    await notifyOfIncoming(this.#deps, ledger, sure);
    return open.length === 0;
  }

  #take(ledger: LedgerRef) {
    const waiting = this.#waiting.get(ledgerKey(ledger)) ?? [];
    this.#waiting.delete(ledgerKey(ledger));
    return waiting;
  }
}

/** One notification for all that a reading found. A locked wallet tells a passer-by nothing. */
async function notifyOfIncoming(
  deps: NotificationDependencies,
  account: AccountRef,
  arrivals: CheckedEntry[],
) {
  const { host, store, chains, keyStore } = deps;
  if (arrivals.length === 0 || !(await readSettings(deps)).notifyOnArrival) return;
  const [nameOf, chain] = await Promise.all([readNames(store), chains.view(account.chainRid)]);
  if (keyStore.isLocked) return host.desktop.notify('Tokens have arrived', 'Unlock Latchkey to see them.');

  const called = (party: AccountRef) => nameOf(party) ?? shortId(party.accountId);
  const entries = arrivals.map(({ entry }) => entry).sort((a, b) => a.id - b.id);
  const amounts = totalsInWords(totalsOf(entries));
  const { counterparty, otherChain } = entries[0] ?? {};
  const sender = counterparty && called({ chainRid: otherChain ?? chain.rid, accountId: counterparty });
  const how = entries.length > 1 ? `, in ${entries.length} transfers` : sender ? `, from ${sender}` : '';
  const source = arrivals.some(({ proof }) => proof === 'word') ? ', according to the nodes' : '';
  host.desktop.notify(
    visible(`Received ${amounts}`),
    visible(`To ${called(account)} on ${chain.name} (${chain.network.name})${how}${source}.`),
  );
}
