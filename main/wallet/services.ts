import type { Topic } from '../../shared/contract/index.ts';
import { throttle } from '../async/throttle.ts';
import { Files } from '../io/files.ts';
import { Approvals } from '../signing/approvals.ts';
import { Offers } from '../signing/offers.ts';
import { PendingTransactions } from '../signing/pending.ts';
import { Transactions } from '../signing/transactions.ts';
import { Verifier } from '../signing/verifier.ts';
import { Watcher } from '../signing/watcher.ts';
import type { Store } from '../store/store.ts';
import { HistoryReader } from './accounts/history-reader.ts';
import { Sync } from './accounts/sync.ts';
import { Alarms } from './alarms/alarms.ts';
import { scanForAttention } from './attention/scan.ts';
import type { Announce } from './calls.ts';
import { Chains } from './chains/chains.ts';
import { StakingFinder } from './chains/staking.ts';
import { crossChainFacts } from './cross-chain/planning.ts';
import { CrossChainTransfers } from './cross-chain/transfers.ts';
import { reportAlterations, reportCorrection } from './history/corrections.ts';
import type { Host } from './host.ts';
import { IdleLock } from './key-store/idle-lock.ts';
import { KeyStore } from './key-store/key-store.ts';
import { Logins } from './logins/logins.ts';
import { Payouts } from './payouts/payouts.ts';
import { payrollReminders } from './payouts/payrolls.ts';
import { Presence } from './presence.ts';
import { Proposals } from './proposals/proposals.ts';
import { Relays } from './relays/relays.ts';
import { Rescues } from './rescue/rescues.ts';
import { PendingOpenRequests } from './settings/open-requests.ts';
import { Teams } from './teams/teams.ts';

export type Services = Awaited<ReturnType<typeof createServices>>;

/** Makes the wallet's long-lived objects, each from the few that it needs. Nothing runs yet. */
export async function createServices(host: Host, store: Store, announce: Announce) {
  const { clock, random, report } = host;
  const keyStore = await KeyStore.load(host, store, announce);
  const chains = new Chains(host, store, announce);
  const presence = new Presence(clock, () => keyStore.isLocked);
  const base = {
    host,
    store,
    announce,
    keyStore,
    chains,
    presence,
    stakingFinder: new StakingFinder(chains),
  };

  const verifier = new Verifier({ store, chains, clock });
  const watcher = new Watcher({ store, chains, verifier, clock, idleClock: presence, report });
  watcher.on('transaction', () => announce('activity')).on('unproven', () => announce('activity'));
  chains.events.on('wiped', () => watcher.outboxPoller.wakeAll().catch(report));
  const pending = new PendingTransactions(store, clock, (rid) => chains.clockWatch.aheadOf(rid));
  watcher.on('correction', (entry, before) =>
    reportCorrection({ ...base, pending }, entry, before).catch(report),
  );
  watcher.on('transaction', (entry) => reportAlterations({ ...base, pending }, entry).catch(report));
  const approvals = new Approvals({
    clock,
    store,
    report,
    delayMs: host.approvalDelayMs,
    changed: () => announce('approvals'),
  });
  const signing = { store, chains, keys: keyStore, pending, clock, random };
  const offers = new Offers(signing);
  const transactions = new Transactions({
    ...signing,
    approvals,
    offers,
    watcher,
    crossChainFacts: (chain, body) => crossChainFacts(base, chain, body),
  });
  const withSigning = { ...base, verifier, watcher, pending, approvals, offers, transactions };

  // Each announcement makes the window ask again, and twenty chains have news many times a second.
  const announceThrottled = throttle<Topic>(announce, clock);
  const historyReader = new HistoryReader({ ...withSigning, announce: announceThrottled });
  const crossChain = new CrossChainTransfers(withSigning);
  const alarms = new Alarms(base);
  const files = new Files();
  const proposals = new Proposals(withSigning);
  const relays = new Relays(base);
  const sync = new Sync({
    alarms,
    ...withSigning,
    historyReader,
    announceThrottled,
    afterSync: (chain) => scanForAttention({ store, announce: announceThrottled, crossChain }, chain),
  });
  return {
    ...withSigning,
    historyReader,
    crossChain,
    alarms,
    files,
    sync,
    payouts: new Payouts(withSigning),
    payrollReminders: payrollReminders(base),
    proposals,
    teams: new Teams({ ...withSigning, proposals, relays }),
    logins: new Logins(withSigning),
    rescues: new Rescues({ ...withSigning, sync }),
    relays,
    idleLock: new IdleLock(host, () => keyStore.lock()),
    openRequests: new PendingOpenRequests(files, announce),
  };
}
