import type { AccountRef } from '../../shared/contract/call.ts';
import type { NamedSigner, Person } from '../../shared/contract/payments.ts';
import { soleOwner } from '../../shared/descriptors.ts';
import type { SignerId } from '../../shared/ids.ts';
import type { Store } from '../store/store.ts';
import type { TeamRecord } from '../store/tables/teams.ts';
import { newAccountId } from '../tokens/ft4/descriptor.ts';

/** Every key and EVM address that has a name here. Where one has several, the later source below wins. */
export async function readSignerNames(store: Store): Promise<Map<SignerId, NamedSigner>> {
  const [contacts, people, keys] = await Promise.all([
    signersOfContacts(store),
    store.people.list(),
    store.keys.list(),
  ]);
  const teams = await store.teams.list();
  const own = keys.map((key) => ownSigner(key, teams));
  const named: NamedSigner[] = [
    ...contacts,
    ...membersOf(teams, [...contacts, ...people, ...keys, ...own]),
    ...people.map(({ id, name }) => ({ id, name, source: 'person' as const })),
    ...own,
  ];
  return new Map(named.map((signer) => [signer.id, signer]));
}

/** "Key 1" alone would tell an accountant nothing, so a key with which the user joined a team has their name too. */
function ownSigner({ id, name }: Person, teams: TeamRecord[]): NamedSigner {
  const user = teams
    .flatMap(({ members, self }) => members.filter(({ key }) => key === self))
    .find(({ signer }) => signer === id);
  return { id, name: user && user.name !== name ? `${user.name} (${name})` : name, source: 'own' };
}

/** Members name themselves, so a name that another key has here is told apart by the team's. */
function membersOf(teams: TeamRecord[], others: Person[]): NamedSigner[] {
  const members = teams
    .filter(({ status }) => status === 'member')
    .flatMap((team) => team.members.map(({ signer, name }) => ({ id: signer, name, team: team.name })));
  const everyone = [...others, ...members];
  return members.map(({ id, name, team }) => {
    const isTaken = everyone.some(
      (other) => other.id !== id && other.name.toLowerCase() === name.toLowerCase(),
    );
    return { id, name: isTaken ? `${name} (${team})` : name, source: 'team' };
  });
}

/** The id of an account that one key has opened is that key's hash, so a contact's name also fits a co-signer. */
async function signersOfContacts(store: Store): Promise<NamedSigner[]> {
  const [accounts, contacts] = await Promise.all([store.accounts.list(), store.contacts.list()]);
  const keyOf = ({ chainRid, accountId }: AccountRef) => chainRid + accountId;
  const names = new Map(contacts.map((contact) => [keyOf(contact), contact.name]));
  return accounts.flatMap(({ chainRid, signers }) =>
    signers.flatMap((id) => {
      const name = names.get(keyOf({ chainRid, accountId: newAccountId(soleOwner(id)) }));
      return name === undefined ? [] : { id, name, source: 'contact' as const };
    }),
  );
}
