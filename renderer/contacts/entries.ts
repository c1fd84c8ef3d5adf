import type { ChainView } from '../../shared/contract/networks.ts';
import type { Contact, Person } from '../../shared/contract/payments.ts';
import type { AccountId, SignerId } from '../../shared/ids.ts';

/** All that has one name. Each account was saved for its own chain, and says nothing of any other. */
export interface ContactEntry {
  name: string;
  accounts: { chain: ChainView; accountId: AccountId }[];
  keys: SignerId[];
}

export function entriesOf(contacts: Contact[], people: Person[], chains: ChainView[]): ContactEntry[] {
  const entries = new Map<string, ContactEntry>();
  function entryOf(name: string): ContactEntry {
    const entry = entries.get(name) ?? { name, accounts: [], keys: [] };
    entries.set(name, entry);
    return entry;
  }
  const byChain = Map.groupBy(contacts, ({ chainRid }) => chainRid);
  for (const chain of chains) {
    for (const { name, accountId } of byChain.get(chain.rid) ?? [])
      entryOf(name).accounts.push({ chain, accountId });
  }
  for (const { name, id } of people) entryOf(name).keys.push(id);
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  return [...entries.values()].sort((a, b) => compare(a.name, b.name));
}
