import { createPrivateKey, createPublicKey, diffieHellman, hkdfSync } from 'node:crypto';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { type MasterSigner, masterSigner } from '../../relay/batch.ts';
import type { TeamRecord, WrappedKey } from '../../store/tables/teams.ts';
import { NotInVaultError } from '../../vault/errors.ts';
import { fromBase64, KEY_BYTES, type Random, seal, toBase64, unseal } from '../../vault/sealing.ts';
import { masterInUse, masterWith, NoOwnerError, type OwnerDependencies } from '../relays/owners.ts';
import { InvalidMessageError, TeamError } from './errors.ts';

/** The DER that goes before a bare X25519 key. */
const PRIVATE_PREFIX = Buffer.from('302e020100300506032b656e04220420', 'hex');
const PUBLIC_PREFIX = Buffer.from('302a300506032b656e032100', 'hex');

/** A member's keys in one team. They sign and open the team's messages, and can do nothing on a chain. */
export interface Identity {
  key: string;
  exchangeKey: string;
  signer: MasterSigner;
  unwrap(wrapped: WrappedKey): Uint8Array | undefined;
}

export function subkey(secret: Uint8Array, purpose: string): Uint8Array {
  return new Uint8Array(hkdfSync('sha256', secret, '', `Latchkey team ${purpose}`, KEY_BYTES));
}

export function identityOf(seed: Uint8Array): Identity {
  const signer = masterSigner(subkey(seed, 'signing'));
  const own = exchangePair(subkey(seed, 'exchange'));
  return {
    signer,
    key: toHex(signer.publicKey),
    exchangeKey: own.publicKey,
    unwrap: ({ ephemeral, sealed }) =>
      unseal(
        fromBase64(sealed),
        subkey(own.agree(ephemeral), `wrapping ${ephemeral} ${own.publicKey}`),
        'team key',
      ),
  };
}

/** X25519 with a key that is used once, HKDF over both public keys, then AES-256-GCM. */
export function wrapFor(exchangeKey: string, teamKey: Uint8Array, random: Random): WrappedKey {
  const { publicKey: ephemeral, agree } = exchangePair(random(KEY_BYTES));
  const wrapping = subkey(agree(exchangeKey), `wrapping ${ephemeral} ${exchangeKey}`);
  return { ephemeral, sealed: toBase64(seal(teamKey, wrapping, 'team key', random)) };
}

function exchangePair(secret: Uint8Array) {
  const privateKey = createPrivateKey({
    key: Buffer.concat([PRIVATE_PREFIX, secret]),
    format: 'der',
    type: 'pkcs8',
  });
  const der = createPublicKey(privateKey).export({ format: 'der', type: 'spki' });
  return {
    publicKey: toHex(der.subarray(PUBLIC_PREFIX.length)),
    agree(other: string): Uint8Array {
      const key = Buffer.concat([PUBLIC_PREFIX, fromHex(other)]);
      try {
        return diffieHellman({
          privateKey,
          publicKey: createPublicKey({ key, format: 'der', type: 'spki' }),
        });
      } catch (cause) {
        throw new InvalidMessageError('It has a key that nothing can be encrypted to.', { cause });
      }
    },
  };
}

/** The seed is sealed by the wallet's master key, so the database alone opens nothing and a backup opens all. */
export async function newIdentity(deps: OwnerDependencies, teamId: string, random: Random) {
  const master = await masterInUse(deps).catch(async (error: unknown) => {
    if (!(error instanceof NoOwnerError)) throw error;
    return masterWith(deps, await deps.keyStore.change((vault) => vault.createMasterKey()));
  });
  const seed = random(KEY_BYTES);
  const sealed = await master.key.withCipher((cipher) => cipher.seal(seed, `team ${teamId}`));
  return { identity: identityOf(seed), secret: { master: master.id, sealed: toBase64(sealed) } };
}

export async function openIdentity(deps: OwnerDependencies, { id, secret }: TeamRecord): Promise<Identity> {
  const master = await masterWith(deps, secret.master).catch((error: unknown) => {
    if (!(error instanceof NotInVaultError)) throw error;
  });
  const seed = await master?.key.withCipher((cipher) => cipher.open(fromBase64(secret.sealed), `team ${id}`));
  if (seed) return identityOf(seed);
  throw new TeamError(
    'The recovery phrase with which you joined this team is no longer in the wallet. Import it, or leave the team and ask for a new invitation.',
  );
}
