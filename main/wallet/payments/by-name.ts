import { LatchkeyError } from '../../../shared/errors.ts';
import type { AccountId, ChainRid } from '../../../shared/ids.ts';
import { readSignerNames } from '../../signing/signer-names.ts';
import type { Store } from '../../store/store.ts';
import type { Tokens } from '../../tokens/tokens.ts';
import { folded, hasId } from '../sheets/cells.ts';
import { personalAccount } from './address-book.ts';

export class RecipientNameError extends LatchkeyError {
  override name = 'RecipientNameError';
}

/**
 * The account that a whole name stands for on a chain: a contact, one of the user's accounts, or the personal account
 * of a named key. An id is never taken for a name, since anyone can be given a name that looks like one.
 */
export async function accountNamed(
  store: Store,
  { chainRid, tokens }: { chainRid: ChainRid; tokens: Tokens },
  typed: string,
): Promise<AccountId | undefined> {
  if (hasId(typed)) return undefined;
  const isCalled = ({ name }: { name: string }) => folded(name) === folded(typed.trim());
  const [contacts, accounts] = await Promise.all([store.contacts.list(), store.accounts.list()]);
  const own = accounts.filter((each) => each.chainRid === chainRid);
  const former = own.filter(({ formerName: name }) => name !== null && isCalled({ name }));
  const named = [
    ...contacts.filter((each) => each.chainRid === chainRid && isCalled(each)),
    ...(former.length > 0 ? former : own.filter(isCalled)),
  ];
  const ids = new Set(named.map(({ accountId }) => accountId));
  const signers = ids.size > 0 ? [] : [...(await readSignerNames(store)).values()].filter(isCalled);
  if (ids.size + signers.length > 1)
    throw new RecipientNameError('Several accounts have that name. Pick one from the address book.');
  const [signer] = signers;
  if (!signer) {
    const elsewhere = ids.size === 0 && contacts.find(isCalled);
    if (!elsewhere) return [...ids][0];
    throw new RecipientNameError(
      `${elsewhere.name} is a contact on other chains only, and the same id here may be someone else’s. Send to one of those chains, or ask for the id on this one and add it under Contacts.`,
    );
  }
  const id = await personalAccount(signer.id, tokens);
  if (id) return id;
  throw new RecipientNameError(
    `The key of ${signer.name} has not opened an account of its own on this chain. Ask for an account id.`,
  );
}
