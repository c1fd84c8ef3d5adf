import type { Handlers, Topic } from '../../shared/contract/index.ts';
import type { Files } from '../io/files.ts';
import type { Approvals } from '../signing/approvals.ts';
import type { Outbox } from '../signing/outbox.ts';
import type { Transactions } from '../signing/transactions.ts';
import type { Store } from '../store/store.ts';
import type { HistoryReader } from './accounts/history-reader.ts';
import type { Sync } from './accounts/sync.ts';
import type { Chains } from './chains/chains.ts';
import type { Crossings } from './cross-chain/crossings.ts';
import type { Host } from './host.ts';
import type { IdleLock } from './key-store/idle-lock.ts';
import type { KeyStore } from './key-store/key-store.ts';
import type { Logins } from './logins/logins.ts';
import type { Payouts } from './payouts/payouts.ts';
import type { Presence } from './presence.ts';
import type { Offers } from './proposals/offers.ts';
import type { Proposals } from './proposals/proposals.ts';
import type { Records } from './relays/records.ts';
import type { Errands } from './settings/errands.ts';

/** Tells the window that the answers under these topics have changed. */
export type Announce = (...topics: Topic[]) => void;

/** What the features are made from. */
export interface Parts {
  host: Host;
  store: Store;
  announce: Announce;
  keyStore: KeyStore;
  idleLock: IdleLock;
  presence: Presence;
  chains: Chains;
  sync: Sync;
  historyReader: HistoryReader;
  approvals: Approvals;
  transactions: Transactions;
  outbox: Outbox;
  crossings: Crossings;
  payouts: Payouts;
  offers: Offers;
  proposals: Proposals;
  logins: Logins;
  records: Records;
  files: Files;
  errands: Errands;
}

/** The handlers of the calls under some topics. */
export type Calls<Under extends Topic> = Pick<Handlers, Extract<keyof Handlers, `${Under}.${string}`>>;
