import { formatBalance } from '../../../shared/assets.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import { shortId } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { listInWords } from '../../review/words.ts';
import type { Store } from '../../store/store.ts';
import type { IncomingPayments } from '../../store/tables/ledgers.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import { readSettings } from '../settings/calls.ts';
import { readNames } from './names.ts';

const MAX_ASSETS_NAMED = 3;

export interface NotificationDependencies {
  host: Host;
  store: Store;
  chains: Chains;
  keyStore: KeyStore;
}

/** One notification for all that a reading found. A locked wallet tells a passer-by nothing. */
export async function notifyOfIncoming(
  deps: NotificationDependencies,
  account: AccountRef,
  { senders, totals }: IncomingPayments,
) {
  const { host, store, chains, keyStore } = deps;
  if (senders.length === 0 || !(await readSettings(deps)).notifyOnArrival) return;
  const [nameOf, chain] = await Promise.all([readNames(store), chains.view(account.chainRid)]);
  if (keyStore.isLocked) return host.desktop.notify('Tokens have arrived', 'Unlock Latchkey to see them.');

  const called = (party: AccountRef) => nameOf(party) ?? shortId(party.accountId);
  const amounts =
    totals.length > MAX_ASSETS_NAMED ? `${totals.length} assets` : listInWords(totals.map(formatBalance));
  const [sender] = senders;
  const how =
    senders.length > 1 ? `, in ${senders.length} transfers` : sender ? `, from ${called(sender)}` : '';
  host.desktop.notify(
    visible(`Received ${amounts}`),
    visible(`To ${called(account)} on ${chain.name} (${chain.network.name})${how}.`),
  );
}
