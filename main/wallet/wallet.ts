import type { AccountRef } from '../../shared/contract/call.ts';
import {
  type CallName,
  contract,
  type Handlers,
  isCallName,
  type Output,
  type Topic,
} from '../../shared/contract/index.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import type { SignerId } from '../../shared/ids.ts';
import { type BackgroundTask, BackgroundTasks } from '../async/background-tasks.ts';
import type { Mismatch } from '../postchain/mismatch.ts';
import { ABORT_EARLY } from '../postchain/shapes.ts';
import { openStoreIn, type Store } from '../store/store.ts';
import { VaultLockedError } from '../vault/errors.ts';
import { accountCalls } from './accounts/calls.ts';
import { alarmCalls } from './alarms/calls.ts';
import { approvalCalls } from './approvals/calls.ts';
import { assetCalls } from './assets/calls.ts';
import { attentionCalls } from './attention/calls.ts';
import { type Calls, callsOnDemand } from './calls.ts';
import { Commands } from './commands/commands.ts';
import { crossChainCalls } from './cross-chain/calls.ts';
import { activityCalls } from './history/calls.ts';
import type { Host } from './host.ts';
import { backupCalls } from './keys/backup.ts';
import { browserCalls } from './keys/browser-calls.ts';
import { keyCalls } from './keys/calls.ts';
import { vaultCalls } from './keys/vault-calls.ts';
import { loginCalls } from './logins/calls.ts';
import { networkCalls } from './networks/calls.ts';
import { followSandbox, sandboxPoller } from './networks/following-sandbox.ts';
import { paymentCalls } from './payments/calls.ts';
import { payoutCalls } from './payouts/calls.ts';
import { proposalCalls } from './proposals/calls.ts';
import { registrationCalls } from './registration/calls.ts';
import { rescueCalls } from './rescue/calls.ts';
import { createServices, type Services } from './services.ts';
import { applySettings, settingsCalls } from './settings/calls.ts';
import type { OpenEvent } from './settings/open-requests.ts';
import { teamCalls } from './teams/calls.ts';

const WHILE_LOCKED =
  /^(vault\.(?!setPassphrase|reclaim)|settings\.get$|bridge\.waiting$|system\.(pickFile|showHelp|isKeychainBusy)$)/;

export class InvalidCallError extends LatchkeyError {
  override name = 'InvalidCallError';

  /** Where a user can well go wrong, the contract has a sentence of its own. */
  constructor({ issues: [issue] }: Mismatch) {
    const field = issue?.path.findLast((step) => typeof step === 'string') ?? 'input';
    const inWords = field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    super(issue?.message.endsWith('.') ? issue.message : `The ${inWords} ${issue?.message}.`);
  }
}

export interface Wallet {
  isCallName(name: unknown): name is CallName;
  /** The input comes from outside, and is checked against the contract. */
  call<Name extends CallName>(name: Name, input: unknown): Promise<Output<Name>>;
  /** Starts all the work that goes on in the background, or only what is named. If it fails, the wallet is closed. */
  start(only?: TaskName[]): Promise<void>;
  commands: Commands;
  receive(event: OpenEvent): void;
  /** Whether the window is out of view. */
  setHidden(isHidden: boolean): void;
  lock(): void;
  /** After the computer's sleep, during which timers stood still. */
  wake(): void;
  close(): Promise<void>;
}

/** The bridge is built on the wallet's services, and answers its own part of the contract. */
export interface Bridge extends BackgroundTask {
  calls: Calls<'bridge' | 'sites'>;
  /** Disconnects every app and site that was given one of these. */
  revokeFor(accounts: AccountRef[], keys: SignerId[]): Promise<void>;
}

export type TaskName = keyof ReturnType<typeof tasksOf>;

/** All that runs with nobody waiting for it. What a backup restored is released by the first, so that leads. */
function tasksOf(services: Services, bridge: Bridge) {
  const { watcher, payouts, crossChain, logins, relays, sync, idleLock } = services;
  return {
    transactions: watcher.outboxPoller,
    proposals: watcher.proposalPoller,
    payouts: payouts.poller,
    payrolls: services.payrollReminders,
    crossChain: crossChain.poller,
    logins: logins.poller,
    rescues: services.rescues.poller,
    relays: relays.outbox.poller,
    teams: services.teams,
    history: sync.historyPoller,
    balances: sync.balancePoller,
    sandbox: sandboxPoller(services),
    idleLock: idleLock.poller,
    bridge,
  };
}

/**
 * Opens the wallet, which answers calls but does nothing by itself until it is started. A failure leaves nothing open.
 * `opening` is its database, if the caller has begun to open that.
 */
export async function openWallet(
  givenHost: Host,
  onChange: (topics: Topic[]) => void,
  openBridge: (services: Services & { commands: Commands }) => Promise<Bridge>,
  opening?: Promise<Store>,
): Promise<Wallet> {
  let isClosing = false;
  // Closing cuts off whatever is under way, and the failures that this causes are no news.
  const host: Host = { ...givenHost, report: (error) => isClosing || givenHost.report(error) };
  const store = await (opening ?? openStoreIn(host.about.dataFolder, host.storeWorker));
  const services = await createServices(host, store, (...topics) => onChange(topics)).catch(
    after(store.close),
  );
  const commands: Commands = new Commands({ ...services, call: (name, input) => wallet.call(name, input) });
  const bridge = await openBridge({ ...services, commands }).catch(after(store.close));
  const background = new BackgroundTasks(tasksOf(services, bridge));
  const deps = { ...services, background, followSandbox: () => followSandbox(services) };
  const handlers: Handlers = {
    ...vaultCalls(deps),
    ...keyCalls(deps),
    ...backupCalls(deps),
    ...networkCalls(deps),
    ...callsOnDemand(['proofs'], async () => (await import('./proofs/calls.ts')).proofCalls(deps)),
    ...accountCalls(deps),
    ...callsOnDemand(['access'], async () => (await import('./access/calls.ts')).accessCalls(deps)),
    ...loginCalls(deps),
    ...rescueCalls({
      ...deps,
      async onRescue(accounts, answered, keys) {
        await bridge.revokeFor(accounts, keys);
        await deps.alarms.resolve(answered, keys);
      },
    }),
    ...registrationCalls(deps),
    ...paymentCalls(deps),
    ...crossChainCalls(deps),
    ...attentionCalls(deps),
    ...alarmCalls(deps),
    ...callsOnDemand(['checkUp'], async () => (await import('./check-up/calls.ts')).checkUpCalls(deps)),
    ...assetCalls(deps),
    ...callsOnDemand(['staking'], async () => (await import('./staking/calls.ts')).stakingCalls(deps)),
    ...callsOnDemand(['contacts'], async () => (await import('./payments/contacts.ts')).contactCalls(deps)),
    ...payoutCalls(deps),
    ...approvalCalls(deps),
    ...proposalCalls(deps),
    ...teamCalls(deps),
    ...browserCalls(deps),
    ...activityCalls(deps),
    ...callsOnDemand(['chain'], async () => (await import('./networks/chain-info.ts')).chainInfoCalls(deps)),
    ...callsOnDemand(['console'], async () => (await import('./console/calls.ts')).consoleCalls(deps)),
    ...callsOnDemand(['relays', 'relayRecords', 'relayBroadcasts'], async () =>
      (await import('./relays/calls.ts')).relayCalls(deps),
    ),
    ...callsOnDemand(['relayAddressBook'], async () =>
      (await import('./relays/book-calls.ts')).bookCalls(deps),
    ),
    ...settingsCalls(deps),
    ...bridge.calls,
  };

  const wallet: Wallet = {
    isCallName,
    async call(name, input) {
      if (deps.keyStore.isLocked && !WHILE_LOCKED.test(name)) throw new VaultLockedError();
      const parsed = contract[name].input.safeParse(input, ABORT_EARLY);
      if (!parsed.success) throw new InvalidCallError(parsed.error);
      // The compiler cannot see that a name picks the matching schema and handler.
      const handle = handlers[name] as (input: unknown) => Promise<Output<typeof name>>;
      return deps.keyStore.serving(async () => handle(parsed.data));
    },
    start: (only) => background.start(only).catch(after(wallet.close)),
    commands,
    receive: (event) => deps.openRequests.add(event),
    setHidden: (isHidden) => deps.presence.setHidden(isHidden),
    lock: () => deps.keyStore.lock(),
    wake: () => void Promise.all([background.wake(), deps.sync.refreshAll()]).catch(host.report),
    async close() {
      isClosing = true;

      deps.keyStore.lock();
      // The bridge waits for what is being signed, and a wallet with no passphrase does not lock.
      deps.keyStore.browserWallets.cancel();
      const stopped = background.stop();
      deps.chains.clients.close();
      await Promise.all([stopped, host.sandbox.stop()]);
      deps.relays.sets.close();
      await deps.keyStore.close().finally(store.close);
    },
  };
  await applySettings(deps).catch(after(wallet.close));
  return wallet;
}

/** Passes a failure on after closing, which may well fail for the same cause. */
function after(close: () => Promise<void>) {
  return async (error: unknown): Promise<never> => {
    await close().catch(() => undefined);
    throw error;
  };
}
