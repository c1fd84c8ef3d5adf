import { fromHex, toHex } from '../../../shared/bytes.ts';
import type { SignatureCount } from '../../../shared/contract/proposals.ts';
import type { SignerId } from '../../../shared/ids.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import type { Chain } from '../../chain.ts';
import { verifySignature } from '../../postchain/signature.ts';
import { InvalidTransactionError, type Transaction, transactionRid } from '../../postchain/transaction.ts';
import { keySignatures } from '../../signing/external.ts';
import type { Bundle } from '../../signing/request-file.ts';
import { asVariant, isChosen } from '../../signing/variant-lookup.ts';
import { groupOf, signersOf } from '../../signing/variants.ts';
import type { Variant } from '../../store/tables/proposals.ts';
import { ProposalError } from './errors.ts';

const keyOf = ({ signers }: Pick<Variant, 'signers'>) => signers.join();

/** The one group of its transactions. Null where its signers were chosen in advance. */
export function groupIn({ copies }: Bundle): string | null {
  const [group = null, ...others] = new Set(copies.map(({ transaction }) => groupOf(transaction)));
  if (others.length === 0) return group;
  throw new InvalidTransactionError('Its transactions are not all for the same signers.');
}

/** `transactions` are a proposal's, in their order. One that is missing has no signatures. */
export function variantOf(transactions: (Transaction | undefined)[]): Variant {
  const lists = transactions.flatMap((each) => (each ? [signersOf(each)] : []));
  const [signers = []] = lists;
  if (lists.some((list) => list.join() !== signers.join()))
    throw new InvalidTransactionError('Its transactions are not all for the same signers.');
  return { signers, signatures: transactions.map((each) => (each ? keySignatures(each).map(toHex) : [])) };
}

/** The variant that a bundle's transactions are, then those that it brings beside them. */
function variantsIn({ copies, variants = [] }: Bundle): [Variant, ...Variant[]] {
  return [variantOf(copies.map(({ transaction }) => transaction)), ...variants];
}

export function withVariant(bundle: Bundle, variant: Variant): Bundle {
  const copies = bundle.copies.map((copy, position) => ({
    ...copy,
    transaction: asVariant(copy.transaction, variant, position),
    txRid: undefined,
  }));
  return { ...bundle, copies };
}

function united(variants: Variant[], signers: SignerId[], size: number): Variant {
  const same = variants.filter((each) => keyOf(each) === keyOf({ signers }));
  const signatures = Array.from({ length: size }, (_, position) =>
    signers.map((_, slot) => same.map((each) => each.signatures[position]?.[slot]).find(Boolean) ?? ''),
  );
  return { signers, signatures };
}

/** With all signatures of both. Its transactions are the variant that the proposer signed, or else the one with the most. */
export function mergeVariants(known: Bundle, brought: Bundle): Bundle {
  const all = [...variantsIn(known), ...variantsIn(brought)];
  const lists = new Map(all.map((each) => [keyOf(each), each.signers]));
  const variants = [...lists.values()].map((signers) => united(all, signers, brought.copies.length));
  const [chosen, second] = variants.filter(isChosen);
  if (second) {
    throw new ProposalError(
      'Its proposer has signed it twice, with different colleagues. Both can go through: check the account’s history.',
    );
  }
  const count = ({ signatures }: Variant) => signatures.flat().filter(Boolean).length;
  const leading = chosen ?? variants.reduce((best, each) => (count(each) > count(best) ? each : best));
  return { ...withVariant(brought, leading), variants };
}

/** Verifies every signature, and gives a variant for each of the `lists` that the account allows. */
export async function checkVariants(chain: Chain, bundle: Bundle, lists: SignerId[][]): Promise<Variant[]> {
  const brought = variantsIn(bundle);
  if (!brought.every((each) => lists.some((signers) => keyOf({ signers }) === keyOf(each))))
    throw new InvalidTransactionError(
      'It has signatures for a choice of keys that its account does not allow.',
    );
  const variants = lists.map((signers) => united(brought, signers, bundle.copies.length));
  for (const variant of variants) {
    await mapConcurrently([...bundle.copies.entries()], ([position, { transaction }]) => {
      const signatures = variant.signatures[position] ?? [];
      if (!signatures.some(Boolean)) return;
      const digest = fromHex(
        transactionRid(asVariant(transaction, variant, position), chain.facts.hashVersion),
      );
      const forged = variant.signers.find((signer, slot) => {
        const signature = signatures[slot];
        return signature && !verifySignature(fromHex(signature), digest, fromHex(signer));
      });
      if (forged) throw new InvalidTransactionError(`The signature of ${forged} does not fit it.`);
    });
  }
  return variants;
}

function hasSigned({ signers, signatures }: Variant, signer: SignerId, positions: number[]): boolean {
  return positions.every((position) => signatures[position]?.[signers.indexOf(signer)]);
}

/** The first variant that lacks only the proposer's signature on the transactions at these positions. */
export function readyVariant(variants: Variant[], positions: number[]): Variant | undefined {
  return variants.find((each) => each.signers.slice(1).every((signer) => hasSigned(each, signer, positions)));
}

/** A variant that one of these colleagues is yet to sign. */
export function wantedVariant(variants: Variant[], positions: number[], held: ReadonlySet<SignerId>) {
  return variants.find((each) =>
    each.signers.slice(1).some((signer) => held.has(signer) && !hasSigned(each, signer, positions)),
  );
}

/** Before the proposer has signed: enough colleagues, and then the proposer. */
export function variantTallies(variants: Variant[], positions: number[]): SignatureCount[] {
  const [proposer, ...needed] = variants[0]?.signers ?? [];
  const ready = readyVariant(variants, positions);
  const colleagues = [...new Set(variants.flatMap(({ signers }) => signers.slice(1)))].map((signer) => ({
    signer,
    hasSigned: ready?.signers.includes(signer) || !wantedVariant(variants, positions, new Set([signer])),
  }));
  return [
    { required: needed.length, signers: colleagues, message: null },
    { required: 1, signers: proposer ? [{ signer: proposer, hasSigned: false }] : [], message: null },
  ];
}
