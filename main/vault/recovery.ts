import { LatchkeyError } from '../../shared/errors.ts';
import type { Backup } from './backup.ts';
import { openDataKey } from './data-key.ts';
import { phraseIdOf, secretOf } from './derivation.ts';
import type { Entry, Label } from './entry.ts';
import { WrongPassphraseError } from './errors.ts';
import { DATA_KEY, type Item } from './items.ts';
import { type Keyring, openEntry } from './keyring.ts';
import type { Phrase } from './phrase.ts';

/** What a user who has lost the passphrase still has. With `nothing`, all stays sealed. */
export type RecoveryProof =
  { kind: 'phrase'; phrase: Phrase } | { kind: 'backup'; backup: Backup } | { kind: 'nothing' };

export class ForeignPhraseError extends LatchkeyError {
  override name = 'ForeignPhraseError';

  constructor() {
    super(
      "That is a valid phrase, but not this wallet's. Nothing was changed. Check whether it goes with a BIP-39 passphrase, or try another phrase or a backup.",
    );
  }
}

export class ForeignBackupError extends LatchkeyError {
  override name = 'ForeignBackupError';

  constructor() {
    super("That backup has none of this wallet's keys. Nothing was changed. Try another, or your phrase.");
  }
}

/** A store with no phrase and no key has nothing to compare with, and takes any proof. */
export function assertOwn(proof: RecoveryProof, items: Item[]): void {
  const ids = new Set(items.map(({ id }) => id).filter((id) => id !== DATA_KEY));
  if (ids.size === 0) return;
  if (proof.kind === 'phrase' && !ids.has(phraseIdOf(secretOf(proof.phrase)))) {
    throw new ForeignPhraseError();
  }
  if (proof.kind === 'backup' && !proof.backup.entries.some(({ label }) => ids.has(label.id))) {
    throw new ForeignBackupError();
  }
}

/** Moves all that an earlier passphrase opens under the present data key. */
export async function reclaim(keyring: Keyring, passphrase: string): Promise<Label[]> {
  const { items } = keyring;
  const generations = new Set(items.filter(({ id }) => id !== DATA_KEY).map(({ generation }) => generation));
  generations.delete(keyring.assertOpen().generation);

  const entries: Entry[] = [];
  const refusals: unknown[] = [];
  for (const generation of generations) {
    const dataKey = await openDataKey(items, generation, passphrase).catch(
      (error) => void refusals.push(error),
    );
    if (!dataKey) continue;
    const own = items.filter((item) => item.generation === generation);
    entries.push(...own.flatMap((item) => openEntry(item, dataKey) ?? []));
    dataKey.key.fill(0);
  }
  if (entries.length === 0 && refusals.length > 0) {
    throw refusals.find((error) => error instanceof WrongPassphraseError) ?? refusals[0];
  }
  try {
    return await keyring.merge(entries);
  } finally {
    for (const { secret } of entries) secret.fill(0);
  }
}
