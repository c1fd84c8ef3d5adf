import type { Approvals } from '../../signing/approvals.ts';
import type { Transactions } from '../../signing/transactions.ts';
import type { Store } from '../../store/store.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import type { Logins } from './logins.ts';

export interface LoginDependencies {
  host: Host;
  store: Store;
  keyStore: KeyStore;
  chains: Chains;
  approvals: Approvals;
  transactions: Transactions;
  logins: Logins;
}
