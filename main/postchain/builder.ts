import { equalBytes, fromHex, fromTypedHex, toHex } from '../../shared/bytes.ts';
import { ChainRid, type TxRid } from '../../shared/ids.ts';
import { type GtvInput, toGtv } from './gtv/value.ts';
import { type HashVersion, toHashVersion } from './merkle.ts';
import { type RidInput, toRid } from './options.ts';
import { isPublicKey, publicKeyOf, signDigest, verifySignature, withLowS } from './signature.ts';
import {
  decodeTransaction,
  encodeTransaction,
  InvalidTransactionError,
  nop,
  type Transaction,
  type TransactionBody,
  transactionRid,
} from './transaction.ts';

/** A key as bytes, or as hex in any of the usual spellings. */
export type KeyInput = string | Uint8Array;

/** Whatever can sign for a key: a hardware wallet, a phone, a service. */
export interface SignatureProvider {
  readonly publicKey: Uint8Array;
  /** ECDSA over the digest as it is, as the 64 bytes `r ‖ s`. The body is there to be shown. */
  sign(digest: Uint8Array, body: TransactionBody): Uint8Array | Promise<Uint8Array>;
}

export function keySigner(privateKey: KeyInput): SignatureProvider {
  const key = toBytes(privateKey);
  return { publicKey: publicKeyOf(key), sign: (digest) => signDigest(digest, key) };
}

/** A transaction in the making. Operations and signers come first, since signatures cover them. */
export class TransactionBuilder {
  readonly hashVersion: HashVersion;
  #transaction: Transaction;

  constructor(chainRid: RidInput, hashVersion: HashVersion) {
    this.hashVersion = toHashVersion(hashVersion);
    this.#transaction = { chainRid: toRid(ChainRid, chainRid), operations: [], signers: [], signatures: [] };
  }

  /** Takes up a transaction that is signed in part, and checks the signatures that it has. */
  static decode(encoded: Uint8Array, hashVersion: HashVersion): TransactionBuilder {
    const { chainRid, operations, signers, signatures } = decodeTransaction(encoded);
    if (signatures.length > signers.length) {
      throw new InvalidTransactionError('The transaction has more signatures than signers.');
    }
    const builder = new TransactionBuilder(chainRid, hashVersion).addSigners(...signers);
    for (const { name, args } of operations) builder.addOperation(name, ...args);
    signers.forEach((signer, i) => {
      // chr leaves an open slot empty, and FT4's client fills it with zeros.
      if (signatures[i]?.some(Boolean)) builder.addSignature(signer, signatures[i]);
    });
    return builder;
  }

  get rid(): TxRid {
    return transactionRid(this.#transaction, this.hashVersion);
  }

  /** What each signer signs: the RID, as bytes. */
  get digest(): Uint8Array {
    return fromHex(this.rid);
  }

  /** A copy: changing it changes nothing here. */
  get transaction(): Transaction {
    return decodeTransaction(this.encode());
  }

  get missingSigners(): Uint8Array[] {
    const { signers, signatures } = this.transaction;
    return signers.filter((_, i) => !signatures[i]?.length);
  }

  addOperation(name: string, ...args: GtvInput[]): this {
    this.#unsigned().operations.push({ name, args: args.map(toGtv) });
    return this;
  }

  /** A chain takes each RID once, so this is what lets the same operations be sent again. It takes one `nop`. */
  addNop(): this {
    const { operations } = this.#unsigned();
    if (!operations.some(({ name }) => name === 'nop')) operations.push(nop());
    return this;
  }

  addSigners(...publicKeys: KeyInput[]): this {
    const { signers, signatures } = this.#unsigned();
    const keys = publicKeys.map(toBytes);
    if (!keys.every(isPublicKey)) {
      throw new InvalidTransactionError('A signer must be a public key: 33 bytes, which is 66 hex digits.');
    }
    signers.push(...keys);
    signatures.push(...keys.map(() => new Uint8Array()));
    return this;
  }

  /** Puts in a signature that was made elsewhere, once it has checked it. */
  addSignature(publicKey: KeyInput, signature: Uint8Array): this {
    const key = toBytes(publicKey);
    const slots = this.#slotsOf(key);
    if (!verifySignature(signature, this.digest, key)) {
      throw new InvalidTransactionError(
        `That is not a signature of this transaction by ${toHex(key)}. It must be 64 bytes, made over the ` +
          `digest with no further hashing, under hash version ${this.hashVersion}.`,
      );
    }
    for (const slot of slots) this.#transaction.signatures[slot] = withLowS(signature);
    return this;
  }

  async sign(...providers: SignatureProvider[]): Promise<this> {
    for (const { publicKey } of providers) this.#slotsOf(publicKey);
    for (const provider of providers) {
      this.addSignature(provider.publicKey, await provider.sign(this.digest, this.transaction));
    }
    return this;
  }

  encode(): Uint8Array {
    return encodeTransaction(this.#transaction);
  }

  #slotsOf(key: Uint8Array): number[] {
    const slots = this.#transaction.signers.flatMap((signer, i) => (equalBytes(signer, key) ? [i] : []));
    if (slots.length > 0) return slots;
    throw new InvalidTransactionError(`${toHex(key)} is not among the signers. Add it before anyone signs.`);
  }

  #unsigned(): Transaction {
    if (this.#transaction.signatures.every(({ length }) => length === 0)) return this.#transaction;
    throw new InvalidTransactionError('The transaction is signed. A change now would void the signatures.');
  }
}

function toBytes(key: KeyInput): Uint8Array {
  return typeof key === 'string' ? fromTypedHex(key) : new Uint8Array(key);
}
