import type { Approvals } from '../../signing/approvals.ts';
import type { Transactions } from '../../signing/transactions.ts';
import type { Store } from '../../store/store.ts';
import type { Sync } from '../accounts/sync.ts';
import type { Announce } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import type { Logins } from '../logins/logins.ts';

export interface RegistrationDependencies {
  host: Host;
  store: Store;
  announce: Announce;
  keyStore: KeyStore;
  chains: Chains;
  sync: Sync;
  approvals: Approvals;
  transactions: Transactions;
  logins: Logins;
}
