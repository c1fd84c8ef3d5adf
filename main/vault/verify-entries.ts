import { setImmediate as nextTurn } from 'node:timers/promises';
import { toHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { signerKind } from '../../shared/ids.ts';
import { ed25519PublicKey } from '../ed25519.ts';
import { type Branch, openBranch, phraseIdOf, signerIdOf } from './derivation.ts';
import type { DerivedLabel, Entry } from './entry.ts';
import { wipedAfter } from './sealing.ts';

export class ForgedBackupError extends LatchkeyError {
  override name = 'ForgedBackupError';

  constructor() {
    super(
      'This backup names a key whose secret it does not hold, so Latchkey did not make it. Nothing was changed. Use another backup.',
    );
  }
}

/**
 * Ids are public, and anyone can seal a backup that names them. So each entry's secret must give its id. A
 * derived key whose phrase is missing, as when that was damaged, can be neither checked nor used, and is left out.
 */
export async function verifyEntries(entries: Entry[]): Promise<Entry[]> {
  for (const entry of entries) {
    await nextTurn();
    if (entry.label.kind !== 'derived' && idOf(entry) !== entry.label.id) throw new ForgedBackupError();
  }
  const secrets = new Map(
    entries.flatMap(({ label, secret }) => (label.kind === 'phrase' ? [[label.id, secret]] : [])),
  );
  const derived = entries.map(({ label }) => label).filter((label) => label.kind === 'derived');
  for (const [phraseId, words] of secrets) {
    const ofPhrase = derived.filter((label) => label.phraseId === phraseId);
    for (const [scheme, labels] of Map.groupBy(ofPhrase, ({ scheme }) => scheme)) {
      await verifyDerived(openBranch(words, scheme), labels);
    }
  }
  return entries.filter(({ label }) => label.kind !== 'derived' || secrets.has(label.phraseId));
}

/** Nothing for bytes that are no key. */
function idOf({ label, secret }: Entry): string | undefined {
  try {
    if (label.kind === 'phrase') return phraseIdOf(secret);
    if (label.kind === 'master') return toHex(ed25519PublicKey(secret));
    return signerIdOf(secret, signerKind(label.id));
  } catch {
    return undefined;
  }
}

async function verifyDerived(branch: Branch, labels: DerivedLabel[]): Promise<void> {
  try {
    for (const label of labels) {
      await nextTurn();
      const id = await wipedAfter(branch.privateKeyAt(label.index), (secret) => idOf({ label, secret }));
      if (id !== label.id) throw new ForgedBackupError();
    }
  } finally {
    branch.wipe();
  }
}
