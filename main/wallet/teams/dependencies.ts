import type { Watcher } from '../../signing/watcher.ts';
import type { Store } from '../../store/store.ts';
import type { Announce } from '../calls.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import type { Presence } from '../presence.ts';
import type { Proposals } from '../proposals/proposals.ts';
import type { Relays } from '../relays/relays.ts';

export interface TeamDependencies {
  host: Host;
  store: Store;
  announce: Announce;
  keyStore: KeyStore;
  presence: Presence;
  watcher: Watcher;
  proposals: Proposals;
  relays: Relays;
}
