import { createHmac, pbkdf2Sync } from 'node:crypto';
import { HARDENED_OFFSET, HDKey } from '@scure/bip32';
import { toHex } from '../../shared/bytes.ts';
import { SignerId, type SignerKind } from '../../shared/ids.ts';
import { type KeyScheme, PhraseId } from '../../shared/keys.ts';
import { evmAddressOf } from '../postchain/evm.ts';
import { publicKeyOf } from '../postchain/signature.ts';
import type { Phrase } from './phrase.ts';

export const MAX_INDEX = HARDENED_OFFSET - 1;
const LINE_FEED = 0x0a;

/**
 * Chromia has no SLIP-44 coin type, so its keys lie outside BIP-44, under a BIP-43 purpose that spells
 * "CHR" in ASCII. EVM keys lie where MetaMask and Ledger Live have them. `i` is the key's number.
 */
const BRANCHES = {
  chromia: { parent: "m/4409426'/0'", child: "/i'" },
  evm: { parent: "m/44'/60'/0'/0", child: '/i' },
  ledger: { parent: "m/44'/60'", child: "/i'/0/0" },
};

/** Ledger Live's key 0 is MetaMask's key 0, and is held as that. */
export const firstIndexOf = (scheme: KeyScheme) => (scheme === 'ledger' ? 1 : 0);

/** The relay key's path, beside Chromia's. On ed25519 every step is hardened. */
const MASTER_PATH = [4409426, 1, 0];

export function pathOf(scheme: KeyScheme, index: number): string {
  if (scheme === 'chr') return 'chr keygen';
  const { parent, child } = BRANCHES[scheme];
  return parent + child.replace('i', String(index));
}

/** The keys of one phrase under one scheme. Opening it costs as much as several keys do. */
export interface Branch {
  privateKeyAt(index: number): Uint8Array;
  wipe(): void;
}

export function openBranch(secret: Uint8Array, scheme: KeyScheme): Branch {
  const seed = seedOf(secret);
  if (scheme === 'chr') {
    return {
      privateKeyAt: () => createHmac('sha512', 'Chromia seed').update(seed).digest().subarray(0, 32),
      wipe: () => seed.fill(0),
    };
  }
  const master = HDKey.fromMasterSeed(seed);
  const parent = master.derive(BRANCHES[scheme].parent);
  master.wipePrivateData();
  seed.fill(0);
  return {
    privateKeyAt(index) {
      const { privateKey } = parent.derive(`m${BRANCHES[scheme].child.replace('i', String(index))}`);
      if (!privateKey) throw new Error('A wiped branch gives no keys.');
      return privateKey;
    },
    wipe: () => parent.wipePrivateData(),
  };
}

/** SLIP-10 for ed25519. */
export function masterSeedOf(secret: Uint8Array): Uint8Array {
  const seed = seedOf(secret);
  let node = createHmac('sha512', 'ed25519 seed').update(seed).digest();
  seed.fill(0);
  for (const index of MASTER_PATH) {
    const step = Buffer.concat([Uint8Array.of(0), node.subarray(0, 32), new Uint8Array(4)]);
    step.writeUInt32BE(index + HARDENED_OFFSET, 33);
    const child = createHmac('sha512', node.subarray(32)).update(step).digest();
    for (const used of [node, step]) used.fill(0);
    node = child;
  }
  return node.fill(0, 32).subarray(0, 32);
}

export function phraseIdOf(secret: Uint8Array): PhraseId {
  const seed = seedOf(secret);
  const digest = createHmac('sha256', 'Latchkey phrase id').update(seed).digest();
  seed.fill(0);
  return PhraseId.parse(toHex(digest.subarray(0, 8)));
}

export function signerIdOf(privateKey: Uint8Array, kind: SignerKind): SignerId {
  return SignerId.parse(kind === 'evm' ? evmAddressOf(privateKey) : publicKeyOf(privateKey));
}

/** A phrase as it is stored: its words and then, after a line feed, any BIP-39 passphrase. */
export function secretOf({ words, bip39Passphrase }: Phrase): Uint8Array {
  return Buffer.from((bip39Passphrase ? `${words}\n${bip39Passphrase}` : words).normalize('NFKD'));
}

export function partsOf(secret: Uint8Array): { words: Uint8Array; bip39Passphrase: Uint8Array } {
  const end = secret.includes(LINE_FEED) ? secret.indexOf(LINE_FEED) : secret.length;
  return { words: secret.subarray(0, end), bip39Passphrase: secret.subarray(end + 1) };
}

/** BIP-39's seed. Node's PBKDF2 takes bytes that can be wiped, and 2 ms. */
function seedOf(secret: Uint8Array): Uint8Array {
  const { words, bip39Passphrase } = partsOf(secret);
  const salt = Buffer.concat([Buffer.from('mnemonic'), bip39Passphrase]);
  const seed = pbkdf2Sync(words, salt, 2048, 64, 'sha512');
  salt.fill(0);
  return seed;
}
