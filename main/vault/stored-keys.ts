import { type SignerId, type SignerKind, shortId } from '../../shared/ids.ts';
import type { KeyInfo } from '../../shared/keys.ts';
import { signerIdOf } from './derivation.ts';
import { derivedEntry, withBranch } from './derived-keys.ts';
import { isRemoved, keyInfoOf } from './entry.ts';
import { NotInVaultError } from './errors.ts';
import type { Keyring } from './keyring.ts';

/** Fails unless the key is held, sound and not removed. */
export function assertHeld(keyring: Keyring, id: SignerId): void {
  const { label, secret } = keyring.open(id);
  secret.fill(0);
  if (isRemoved(label)) throw new NotInVaultError(`the key ${shortId(id)}`);
}

/** The caller wipes it. */
export async function privateKeyOf(keyring: Keyring, id: SignerId): Promise<Uint8Array> {
  assertHeld(keyring, id);
  const { label, secret } = keyring.open(id);
  if (label.kind !== 'derived') return secret;
  return withBranch(keyring, label, (branch) => branch.privateKeyAt(label.index));
}

/** A key that is known to come from a held phrase stays a derived key. */
export async function importKey(
  keyring: Keyring,
  privateKey: Uint8Array,
  kind: SignerKind,
): Promise<KeyInfo> {
  const id = signerIdOf(privateKey, kind);
  const held = keyring.find(id);
  if (held?.kind === 'derived' && keyring.find(held.phraseId)) {
    if (held.removed) await keyring.put([derivedEntry({ ...held, removed: false })]);
    return keyInfoOf(held);
  }
  const label = { kind: 'imported', id } as const;
  if (held?.kind !== 'imported') await keyring.put([{ label, secret: privateKey }]);
  return keyInfoOf(label);
}

export async function removeKey(keyring: Keyring, id: SignerId): Promise<void> {
  const held = keyring.find(id);
  await (held?.kind === 'derived'
    ? keyring.put([derivedEntry({ ...held, removed: true })])
    : keyring.erase(id));
}
