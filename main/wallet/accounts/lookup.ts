import { fromTypedHex } from '../../../shared/bytes.ts';
import type { Recipient } from '../../../shared/contract/payments.ts';
import { type Descriptor, soleOwner } from '../../../shared/descriptors.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { AccountId, DescriptorId, SignerId, signerKind } from '../../../shared/ids.ts';
import type { Warning } from '../../../shared/review.ts';
import type { KeyRecord } from '../../store/tables/keys.ts';
import { ifOffered } from '../../tokens/optional.ts';
import type { Tokens } from '../../tokens/tokens.ts';
import { isOneOfOwnSecrets } from '../../vault/own-secrets.ts';

const HASH_BYTES = 32;
const MAX_ID_BYTES = 1024;
const MAX_LISTED = 5;

export class NoSuchAccountError extends LatchkeyError {
  override name = 'NoSuchAccountError';
}

interface Matches {
  ids: [AccountId, ...AccountId[]];
  via: Recipient['via'];
  /** The key or address that was typed, if it was one. */
  signer?: SignerId;
}

/**
 * The accounts that typed text stands for. A chain takes any bytes as a recipient, so tokens sent to a
 * public key or an address would be stranded: those are looked up, and never passed on as ids.
 */
export async function lookUpAccounts(
  typed: string,
  tokens: Tokens,
  held: ReadonlySet<SignerId>,
): Promise<Matches> {
  const bytes = fromTypedHex(typed);
  if (bytes.length === 0)
    throw new NoSuchAccountError('Enter an account id, a public key or an EVM address.');
  if (isOneOfOwnSecrets(bytes, held)) {
    throw new NoSuchAccountError(
      'That is one of your private keys. It was sent nowhere. Enter an account id.',
    );
  }
  if (bytes.length === HASH_BYTES) return { ids: [AccountId.parse(bytes)], via: 'id' };

  const signer = SignerId.safeParse(bytes).data;
  if (signer !== undefined) {
    const via = signerKind(signer) === 'evm' ? 'EVM address' : 'public key';
    const [first, ...others] = await tokens.accountsOf(signer);
    if (first !== undefined) return { ids: [first, ...others], via, signer };
    throw new NoSuchAccountError(
      tokens.ableSigners
        ? `This chain does not list accounts, so none can be found for that ${via}. Enter the account id.`
        : `No account on this chain belongs to that ${via}. Ask its owner for an account id.`,
    );
  }

  // A dapp may give its accounts ids of another length.
  if (bytes.length <= MAX_ID_BYTES && (await tokens.accountExists(AccountId.parse(bytes)))) {
    return { ids: [AccountId.parse(bytes)], via: 'id' };
  }
  throw new NoSuchAccountError(
    `An account id has 64 hex digits, a public key 66 and an EVM address 40. This has ${bytes.length * 2}: check that all of it was copied.`,
  );
}

/**
 * An account that a key has opened alone has an id that follows from the key. That any other account is the key's
 * may be true, after a change of keys or for a shared account, but a node could say it of a thief's account too.
 */
export function claimWarnings(
  account: AccountId,
  signer: SignerId | undefined,
  { registrar }: Tokens,
): Warning[] {
  if (signer === undefined || registrar.accountIdFor(soleOwner(signer)) === account) return [];
  const typed = signerKind(signer) === 'evm' ? 'EVM address' : 'public key';
  const message = `A node claims that this ${typed} belongs to the account ${account}. That is not the account that the ${typed} opens by itself, so Latchkey cannot check the claim. Ask the owner for their account id.`;
  return [{ code: 'claimed-account', severity: 'danger', message }];
}

function refuseClaim(account: AccountId, signer: SignerId | undefined, tokens: Tokens): void {
  const [claim] = claimWarnings(account, signer, tokens);
  if (claim) throw new NoSuchAccountError(`${claim.message} Then use that id here.`);
}

/** The one account that typed text stands for, to be stored and trusted from then on. So a node's claim is refused. */
export async function lookUpAccount(
  typed: string,
  tokens: Tokens,
  held: ReadonlySet<SignerId>,
): Promise<AccountId> {
  const { ids, via, signer } = await lookUpAccounts(typed, tokens, held);
  if (ids.length > 1) {
    const listed = ids.slice(0, MAX_LISTED).join(', ') + (ids.length > MAX_LISTED ? ' and more' : '');
    throw new NoSuchAccountError(
      `A node claims that this ${via} belongs to several accounts: ${listed}. Ask the owner which id is meant, and use that here.`,
    );
  }
  refuseClaim(ids[0], signer, tokens);
  return ids[0];
}

/** Whether the account's id follows from one of these signers, alone or together with those who share the account. */
export async function isOpenedBy(signers: SignerId[], account: AccountId, tokens: Tokens): Promise<boolean> {
  const opens = (descriptor: Descriptor) =>
    descriptor.signers.some((signer) => signers.includes(signer)) &&
    tokens.registrar.accountIdFor(descriptor) === account;
  return signers.map(soleOwner).some(opens) || (await ifOffered(tokens.descriptors(account), [])).some(opens);
}

/** The accounts to watch: those that exist, shared ones included. A hash that is no account's id may be a descriptor's. */
export async function findExisting(
  typed: string,
  tokens: Tokens,
  held: ReadonlySet<SignerId>,
  known: AccountId[],
): Promise<AccountId[]> {
  const { ids, signer } = await lookUpAccounts(typed, tokens, held);
  for (const id of ids.filter((id) => !known.includes(id))) {
    if (signer && !(await isOpenedBy([signer], id, tokens))) refuseClaim(id, signer, tokens);
  }
  const [id] = ids;
  // Where the chain cannot tell, the user's word is taken.
  if (await ifOffered(tokens.accountExists(id), true)) return ids;
  const descriptor = DescriptorId.safeParse(id).data;
  const owners = descriptor ? await tokens.access.accountsWith(descriptor) : [];
  if (owners.length > 0) return owners;
  throw new NoSuchAccountError('No account on this chain has that id. Check the id and the chain.');
}

export function isHashSized(id: AccountId): boolean {
  return id.length === HASH_BYTES * 2;
}

/** The account that each lasting key would open by itself. */
export function idsOfKeys(keys: KeyRecord[], { registrar }: Tokens): Map<AccountId, SignerId> {
  const idOf = (key: SignerId) => registrar.accountIdFor(soleOwner(key));
  return new Map(keys.filter(({ origin }) => origin.kind !== 'login').map(({ id }) => [idOf(id), id]));
}
