import { fromTypedHex } from '../../../shared/bytes.ts';
import type { Recipient } from '../../../shared/contract/payments.ts';
import { MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { AccountId, DescriptorId, SignerId, signerKind } from '../../../shared/ids.ts';
import type { KeyRecord } from '../../store/tables/keys.ts';
import type { Tokens } from '../../tokens/tokens.ts';
import { isOneOfOwnSecrets } from '../../vault/private-key.ts';

const HASH_BYTES = 32;
const MAX_ID_BYTES = 1024;

export class NoSuchAccountError extends LatchkeyError {
  override name = 'NoSuchAccountError';
}

interface Matches {
  ids: [AccountId, ...AccountId[]];
  via: Recipient['via'];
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
    if (first !== undefined) return { ids: [first, ...others], via };
    throw new NoSuchAccountError(
      `No account on this chain belongs to that ${via}. Ask its owner for an account id.`,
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

/** As above, but only accounts that exist. A hash that is no account's id may be a descriptor's. */
export async function findExisting(
  typed: string,
  tokens: Tokens,
  held: ReadonlySet<SignerId>,
): Promise<AccountId[]> {
  const { ids } = await lookUpAccounts(typed, tokens, held);
  if (await tokens.accountExists(ids[0])) return ids;
  const descriptor = DescriptorId.safeParse(ids[0]).data;
  const owners = descriptor ? await tokens.access.accountsWith(descriptor) : [];
  if (owners.length > 0) return owners;
  throw new NoSuchAccountError('No account on this chain has that id. Check the id and the chain.');
}

export function isHashSized(id: AccountId): boolean {
  return id.length === HASH_BYTES * 2;
}

/** The account that each lasting key would open by itself. */
export function idsOfKeys(keys: KeyRecord[], { registrar }: Tokens): Map<AccountId, SignerId> {
  const idOf = (key: SignerId) =>
    registrar.accountIdFor({
      kind: 'single',
      signers: [key],
      required: 1,
      flags: [MANAGE, TRANSFER],
      rules: [],
    });
  return new Map(keys.filter(({ origin }) => origin.kind !== 'login').map(({ id }) => [idOf(id), id]));
}
