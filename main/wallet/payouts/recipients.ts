import type { Contact } from '../../../shared/contract/payments.ts';
import type { AccountId } from '../../../shared/ids.ts';
import { editDistance } from '../../vault/wordlist.ts';
import { RowError } from '../sheets/accounts.ts';
import { folded, hasId } from '../sheets/cells.ts';
import { quoted } from '../sheets/table.ts';

/** Each is compared with every contact, and a sheet with more has the wrong column for its recipients. */
const MAX_NAMES_COMPARED = 50;
const MAX_SUGGESTIONS = 3;
const SHORT_ID = /^(?:0x)?(?:[\da-f]{2}){4,}$/i;

type LookUp = (cell: string) => Promise<AccountId>;

/** Whom the cells of a sheet stand for: contacts by their names, and anyone by an id, a key or an address. */
export class Recipients {
  readonly #contacts: Map<string, Contact[]>;
  readonly #nameWords: Set<string>;
  readonly #lookUp: LookUp;
  #namesCompared = 0;

  constructor(contacts: Contact[], lookUp: LookUp) {
    // A contact that is named like an EVM address must not get what a sheet sends to that address.
    this.#contacts = Map.groupBy(
      contacts.filter(({ name }) => !hasId(name)),
      ({ name }) => folded(name),
    );
    this.#nameWords = new Set([...this.#contacts.keys()].flatMap((name) => name.split(' ')));
    this.#lookUp = lookUp;
  }

  /** Whether it is meant for one, rightly written or not. */
  isIn(cell: string): boolean {
    return hasId(cell) || this.#contacts.has(folded(cell));
  }

  isInAName(foldedWord: string): boolean {
    return this.#nameWords.has(foldedWord);
  }

  async accountIn(cell: string): Promise<AccountId> {
    const [contact, other] = this.#contacts.get(folded(cell)) ?? [];
    if (other)
      throw new RowError(
        `Several contacts are called ${quoted(cell)}. Rename one, or give the account's id.`,
      );
    if (contact) return contact.accountId;
    if (cell === '' || hasId(cell.replaceAll(' ', '')) || SHORT_ID.test(cell)) return this.#lookUp(cell);

    const near = this.#nearest(folded(cell)).map((name) => `“${name}”`);
    const advice =
      near.length > 0 ? `Did you mean ${near.join(' or ')}?` : 'Give an account id, or add the contact.';
    throw new RowError(`${quoted(cell)} is neither an account id nor a contact on this chain. ${advice}`);
  }

  /** The names that it is a word of, or is the fewest slips of the hand away from. */
  #nearest(typed: string): string[] {
    if (this.#namesCompared++ >= MAX_NAMES_COMPARED) return [];
    const allowed = Math.ceil(typed.length / 3);
    const distanceTo = (name: string) => {
      if (` ${name} `.includes(` ${typed} `)) return 0;
      return Math.abs(name.length - typed.length) > allowed ? Infinity : editDistance(typed, name);
    };
    const byDistance = Map.groupBy(this.#contacts, ([name]) => distanceTo(name));
    const nearest = byDistance.get(Math.min(allowed, ...byDistance.keys())) ?? [];
    return nearest.slice(0, MAX_SUGGESTIONS).flatMap(([, [contact]]) => contact?.name ?? []);
  }
}
