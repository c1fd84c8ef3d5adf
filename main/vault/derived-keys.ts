import { setImmediate as nextTurn } from 'node:timers/promises';
import { LatchkeyError } from '../../shared/errors.ts';
import type { KeyScheme, PhraseId } from '../../shared/keys.ts';
import {
  type Branch,
  firstIndexOf,
  MAX_INDEX,
  openBranch,
  phraseIdOf,
  secretOf,
  signerIdOf,
} from './derivation.ts';
import type { DerivedLabel, Entry, Label } from './entry.ts';
import type { Keyring } from './keyring.ts';
import type { Phrase } from './phrase.ts';
import { wipedAfter } from './sealing.ts';

export class NoSuchKeyError extends LatchkeyError {
  override name = 'NoSuchKeyError';
}

export const derivedEntry = (label: DerivedLabel): Entry => ({ label, secret: new Uint8Array() });

function keysOfPhrase(labels: Label[], phraseId: PhraseId): DerivedLabel[] {
  return labels.filter((label) => label.kind === 'derived').filter((label) => label.phraseId === phraseId);
}

export function schemesOf(phrase: Label | undefined): KeyScheme[] {
  if (phrase?.kind === 'phrase' && phrase.chrOnly) return ['chr'];
  const onPaths: KeyScheme[] = ['chromia', 'evm', 'ledger'];
  return phrase?.kind === 'phrase' && phrase.hasBip39Passphrase ? onPaths : [...onPaths, 'chr'];
}

export async function withBranch<T>(
  keyring: Keyring,
  { phraseId, scheme }: Pick<DerivedLabel, 'phraseId' | 'scheme'>,
  use: (branch: Branch) => T | Promise<T>,
): Promise<T> {
  const branch = await wipedAfter(keyring.open(phraseId).secret, (secret) => openBranch(secret, scheme));
  try {
    return await use(branch);
  } finally {
    branch.wipe();
  }
}

/** Lets the event loop run before each key, which takes some milliseconds. */
export async function deriveLabels(
  keyring: Keyring,
  phraseId: PhraseId,
  scheme: KeyScheme,
  indexes: number[],
): Promise<DerivedLabel[]> {
  return withBranch(keyring, { phraseId, scheme }, async (branch) => {
    const labels: DerivedLabel[] = [];
    for (const index of indexes) {
      await nextTurn();
      keyring.assertOpen();
      const id = await wipedAfter(branch.privateKeyAt(index), (privateKey) =>
        signerIdOf(privateKey, scheme === 'evm' || scheme === 'ledger' ? 'evm' : 'chromia'),
      );
      labels.push({ kind: 'derived', id, phraseId, scheme, index, removed: false });
    }
    return labels;
  });
}

/** The next key is the first that was never held, which keeps the gaps that discovery must cross small. */
export async function addDerivedKey(
  keyring: Keyring,
  phraseId: PhraseId,
  scheme: KeyScheme,
  chosenIndex: number | undefined,
): Promise<DerivedLabel> {
  if (scheme === 'ledger' && chosenIndex === 0) return addDerivedKey(keyring, phraseId, 'evm', 0);
  if (!schemesOf(keyring.find(phraseId)).includes(scheme)) {
    throw new NoSuchKeyError(
      scheme === 'chr'
        ? 'chr keygen takes no BIP-39 passphrase, so it makes no key of this phrase.'
        : "This phrase has a wrong checksum and gives only chr's key. Use another phrase.",
    );
  }
  const siblings = keysOfPhrase(keyring.labels(), phraseId).filter((label) => label.scheme === scheme);
  const taken = new Set(siblings.map((label) => label.index));
  const last = scheme === 'chr' ? 0 : MAX_INDEX;
  let index = chosenIndex ?? firstIndexOf(scheme);
  while (chosenIndex === undefined && index < last && taken.has(index)) index++;

  const exists = Number.isInteger(index) && index >= 0 && index <= last;
  const [label] = await deriveLabels(keyring, phraseId, scheme, exists ? [index] : []);
  if (!label) throw new NoSuchKeyError(`There is no such key. Choose a whole number from 0 to ${last}.`);
  await keyring.put([derivedEntry(label)]);
  return label;
}

export async function addPhrase(keyring: Keyring, phrase: Phrase): Promise<PhraseId> {
  return wipedAfter(secretOf(phrase), async (secret) => {
    const id = phraseIdOf(secret);
    const label: Label = { kind: 'phrase', id, chrOnly: phrase.chrOnly };
    if (phrase.bip39Passphrase) label.hasBip39Passphrase = true;
    await addEntries(keyring, [{ label, secret }]);
    return id;
  });
}

/** Adds what is missing, and with each phrase those of its keys that lie under a forgotten passphrase. */
export async function addEntries(keyring: Keyring, entries: Entry[]): Promise<Label[]> {
  const added = await keyring.merge(entries);
  for (const { label } of entries) {
    if (label.kind === 'phrase') added.push(...(await restoreSealedKeys(keyring, label.id)));
  }
  return added;
}

/** Nothing vouches for a sealed label, so each key is derived afresh. */
async function restoreSealedKeys(keyring: Keyring, id: PhraseId): Promise<Label[]> {
  const verified: DerivedLabel[] = [];
  for (const scheme of schemesOf(keyring.find(id))) {
    const sealed = keysOfPhrase(keyring.sealed(), id).filter((label) => label.scheme === scheme);
    if (sealed.length === 0) continue;
    const indexes = sealed.map((label) => label.index);
    const derived = await deriveLabels(keyring, id, scheme, indexes);
    verified.push(...sealed.filter((label, i) => label.id === derived[i]?.id));
  }
  return verified.length > 0 ? keyring.merge(verified.map(derivedEntry)) : [];
}
