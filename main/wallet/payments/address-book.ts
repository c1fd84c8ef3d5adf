import { fromTypedHex } from '../../../shared/bytes.ts';
import type { Input } from '../../../shared/contract/index.ts';
import type { Contact, Person } from '../../../shared/contract/payments.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { type AccountId, SignerId } from '../../../shared/ids.ts';
import type { Store } from '../../store/store.ts';
import type { Tokens } from '../../tokens/tokens.ts';
import type { lookUpAccount } from '../accounts/lookup.ts';
import { folded } from '../sheets/cells.ts';

type Entry = Contact | Person;

/** A review shows names, so each stands for one thing: one account on each chain, and one key. */
export class AddressBook {
  readonly #names = new Map<string, string>();
  readonly #holders = new Map<string, string>();

  static async read(store: Store): Promise<AddressBook> {
    const book = new AddressBook();
    const entries = await Promise.all([store.contacts.list(), store.people.list(), store.keys.list()]);
    for (const entry of entries.flat()) book.add(entry);
    return book;
  }

  add(...entries: Entry[]): void {
    for (const entry of entries) {
      this.#names.set(idOf(entry), entry.name);
      this.#holders.set(nameOf(entry), idOf(entry));
    }
  }

  has(entry: Entry): boolean {
    return this.#names.get(idOf(entry)) === entry.name;
  }

  /** Why the entry cannot be added, if it would rename something or take a name that is in use. */
  objectionTo(entry: Entry): string | null {
    const known = this.#names.get(idOf(entry));
    if (known === undefined) return this.objectionToName(entry);
    if (known === entry.name) return null;
    return `This ${'id' in entry ? 'key' : 'account'} is a contact already, as “${known}”.`;
  }

  objectionToName(entry: Entry): string | null {
    if ((this.#holders.get(nameOf(entry)) ?? idOf(entry)) === idOf(entry)) return null;
    return `“${entry.name}” is the name of another ${'id' in entry ? 'key' : 'account on this chain'}.`;
  }
}

function idOf(entry: Entry): string {
  return 'id' in entry ? entry.id : entry.chainRid + entry.accountId;
}

function nameOf(entry: Entry): string {
  return `${'id' in entry ? '' : entry.chainRid} ${folded(entry.name)}`;
}

/** The account that a key has opened alone, while the key still acts for it. Its id follows from the key. */
export async function personalAccount(signer: SignerId, tokens: Tokens): Promise<AccountId | undefined> {
  const id = tokens.registrar.accountIdFor(soleOwner(signer));
  return (await tokens.accountsOf(signer)).includes(id) ? id : undefined;
}

/** What to save for an account's id, or for a key: its name, and its personal account if it has one on this chain. */
export async function entriesFor(
  { chainRid, who, name }: Input<'contacts.save'>,
  tokens: Tokens,
  held: ReadonlySet<SignerId>,
  lookUp: typeof lookUpAccount,
): Promise<{ contacts: Contact[]; people: Person[] }> {
  const signer = signerIn(who);
  if (!signer || held.has(signer))
    return { contacts: [{ chainRid, accountId: await lookUp(who, tokens, held), name }], people: [] };
  const accountId = await personalAccount(signer, tokens);
  return { contacts: accountId ? [{ chainRid, accountId, name }] : [], people: [{ id: signer, name }] };
}

/** Text that is no hex is left to the lookup, which says what is wrong with it. */
function signerIn(typed: string): SignerId | undefined {
  try {
    return SignerId.safeParse(fromTypedHex(typed.replace(/^'(?!.*'$)/, ''))).data;
  } catch {
    return undefined;
  }
}
