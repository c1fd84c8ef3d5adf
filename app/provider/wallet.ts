import type { Results, SharedAccount } from '../../shared/bridge.ts';
import type { BridgeClient, WaitOptions } from './bridge-client.ts';
import { BridgeError, invalid } from './errors.ts';
import {
  type EvmKeyStore,
  type EvmSignature,
  evmKeyStore,
  type FtKeyStore,
  ftKeyStore,
} from './key-stores.ts';
import { type KeyPair, type LoginKeyStore, LoginKeys, newKeyPair, signDigest } from './login-keys.ts';
import type { KeyValueStorage } from './storage.ts';
import {
  buffer,
  fromRawBody,
  hex,
  type Id,
  type Operation,
  type RawBody,
  type Transaction,
  toWire,
} from './values.ts';

const ADDRESS_DIGITS = 40;

interface WalletOptions {
  client: BridgeClient;
  storage: KeyValueStorage;
  accounts: SharedAccount[];
  chain: string | undefined;
  keys: string[];
  waiting: WaitOptions;
  forget(): void;
}

interface LoginOptions extends WaitOptions {
  account?: Id;
  /** Without these, the chain's login configuration decides. */
  flags?: string[];
  minutes?: number;
}

interface NewRecord {
  scope: string;
  /** Text is written in UTF-8. */
  data: string | Uint8Array;
  /** Otherwise it is encrypted to the user's key, and only their wallet can read it. */
  public?: boolean;
}

interface BroadcastOptions extends WaitOptions {
  /** A relay set's chain id. Without it, the wallet's first set. */
  relays?: string;
}

/** A paired Latchkey. Whatever signs waits for the user, and fails with a `BridgeError`. */
export class Wallet {
  /** What the user shared with this app. */
  readonly accounts: SharedAccount[];
  readonly #options: WalletOptions;

  constructor(terms: WalletOptions) {
    this.accounts = terms.accounts;
    this.#options = terms;
  }

  /** Given to `connect` another time, it spares the pairing. Keep it as a password. */
  get token(): string | undefined {
    return this.#options.client.token;
  }

  /** For postchain-client. */
  signatureProvider(key?: Id): { pubKey: Buffer; sign(body: RawBody): Promise<Buffer> } {
    const signer = this.#key(key, 'Chromia key', (each) => each.length > ADDRESS_DIGITS);
    return { pubKey: buffer(signer), sign: async (body) => this.#signature(fromRawBody(body), signer) };
  }

  /** For @chromia/ft4. It is an EVM key store if the key is an address. */
  keyStore(key?: Id): FtKeyStore | EvmKeyStore {
    const signer = this.#key(key, 'key', () => true);
    return signer.length === ADDRESS_DIGITS
      ? evmKeyStore(signer, (part, counter) => this.#evmSignature(part, signer, counter))
      : ftKeyStore(signer, (transaction) => this.#signature(transaction, signer));
  }

  /** For @chromia/ft4's `login`. Give it that package's `createInMemoryFtKeyStore`. */
  loginKeyStore<Store>(storeOf: (pair: KeyPair) => Store): LoginKeyStore<Store> {
    return new LoginKeys(this.#options.storage, this.#chain()).asStore(storeOf);
  }

  /** Makes a key here, and asks the wallet to add it to the account. The login key store has it from then on. */
  async login({ account, flags, minutes, ...waiting }: LoginOptions = {}): Promise<KeyPair> {
    const { client, storage } = this.#options;
    const chain = this.#chain();
    const id = hex(account ?? this.accounts[0]?.id ?? '');
    const pair = newKeyPair();
    const countersign = (txRid: string) => signDigest(txRid, new LoginKeys(storage, chain).keep(id, pair));
    const input = { chain, account: id, key: hex(pair.pubKey), flags, minutes };
    await client.ask('login', input, { ...this.#options.waiting, ...waiting, countersign });
    return pair;
  }

  /**
   * The `ft4.evm_signatures` operation by which an EVM key consents to opening or joining an account.
   * `following` are the two that come after it: a strategy and the registration, or an auth operation and its own.
   */
  async evmConsent(following: [Operation, Operation], address?: Id) {
    const signer = this.#key(address, 'EVM key', (each) => each.length === ADDRESS_DIGITS);
    const consent = (own: EvmSignature | null) => ({
      name: 'ft4.evm_signatures',
      args: [[buffer(signer)], [own]],
    });
    const part = { chain: this.#chain(), operations: [consent(null), ...following] };
    return consent(await this.#evmSignature(part, signer, undefined));
  }

  /** Has it signed by all the shared keys among its signers. Bytes are an encoded transaction. */
  sign(transaction: Transaction | Uint8Array, waiting?: WaitOptions): Promise<Results['sign']> {
    return this.#ask('sign', transaction, { waiting });
  }

  /** Has it signed and sent, and ends once it is in a block. */
  send(transaction: Transaction | Uint8Array, waiting?: WaitOptions): Promise<Results['send']> {
    return this.#ask('send', transaction, { waiting });
  }

  /** Has the records written to relays as one batch of the user's. */
  broadcast(
    given: NewRecord[],
    { relays, ...waiting }: BroadcastOptions = {},
  ): Promise<Results['broadcast']> {
    const records = given.map(({ data, ...record }) => ({
      ...record,
      data: hex(typeof data === 'string' ? new TextEncoder().encode(data) : data),
    }));
    return this.#options.client.ask(
      'broadcast',
      { relays, records },
      { ...this.#options.waiting, ...waiting },
    );
  }

  async disconnect(): Promise<void> {
    await this.#options.client.call('DELETE', 'app');
    this.#options.forget();
  }

  async #ask<Kind extends 'sign' | 'send'>(
    kind: Kind,
    given: Transaction | Uint8Array,
    { signer, waiting }: { signer?: string; waiting?: WaitOptions | undefined },
  ) {
    const transaction = given instanceof Uint8Array ? hex(given) : toWire(given);
    const asFile = typeof transaction === 'string' ? undefined : transaction;
    return this.#options.client.ask(
      kind,
      { transaction, signer },
      { ...this.#options.waiting, ...waiting, asFile },
    );
  }

  async #signature(transaction: Transaction, signer: string): Promise<Buffer> {
    const { signatures } = await this.#ask('sign', transaction, { signer });
    return buffer(signatures[signer] ?? '');
  }

  async #evmSignature(part: Transaction, signer: string, counter: number | undefined): Promise<EvmSignature> {
    const { client, waiting } = this.#options;
    const asFile = toWire(part);
    const { chain, operations } = asFile;
    const { r, s, v } = await client.ask(
      'evm-sign',
      { chain, operations, signer, counter },
      { ...waiting, asFile },
    );
    return [buffer(r), buffer(s), v];
  }

  #key(chosen: Id | undefined, kind: string, fits: (key: string) => boolean): string {
    const key = this.#options.keys.find(
      (each) => fits(each) && (chosen === undefined || each === hex(chosen)),
    );
    if (key) return key;
    const message = `The user has shared no ${chosen === undefined ? kind : `${kind} ${hex(chosen)}`} with this app.`;
    throw new BridgeError({ code: 'not-granted', message });
  }

  #chain(): string {
    const chains = new Set([this.#options.chain ?? [], this.accounts.map(({ chain }) => chain)].flat());
    const [chain, other] = chains;
    if (chain && !other) return chain;
    throw invalid('The user shared accounts on several chains. Give connect() the chain that is meant.');
  }
}
