import type { Approvals } from '../signing/approvals.ts';
import type { Transactions } from '../signing/transactions.ts';
import type { Watcher } from '../signing/watcher.ts';
import type { Store } from '../store/store.ts';
import type { Announce } from '../wallet/calls.ts';
import type { Chains } from '../wallet/chains/chains.ts';
import type { Commands } from '../wallet/commands/commands.ts';
import type { Host } from '../wallet/host.ts';
import type { KeyStore } from '../wallet/key-store/key-store.ts';
import type { Relays } from '../wallet/relays/relays.ts';

export interface BridgeDependencies {
  host: Host;
  store: Store;
  announce: Announce;
  keyStore: KeyStore;
  chains: Chains;
  approvals: Approvals;
  transactions: Transactions;
  watcher: Watcher;
  relays: Relays;
  commands(): Promise<Commands>;
}
