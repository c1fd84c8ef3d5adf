import { createHmac, pbkdf2Sync } from 'node:crypto';
import { HARDENED_OFFSET, HDKey } from '@scure/bip32';
import { toHex } from '../../shared/bytes.ts';
import { SignerId, type SignerKind } from '../../shared/ids.ts';
import { type KeyScheme, PhraseId } from '../../shared/keys.ts';
import { evmAddressOf } from '../postchain/evm.ts';
import { publicKeyOf } from '../postchain/signature.ts';

export const MAX_INDEX = HARDENED_OFFSET - 1;

/**
 * Chromia has no SLIP-44 coin type, so its keys lie outside BIP-44, under a BIP-43 purpose that spells
 * "CHR" in ASCII. EVM keys lie where MetaMask has them.
 */
const BRANCHES = {
  chromia: { parent: "m/4409426'/0'", hardened: true },
  evm: { parent: "m/44'/60'/0'/0", hardened: false },
};

/** The relay key's path, beside Chromia's. On ed25519 every step is hardened. */
const MASTER_PATH = [4409426, 1, 0];

export function pathOf(scheme: KeyScheme, index: number): string {
  if (scheme === 'chr') return 'chr keygen';
  const { parent, hardened } = BRANCHES[scheme];
  return `${parent}/${index}${hardened ? "'" : ''}`;
}

/** The keys of one phrase under one scheme. Opening it costs as much as several keys do. */
export interface Branch {
  privateKeyAt(index: number): Uint8Array;
  wipe(): void;
}

export function openBranch(words: Uint8Array, scheme: KeyScheme): Branch {
  const seed = seedOf(words);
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
      const { privateKey } = parent.deriveChild(index + (BRANCHES[scheme].hardened ? HARDENED_OFFSET : 0));
      if (!privateKey) throw new Error('A wiped branch gives no keys.');
      return privateKey;
    },
    wipe: () => parent.wipePrivateData(),
  };
}

/** SLIP-10 for ed25519. */
export function masterSeedOf(words: Uint8Array): Uint8Array {
  const seed = seedOf(words);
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

export function phraseIdOf(words: Uint8Array): PhraseId {
  const seed = seedOf(words);
  const digest = createHmac('sha256', 'Latchkey phrase id').update(seed).digest();
  seed.fill(0);
  return PhraseId.parse(toHex(digest.subarray(0, 8)));
}

export function signerIdOf(privateKey: Uint8Array, kind: SignerKind): SignerId {
  return SignerId.parse(kind === 'evm' ? evmAddressOf(privateKey) : publicKeyOf(privateKey));
}

/** BIP-39's seed with an empty passphrase. Node's PBKDF2 takes bytes that can be wiped, and 2 ms. */
function seedOf(words: Uint8Array): Uint8Array {
  return pbkdf2Sync(words, 'mnemonic', 2048, 64, 'sha512');
}
