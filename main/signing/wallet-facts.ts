import type { AccountRef } from '../../shared/contract/call.ts';
import type { ChainRid } from '../../shared/ids.ts';
import type { Chain } from '../chain.ts';
import { systemAccountNames } from '../postchain/system-accounts.ts';
import { type Facts, NO_FACTS, type WalletFacts } from '../review/facts.ts';
import { lookAlikeFinder } from '../review/look-alike-ids.ts';
import { withRecipients } from '../review/recipient.ts';
import type { Store } from '../store/store.ts';
import type { PayableRow } from './draft.ts';
import { readSignerNames } from './signer-names.ts';

/** What a review may know of the user's own wallet. */
export async function walletFacts(store: Store, chainRid: ChainRid): Promise<WalletFacts> {
  const onChain = <Item extends AccountRef>(items: Item[]) =>
    items.filter((item) => item.chainRid === chainRid);
  const keys = await store.keys.list();
  const signers = await readSignerNames(store);
  const accounts = onChain(await store.accounts.list());
  const contacts = onChain(await store.contacts.list());

  // Whom a watched account pays is no choice of this user's.
  const own = accounts.filter(({ signers }) => keys.some(({ id }) => signers.includes(id)));
  const payees = await store.history.payees(
    chainRid,
    own.map(({ accountId }) => accountId),
  );
  const opening = onChain(await store.registrations.list()).map(({ accountId }) => accountId);
  const named = [
    ...opening.map((accountId) => ({ accountId, name: 'Your new account' })),
    ...contacts,
    ...accounts,
  ];
  const familiar = new Set([...named.map(({ accountId }) => accountId), ...payees]);
  return {
    names: new Map<string, string>([
      ...named.map(({ accountId, name }) => [accountId, name] as const),
      ...[...signers.values()].map(({ id, name }) => [id, name] as const),
    ]),
    keys: new Set(keys.map(({ id }) => id)),
    loginKeys: new Set(keys.filter(({ origin }) => origin.kind === 'login').map(({ id }) => id)),
    leakedKeys: new Set(keys.filter(({ isLeaked }) => isLeaked).map(({ id }) => id)),
    familiar,
    opening: new Set(opening),
    findLookAlike: lookAlikeFinder(familiar),
    systemAccounts: systemAccountNames(chainRid),
    holdings: new Map(
      accounts.filter(({ readAt }) => readAt !== null).map((each) => [each.accountId, each.balances]),
    ),
  };
}

/** A payout's rows have been checked and bring their assets, so its review asks the chain nothing. */
export async function payoutFacts(store: Store, chain: Chain, rows: PayableRow[]): Promise<Facts> {
  const assets = new Map(rows.map(({ payment: { asset } }) => [asset.id, asset]));
  const recipients = rows.map(({ payment }) => payment.to);
  const wallet = withRecipients(await walletFacts(store, chain.rid), recipients);
  return { ...NO_FACTS, hashVersion: chain.facts.hashVersion, wallet, asset: (id) => assets.get(id) };
}
