import type { AccountRef } from '../../shared/contract/call.ts';
import { type CallName, contract, isCallName, type Output, type Topic } from '../../shared/contract/index.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import type { SignerId } from '../../shared/ids.ts';
import { once } from '../../shared/once.ts';
import { type BackgroundTask, BackgroundTasks } from '../async/background-tasks.ts';
import type { Mismatch } from '../postchain/mismatch.ts';
import { ABORT_EARLY } from '../postchain/shapes.ts';
import { openStoreIn, type Store } from '../store/store.ts';
import { VaultLockedError } from '../vault/errors.ts';
import type { Calls } from './calls.ts';
import type { Commands } from './commands/commands.ts';
import { handlersOf } from './handlers.ts';
import type { Host } from './host.ts';
import { followSandbox, sandboxPoller } from './networks/following-sandbox.ts';
import { createServices, type Services } from './services.ts';
import { applySettings } from './settings/calls.ts';
import type { OpenEvent } from './settings/open-requests.ts';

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
  commands(): Promise<Commands>;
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
  openBridge: (services: Services & Pick<Wallet, 'commands'>) => Promise<Bridge>,
  opening?: Promise<Store>,
): Promise<Wallet> {
  let isClosing = false;
  // Closing cuts off whatever is under way, and the failures that this causes are no news.
  const host: Host = { ...givenHost, report: (error) => isClosing || givenHost.report(error) };
  const store = await (opening ?? openStoreIn(host.about.dataFolder, host.storeWorker));
  const services = await createServices(host, store, (...topics) => onChange(topics)).catch(
    after(store.close),
  );
  const commands: Wallet['commands'] = once(async () => {
    const { Commands } = await import('./commands/commands.ts');
    return new Commands({ ...services, call: (name, input) => wallet.call(name, input) });
  });
  const bridge = await openBridge({ ...services, commands }).catch(after(store.close));
  const background = new BackgroundTasks(tasksOf(services, bridge));
  const deps = { ...services, background, followSandbox: () => followSandbox(services) };
  const handlers = handlersOf(deps, bridge);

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
