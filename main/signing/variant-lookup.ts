import { fromHex, toHex } from '../../shared/bytes.ts';
import type { Chain } from '../chain.ts';
import { askEach } from '../postchain/nodes/each.ts';
import { verifySignature } from '../postchain/signature.ts';
import {
  decodeTransaction,
  encodeTransaction,
  type Transaction,
  transactionRid,
} from '../postchain/transaction.ts';
import type { Store } from '../store/store.ts';
import type { ProposalRecord, Variant } from '../store/tables/proposals.ts';
import { cosignerOf } from './offers.ts';
import { walletFacts } from './wallet-facts.ts';

/** A variant that the proposer has signed is the only one that can land. */
export function isChosen({ signatures }: Variant): boolean {
  return signatures.some(([proposers]) => proposers);
}

/** Whether it is still open which colleagues sign. */
export function isUndecided(variants: Variant[] | null): variants is Variant[] {
  return variants !== null && !variants.some(isChosen);
}

/** The transaction at `position` of a proposal, as this variant has it. */
export function asVariant(transaction: Transaction, variant: Variant, position: number): Transaction {
  return {
    ...transaction,
    signers: variant.signers.map(fromHex),
    signatures: variant.signers.map((_, slot) => fromHex(variant.signatures[position]?.[slot] ?? '')),
  };
}

/** The variant that some node has in a block, with the signatures from there. Those are checked, so no node can make one up. */
export async function landedVariant(
  chain: Chain,
  variants: Variant[],
  transaction: Transaction,
  position: number,
): Promise<Variant | undefined> {
  const look = async (client: Chain['client'], variant: Variant) => {
    const txRid = transactionRid(asVariant(transaction, variant, position), chain.facts.hashVersion);
    const info = await client.transactionInfo(txRid);
    const signatures = info ? decodeTransaction(info.data).signatures : [];
    const isSigned = variant.signers.every((signer, slot) =>
      verifySignature(signatures[slot] ?? new Uint8Array(), fromHex(txRid), fromHex(signer)),
    );
    return isSigned
      ? { ...variant, signatures: variant.signatures.with(position, signatures.map(toHex)) }
      : undefined;
  };
  const { answers, errors } = await askEach(
    chain.client,
    async (client) => (await Promise.all(variants.map((variant) => look(client, variant)))).find(Boolean),
    Boolean,
  );
  if (answers.length === 0) throw errors[0];
  return answers.find(Boolean);
}

/** Until the proposer's signature is seen, any variant may be the one. Tells whether the proposal now follows one that has landed. */
export async function followLandedVariant(
  store: Store,
  chain: Chain,
  { id, variants, review }: ProposalRecord,
  position: number,
): Promise<boolean> {
  if (!isUndecided(variants)) return false;
  const stored = await store.proposals.copy(id, position);
  const landed = stored && (await landedVariant(chain, variants, decodeTransaction(stored.bytes), position));
  if (!landed) return false;
  const copies = (await store.proposals.copies(id)).map((copy, i) => {
    const transaction = asVariant(decodeTransaction(copy.bytes), landed, i);
    return {
      ...copy,
      bytes: encodeTransaction(transaction),
      txRid: transactionRid(transaction, chain.facts.hashVersion),
    };
  });
  const wallet = await walletFacts(store, chain.rid);
  const signers = landed.signers.map((signer, slot) => ({
    signer,
    hasSigned: landed.signatures.slice(position).every((slots) => slots[slot]),
  }));
  await store.proposals.follow(
    id,
    {
      variants: variants.map((each) => (each.signers.join() === landed.signers.join() ? landed : each)),
      review: { ...review, signers: landed.signers.map((signer) => cosignerOf(signer, wallet)) },
      tallies: [{ required: signers.length, signers, message: null }],
    },
    copies,
  );
  return true;
}
