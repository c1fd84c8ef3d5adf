import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import * as secp from '@noble/secp256k1';
import { fromHex, toHex } from '../../shared/bytes.ts';
import type { KeyValueStorage } from './storage.ts';
import { buffer, hex, type Id } from './values.ts';

secp.hashes.sha256 = sha256;
secp.hashes.hmacSha256 = (key, message) => hmac(sha256, key, message);

export interface KeyPair {
  privKey: Buffer;
  pubKey: Buffer;
}

/** @chromia/ft4's `LoginKeyStore`. */
export interface LoginKeyStore<Store> {
  clear(account: Id): Promise<void>;
  getKeyStore(account: Id): Promise<Store | null>;
  generateKey(account: Id): Promise<Store>;
}

/** An app's login keys on one chain. They are made and kept here, and the wallet sees only their public halves. */
export class LoginKeys {
  readonly #storage: KeyValueStorage;
  readonly #chain: string;

  constructor(storage: KeyValueStorage, chain: string) {
    this.#storage = storage;
    this.#chain = chain;
  }

  keep(account: Id, pair: KeyPair): KeyPair {
    this.#storage.setItem(this.#nameOf(account), toHex(pair.privKey));
    return pair;
  }

  asStore<Store>(storeOf: (pair: KeyPair) => Store): LoginKeyStore<Store> {
    return {
      clear: async (account) => this.#storage.removeItem(this.#nameOf(account)),
      generateKey: async (account) => storeOf(this.keep(account, newKeyPair())),
      getKeyStore: async (account) => {
        const kept = this.#storage.getItem(this.#nameOf(account));
        return kept === null ? null : storeOf(pairOf(fromHex(kept)));
      },
    };
  }

  #nameOf(account: Id): string {
    return `latchkey.v1.login.${this.#chain}.${hex(account)}`;
  }
}

export function newKeyPair(): KeyPair {
  return pairOf(secp.utils.randomSecretKey());
}

export function signDigest(digest: string, { privKey }: KeyPair): string {
  return toHex(secp.sign(fromHex(digest), privKey, { prehash: false }));
}

function pairOf(privateKey: Uint8Array): KeyPair {
  return { privKey: buffer(privateKey), pubKey: buffer(secp.getPublicKey(privateKey)) };
}
