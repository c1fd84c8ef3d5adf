import type { Approvals } from '../../signing/approvals.ts';
import type { Transactions } from '../../signing/transactions.ts';
import type { Watcher } from '../../signing/watcher.ts';
import type { Store } from '../../store/store.ts';
import type { Sync } from '../accounts/sync.ts';
import type { Announce } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';

export interface RescueDependencies {
  host: Host;
  store: Store;
  announce: Announce;
  keyStore: KeyStore;
  chains: Chains;
  sync: Sync;
  approvals: Approvals;
  transactions: Transactions;
  watcher: Watcher;
}
