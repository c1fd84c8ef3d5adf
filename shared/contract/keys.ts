import * as z from 'zod';
import { SignerId, type SignerKind } from '../ids.ts';
import { type KeyOrigin, KeyScheme, PhraseId } from '../keys.ts';
import { FileHandle, Name, Typed, takes } from './call.ts';
import { Bip39Passphrase, NewPassphrase } from './vault.ts';

export interface KeyView {
  id: SignerId;
  kind: SignerKind;
  name: string;
  /** A phrase restores only the derived ones. */
  origin: KeyOrigin;
  /** How many of the wallet's accounts name it. */
  accounts: number;
  isLeaked?: true;
}

export interface KeyRing {
  keys: KeyView[];
  phrases: { id: PhraseId; name: string; hasBip39Passphrase: boolean; isLeaked?: true }[];
  /** Keys left sealed under a forgotten passphrase. */
  sealedKeys: number;
  /** Phrases and keys whose stored items do not open. Neither they nor sealed keys are in a new backup. */
  damagedItems: number;
}

const Kind = z.enum(['chromia', 'evm']);
/** The wallet's passphrase, asked for again. Null where it has none. */
const passphrase = Typed.nullable();

/** What an import or a scan added. `unreached` names the chains that could not be asked. */
export interface KeySearchResult {
  keys: number;
  unreached: string[];
  /** Empty where no network is on, and undefined where there was no phrase to search. */
  tried: TriedPath[] | undefined;
}

/** The first and the last path that a search asked about under one scheme. */
export interface TriedPath {
  scheme: KeyScheme;
  first: string;
  last: string;
}

export const keys = {
  'keys.list': takes({}).gives<KeyRing>(),
  /** Makes a phrase to write down. Nothing is stored until the words at `asks` (from 0) are given back. */
  'keys.beginPhrase': takes({}).gives<{ words: string[]; asks: number[] }>(),
  'keys.finishPhrase': takes({ answers: z.array(Typed).max(24) }).gives(),
  /** `chrOnly` takes a phrase whose checksum is wrong, as chr does, for chr's key alone. */
  'keys.importPhrase': takes({
    phrase: Typed,
    chrOnly: z.boolean(),
    bip39Passphrase: Bip39Passphrase,
  }).gives<KeySearchResult>(),
  'keys.importHex': takes({ hex: Typed, kind: Kind }).gives<KeySearchResult>(),
  /** `password` is a keystore file's. */
  'keys.importFile': takes({
    file: FileHandle,
    password: Typed.optional(),
    bip39Passphrase: Bip39Passphrase,
  }).gives<KeySearchResult>(),
  /** Looks on the chains that are turned on for more of the phrases' keys. */
  'keys.scan': takes({}).gives<KeySearchResult>(),
  /** The next key, or the one with that number on its path, from 0. */
  'keys.derive': takes({
    phraseId: PhraseId,
    kind: KeyScheme,
    index: z.int().nonnegative().optional(),
  }).gives<SignerId>(),
  'keys.rename': takes({ id: SignerId, name: Name }).gives(),
  'keys.remove': takes({ id: SignerId, passphrase }).gives(),
  'keys.revealKey': takes({ id: SignerId, passphrase }).gives<string>(),
  'keys.revealPhrase': takes({ phraseId: PhraseId, passphrase }).gives<string[]>(),
  'keys.revealBip39Passphrase': takes({ phraseId: PhraseId, passphrase }).gives<string>(),

  /** Asks where to save. Null if the user cancels. */
  'backup.save': takes({ password: NewPassphrase, passphrase }).gives<{ fileName: string } | null>(),
  /** Adds to what is there and replaces nothing. */
  'backup.restore': takes({ file: FileHandle, password: Typed }).gives<{ keys: number }>(),
};
