import * as z from 'zod';
import { SignerId } from '../../shared/ids.ts';
import { type KeyInfo, KeyScheme, PhraseId } from '../../shared/keys.ts';
import { MAX_INDEX, pathOf } from './derivation.ts';

/** The public half of what the vault keeps. It stays readable when the passphrase is forgotten. */
export const Label = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('phrase'),
    id: PhraseId,
    chrOnly: z.boolean(),
    hasBip39Passphrase: z.literal(true).optional(),
  }),
  z.object({
    kind: z.literal('derived'),
    id: SignerId,
    phraseId: PhraseId,
    scheme: KeyScheme,
    index: z.int().min(0).max(MAX_INDEX),
    /** A removed key is remembered, so that neither discovery nor "next key" brings it back. */
    removed: z.boolean(),
  }),
  z.object({ kind: z.enum(['imported', 'login']), id: SignerId }),
  /** An ed25519 key for relays that comes from no phrase. */
  z.object({ kind: z.literal('master'), id: z.string().regex(/^[0-9A-F]{64}$/) }),
]);
export type Label = z.output<typeof Label>;
export type KeyLabel = Exclude<Label, { kind: 'phrase' | 'master' }>;
export type DerivedLabel = Extract<Label, { kind: 'derived' }>;

export interface Entry {
  label: Label;
  /** A phrase as `secretOf` writes it, or a private key. Empty for a derived key, which its phrase gives. */
  secret: Uint8Array;
}

export interface PhraseInfo {
  id: PhraseId;
  /** Its checksum is wrong, so it gives chr's key and no other. */
  chrOnly: boolean;
  hasBip39Passphrase?: true | undefined;
}

/**
 * The oldest version of the item and backup formats that can hold it. A reader of version 1 must refuse what
 * it would misread, and can go on opening all else.
 */
export function formatVersionOf(label: Label): 1 | 2 {
  const isNewer =
    label.kind === 'phrase'
      ? label.hasBip39Passphrase
      : label.kind === 'derived' && label.scheme === 'ledger';
  return isNewer ? 2 : 1;
}

export const isRemoved = (label: Label) => label.kind === 'derived' && label.removed;

export function keyInfoOf(label: KeyLabel): KeyInfo {
  if (label.kind !== 'derived') return { id: label.id, origin: { kind: label.kind } };
  const { id, phraseId, scheme, index } = label;
  return { id, origin: { kind: 'derived', phraseId, scheme, index, path: pathOf(scheme, index) } };
}

/** Derived keys come first, in the order of their paths. */
export function keysAmong(labels: Label[]): KeyInfo[] {
  const rank = (label: KeyLabel) =>
    label.kind === 'derived'
      ? `derived ${label.phraseId} ${label.scheme} ${String(label.index).padStart(10, '0')}`
      : `${label.kind} ${label.id}`;
  return labels
    .filter((label) => label.kind !== 'phrase' && label.kind !== 'master')
    .sort((a, b) => (rank(a) < rank(b) ? -1 : 1))
    .map(keyInfoOf);
}

export function phrasesAmong(labels: Label[]): PhraseInfo[] {
  return labels.filter((label) => label.kind === 'phrase').map(({ kind: _, ...info }) => info);
}
