import { fromHex, toHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { type SignerId, shortId, type TxRid } from '../../shared/ids.ts';
import type { EvmSignature } from '../postchain/evm.ts';
import { verifySignature, withLowS } from '../postchain/signature.ts';
import { type Transaction, transactionRid } from '../postchain/transaction.ts';
import type { Signer } from '../vault/signer.ts';
import { type Draft, UNSIGNED } from './draft.ts';

/** A transaction with this wallet's signatures in it. It is complete once nobody is awaited. */
export interface Signed {
  txRid: TxRid;
  transaction: Transaction;
  awaited: SignerId[];
  /** Those that this wallet added, with the text of each. */
  evmSignatures: { text: string; signature: EvmSignature }[];
  /** The other variants that this wallet's keys are in, with their signatures alone. */
  variants?: Transaction[];
}

/** EVM signatures are part of the body, so they come before the keys sign it. */
export async function signDraft(draft: Draft, signerFor: (id: SignerId) => Promise<Signer>): Promise<Signed> {
  const operations = [...draft.body.operations];
  const evmSignatures: Signed['evmSignatures'] = [];
  for (const { signer: id, text, operation: index, slot } of draft.messages) {
    const signer = await signerFor(id);
    const operation = operations[index];
    const slots = operation?.args.at(-1);
    if (signer.kind !== 'evm' || !operation || !Array.isArray(slots)) throw new Error('No such EVM slot.');
    const signature = await signer.signMessage(text);
    operations[index] = { ...operation, args: operation.args.with(-1, slots.with(slot, signature)) };
    evmSignatures.push({ text, signature });
  }

  const body = { ...draft.body, operations };
  const txRid = transactionRid(body, draft.chain.facts.hashVersion);
  const transaction = await signWithKeys(
    { ...body, signatures: draft.signatures },
    txRid,
    draft.signers,
    signerFor,
  );
  const variants = await signVariants(draft, signerFor);
  return { txRid, transaction, awaited: draft.awaited, evmSignatures, variants };
}

/** A colleague signs every variant that they are in. The proposer, who is first in all of them, signs no other. */
async function signVariants(
  { body, chain, signers, variants = [] }: Draft,
  signerFor: (id: SignerId) => Promise<Signer>,
): Promise<Transaction[]> {
  const signed: Transaction[] = [];
  for (const list of variants) {
    const own = list.slice(1).filter((id) => signers.includes(id));
    if (own.length === 0 || list.join() === body.signers.map(toHex).join()) continue;
    const variant = { ...body, signers: list.map(fromHex), signatures: list.map(() => UNSIGNED) };
    signed.push(
      await signWithKeys(variant, transactionRid(variant, chain.facts.hashVersion), own, signerFor),
    );
  }
  return signed;
}

/** Puts the signatures of these keys in their slots. */
export async function signWithKeys(
  transaction: Transaction,
  txRid: TxRid,
  keys: SignerId[],
  signerFor: (id: SignerId) => Promise<Signer>,
): Promise<Transaction> {
  const signatures = [...transaction.signatures];
  for (const id of keys) {
    const signer = await signerFor(id);
    if (signer.kind !== 'chromia') throw new Error('Only a Chromia key signs a transaction.');
    signatures[transaction.signers.map(toHex).indexOf(id)] = await signer.signDigest(fromHex(txRid));
  }
  return { ...transaction, signatures };
}

/** A draft with the signatures that it has already. */
export function asSigned({ chain, body, signatures, awaited }: Draft): Signed {
  return {
    txRid: transactionRid(body, chain.facts.hashVersion),
    transaction: { ...body, signatures },
    awaited,
    evmSignatures: [],
  };
}

/** As `personal_sign` gives it. */
export function evmSignatureInHex([r, s, v]: EvmSignature): string {
  return `0x${toHex(Uint8Array.of(...r, ...s, v)).toLowerCase()}`;
}

export class WrongSignatureError extends LatchkeyError {
  override name = 'WrongSignatureError';
}

/** Fills the one slot that is still empty. */
export function withLastSignature(
  transaction: Transaction,
  txRid: TxRid,
  signature: Uint8Array,
): Transaction {
  const { signers, signatures } = transaction;
  const [missing, ...more] = signers.filter((_, slot) => !signatures[slot]?.length);
  if (!missing || more.length > 0)
    throw new WrongSignatureError('This transaction does not wait for just one signature.');
  if (!verifySignature(signature, fromHex(txRid), missing)) {
    throw new WrongSignatureError(
      `That is not a signature of this digest by key ${shortId(toHex(missing))}. It has 128 hex digits: check that all were copied.`,
    );
  }
  return { ...transaction, signatures: signatures.with(signers.indexOf(missing), withLowS(signature)) };
}
