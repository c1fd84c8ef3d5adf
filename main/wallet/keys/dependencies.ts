import type { BackgroundTasks } from '../../async/background-tasks.ts';
import type { Files } from '../../io/files.ts';
import type { Store } from '../../store/store.ts';
import type { Sync } from '../accounts/sync.ts';
import type { Announce } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { IdleLock } from '../key-store/idle-lock.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import type { Presence } from '../presence.ts';

export interface KeyDependencies {
  host: Host;
  store: Store;
  announce: Announce;
  keyStore: KeyStore;
  idleLock: IdleLock;
  presence: Presence;
  chains: Chains;
  sync: Sync;
  files: Files;
  background: BackgroundTasks;
  /** Puts the running sandbox's chains in the place of those with other RIDs. */
  followSandbox(): Promise<unknown>;
}
