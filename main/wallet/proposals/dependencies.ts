import type { Files } from '../../io/files.ts';
import type { Approvals } from '../../signing/approvals.ts';
import type { Offers } from '../../signing/offers.ts';
import type { Transactions } from '../../signing/transactions.ts';
import type { Watcher } from '../../signing/watcher.ts';
import type { Store } from '../../store/store.ts';
import type { Sync } from '../accounts/sync.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import type { Payouts } from '../payouts/payouts.ts';
import type { Proposals } from './proposals.ts';
import type { TeamInbox } from './sharing.ts';

export interface ProposalDependencies {
  host: Host;
  store: Store;
  keyStore: KeyStore;
  chains: Chains;
  sync: Sync;
  approvals: Approvals;
  transactions: Transactions;
  watcher: Watcher;
  offers: Offers;
  proposals: Proposals;
  payouts: Payouts;
  files: Files;
  teams: TeamInbox;
}
