import type { Poller } from '../../async/poller.ts';
import type { Files } from '../../io/files.ts';
import type { PendingTransactions } from '../../signing/pending.ts';
import type { Transactions } from '../../signing/transactions.ts';
import type { Store } from '../../store/store.ts';
import type { Sync } from '../accounts/sync.ts';
import type { Announce } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import type { Payouts } from './payouts.ts';

export interface PayoutDependencies {
  host: Host;
  store: Store;
  announce: Announce;
  keyStore: KeyStore;
  chains: Chains;
  sync: Sync;
  transactions: Transactions;
  pending: PendingTransactions;
  payouts: Payouts;
  payrollReminders: Poller<'all'>;
  files: Files;
}
