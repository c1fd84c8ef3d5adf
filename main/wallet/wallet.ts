import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import {
  type CallName,
  contract,
  type Handlers,
  isCallName,
  type Output,
  type Topic,
} from '../../shared/contract/index.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { ABORT_EARLY } from '../postchain/shapes.ts';
import { Approvals } from '../signing/approvals.ts';
import { Outbox } from '../signing/outbox.ts';
import { Transactions } from '../signing/transactions.ts';
import { openStore, type Store } from '../store/store.ts';
import { VaultLockedError } from '../vault/errors.ts';
import { accessCalls } from './access/calls.ts';
import { accountCalls } from './accounts/calls.ts';
import { walletFacts } from './accounts/names.ts';
import { Sync } from './accounts/sync.ts';
import { approvalCalls } from './approvals/calls.ts';
import { assetCalls } from './assets/calls.ts';
import { attentionCalls } from './attention/calls.ts';
import { lookOver } from './attention/look.ts';
import { browserCalls } from './browser-wallets/calls.ts';
import { chainInfoCalls } from './chain-info.ts';
import { consoleCalls } from './console/calls.ts';
import { crossingCalls } from './crosschain/calls.ts';
import { Crossings } from './crosschain/crossings.ts';
import { foresee } from './crosschain/outlook.ts';
import { activityCalls } from './history/calls.ts';
import { Histories } from './history/histories.ts';
import type { Host } from './host.ts';
import { backupCalls } from './keys/backup.ts';
import { keyCalls } from './keys/calls.ts';
import { Custody } from './keys/custody.ts';
import { IdleLock } from './keys/idle-lock.ts';
import { vaultCalls } from './keys/vault-calls.ts';
import { loginCalls } from './logins/calls.ts';
import { Logins } from './logins/logins.ts';
import { networkCalls } from './networks/calls.ts';
import { Chains } from './networks/chains.ts';
import type { Announce, Calls, Parts } from './parts.ts';
import { paymentCalls } from './payments/calls.ts';
import { contactCalls } from './payments/contacts.ts';
import { payoutCalls } from './payouts/calls.ts';
import { Payouts } from './payouts/payouts.ts';
import { Presence } from './presence.ts';
import { proofCalls } from './proofs/calls.ts';
import { proposalCalls } from './proposals/calls.ts';
import { Offers } from './proposals/offers.ts';
import { Proposals } from './proposals/proposals.ts';
import { rivalWarnings } from './proposals/warnings.ts';
import { bookCalls } from './records/book-calls.ts';
import { recordCalls } from './records/calls.ts';
import { Records } from './records/records.ts';
import { registrationCalls } from './registration/calls.ts';
import { resume } from './resume.ts';
import { applySettings, settingsCalls } from './settings/calls.ts';
import { type Arrival, Errands } from './settings/errands.ts';
import { Files } from './settings/files.ts';
import { sparingly } from './sparingly.ts';

const WHILE_LOCKED = /^(vault\.(?!setPassphrase|reclaim)|settings\.get$|bridge\.waiting$|system\.pickFile$)/;

export class InvalidCallError extends LatchkeyError {
  override name = 'InvalidCallError';
}

export interface Wallet {
  isCallName(name: unknown): name is CallName;
  /** The input comes from outside, and is checked against the contract. */
  call<Name extends CallName>(name: Name, input: unknown): Promise<Output<Name>>;
  receive(arrival: Arrival): void;
  /** Whether the window is out of view. */
  setHidden(isHidden: boolean): void;
  lock(): void;
  /** After the computer's sleep, during which timers stood still. */
  wake(): void;
  close(): Promise<void>;
}

/** The bridge is built on the wallet's parts, and answers its own part of the contract. */
export interface Bridge {
  calls: Calls<'bridge'>;
  close(): Promise<void>;
}

export const databaseFile = ({ about }: Host) => join(about.dataFolder, 'wallet.db');

/** If it fails, it leaves nothing open. */
export async function openWallet(
  world: Host,
  onChange: (topics: Topic[]) => void,
  openBridge: (parts: Parts) => Promise<Bridge>,
): Promise<Wallet> {
  let isClosing = false;
  // Closing cuts off whatever is under way, and the failures that this causes are no news.
  const host: Host = { ...world, report: (error) => isClosing || world.report(error) };
  await mkdir(host.about.dataFolder, { recursive: true, mode: 0o700 });
  const store = await openStore(databaseFile(host), host.storeWorker);
  const parts = await assemble(host, store, (...topics) => onChange(topics)).catch(after(store.close));
  const bridge = await openBridge(parts).catch(after(store.close));
  const handlers: Handlers = {
    ...vaultCalls(parts),
    ...keyCalls(parts),
    ...backupCalls(parts),
    ...networkCalls(parts),
    ...proofCalls(parts),
    ...accountCalls(parts),
    ...accessCalls(parts),
    ...loginCalls(parts),
    ...registrationCalls(parts),
    ...paymentCalls(parts),
    ...crossingCalls(parts),
    ...attentionCalls(parts),
    ...assetCalls(parts),
    ...contactCalls(parts),
    ...payoutCalls(parts),
    ...approvalCalls(parts),
    ...proposalCalls(parts),
    ...browserCalls(parts),
    ...activityCalls(parts),
    ...chainInfoCalls(parts),
    ...consoleCalls(parts),
    ...recordCalls(parts),
    ...bookCalls(parts),
    ...settingsCalls(parts),
    ...bridge.calls,
  };

  const wallet: Wallet = {
    isCallName,
    async call(name, input) {
      if (parts.custody.isLocked && !WHILE_LOCKED.test(name)) throw new VaultLockedError();
      const parsed = contract[name].input.safeParse(input, ABORT_EARLY);
      if (!parsed.success) throw new InvalidCallError(parsed.error.issues[0]?.message ?? 'Invalid input.');
      // The compiler cannot see that a name picks the matching schema and handler.
      const handle = handlers[name] as (input: unknown) => Promise<Output<typeof name>>;
      return parts.custody.serving(async () => handle(parsed.data));
    },
    receive: (arrival) => parts.errands.add(arrival),
    setHidden: (isHidden) => parts.presence.setHidden(isHidden),
    lock: () => parts.custody.lock(),
    wake: () => void Promise.all([resume(parts), parts.sync.refreshAll()]).catch(host.report),
    async close() {
      isClosing = true;
      parts.idleLock.stop();
      parts.custody.lock();
      // The bridge waits for what is being signed, and a wallet with no passphrase does not lock.
      parts.custody.browserWallets.cancel();
      const stopped = Promise.all([
        bridge.close(),
        parts.sync.stop(),
        parts.outbox.stop(),
        parts.crossings.stop(),
        parts.records.close(),
        parts.payouts.stop(),
        parts.logins.stop(),
        parts.proposals.stop(),
      ]);
      parts.chains.clients.close();
      await Promise.all([stopped, host.sandbox.stop()]);
      await parts.custody.close().finally(store.close);
    },
  };
  await applySettings(parts)
    .then(() => resume(parts))
    .catch(after(wallet.close));
  void Promise.resolve(host.headStart)
    .then(() => parts.sync.refreshAll())
    .catch(host.report);
  return wallet;
}

/** Passes a failure on after closing, which may well fail for the same cause. */
function after(close: () => Promise<void>) {
  return async (error: unknown): Promise<never> => {
    await close().catch(() => undefined);
    throw error;
  };
}

async function assemble(host: Host, store: Store, announce: Announce): Promise<Parts> {
  const { clock, random, report } = host;
  const custody = await Custody.load(host, store, announce);
  const chains = new Chains(host, store, announce);
  const presence = new Presence(clock, () => custody.isLocked);
  const mention = sparingly(announce, clock);
  const histories = new Histories({ host, store, announce: mention, custody, chains });
  const sync = new Sync({
    presence,
    store,
    chains,
    histories,
    announce,
    mention,
    lookOver: (chain) => lookOver({ store, announce: mention, crossings }, chain),
  });
  const outbox = new Outbox({
    store,
    connections: chains,
    clock,
    report,
    changed(entry) {
      const { chainRid, progress } = entry;
      announce('activity');
      payouts.wake();
      if (progress.state === 'confirmed') void sync.refresh(chainRid);
      crossings.notice(entry);
      void logins.wake(chainRid);
      proposals.wake(chainRid);
    },
  });
  const payouts: Payouts = new Payouts({ host, store, announce, chains, outbox });
  const approvals = new Approvals({ clock, store, report, changed: () => announce('approvals') });
  const offers = new Offers({ host, store, chains, custody });
  const transactions = new Transactions({
    approvals,
    connections: chains,
    outbox,
    keys: custody,
    walletFacts: (chainRid) => walletFacts(store, chainRid),
    foresee: (chain, body) => foresee({ store, chains }, chain, body),
    offerProposal: (chainRid, intent, refusal) => offers.make(chainRid, intent, refusal),
    rivals: async (draft) => rivalWarnings(draft, await store.proposals.list()),
    clock,
    random,
  });
  const proposals = new Proposals({ host, presence, store, announce, chains, transactions });
  const logins = new Logins({ host, store, announce, custody, chains, transactions, outbox });
  const files = new Files();
  const crossings: Crossings = new Crossings({ host, store, announce, chains, transactions, outbox });
  const idleLock = new IdleLock(clock, () => custody.lock());
  return {
    host,
    store,
    announce,
    custody,
    idleLock,
    presence,
    chains,
    sync,
    histories,
    payouts,
    approvals,
    transactions,
    outbox,
    crossings,
    offers,
    proposals,
    logins,
    records: new Records({ host, store, announce, custody }),
    files,
    errands: new Errands(files, announce),
  };
}
