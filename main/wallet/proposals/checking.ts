import { isDeepStrictEqual } from 'node:util';
import { isMet, type SignatureCount } from '../../../shared/contract/proposals.ts';
import { SignerId, signerKind } from '../../../shared/ids.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import {
  encodeTransaction,
  InvalidTransactionError,
  type Transaction,
  transactionRid,
} from '../../postchain/transaction.ts';
import { type Draft, firstCounterOf, purposeOf, unsignedId } from '../../signing/draft.ts';
import { adoptDraft, keySignatures, usesAhead } from '../../signing/external.ts';
import { overtakenBy } from '../../signing/lookup.ts';
import type { Bundle, Copy } from '../../signing/request-file.ts';
import { describePayout } from '../../signing/review-drafts.ts';
import type { Transactions } from '../../signing/transactions.ts';
import { isUndecided } from '../../signing/variant-lookup.ts';
import type { Store } from '../../store/store.ts';
import type { ProposalRecord, ProposalStep, StoredCopy } from '../../store/tables/proposals.ts';
import { evmSlotsOf, namedEvmSigners } from '../../tokens/ft4/operations.ts';
import { readJoint } from '../payouts/joint.ts';
import { onlyCopy } from './copies.ts';
import { ProposalError } from './errors.ts';
import { checkVariants, variantTallies } from './variants.ts';

/** What a look at its transactions finds. The rest of a proposal is this wallet's own doing. */
export type ProposalCheck = Pick<
  ProposalRecord,
  'genesis' | 'review' | 'steps' | 'draftHeight' | 'tallies' | 'ahead' | 'missed' | 'ending' | 'variants'
> & { copies: Omit<StoredCopy, 'rows'>[] };

type Dependencies = { store: Store; transactions: Transactions };

/** Without `held` it is for reading alone. */
export function readDraft(
  chain: Chain,
  { transaction, counter }: Copy,
  held: ReadonlySet<SignerId> = new Set(),
) {
  return adoptDraft(chain, transaction, { held, firstCounter: counter });
}

export async function checkProposal(
  deps: Dependencies,
  chain: Chain,
  bundle: Bundle,
): Promise<ProposalCheck> {
  const { first, open, spent, review } = await readOpen(deps, chain, bundle);
  const tallies = await mapConcurrently(open, async ({ draft, step }) => [
    ...(await evmTalliesOf(draft, bundle.copies[step]?.counter)),
    ...keyTally({ ...draft.body, signatures: draft.signatures }),
  ]);
  const copies = await mapConcurrently(
    [...bundle.copies.entries()],
    ([position, { transaction, counter }]) => ({
      bytes: encodeTransaction({ ...transaction, signatures: keySignatures(transaction) }),
      txRid: transactionRid(transaction, chain.facts.hashVersion),
      counter:
        firstCounterOf(open.find(({ step }) => step === position)?.draft.counters ?? []) ?? counter ?? null,
    }),
  );
  // Those that are spent are followed too: only that tells whether they landed.
  const steps = await mapConcurrently(
    [...spent, ...open.map(({ step, draft }) => ({ ...draft, step }))].sort((a, b) => a.step - b.step),
    ({ step, body, counters }): ProposalStep => ({
      position: step,
      id: unsignedId(body),
      purpose: purposeOf(body.operations),
      counters,
    }),
  );
  if (new Set(steps.map(({ id }) => id)).size < steps.length) {
    throw new InvalidTransactionError('It has one of its transactions twice.');
  }
  // Nothing tells when a stale counter was used. And a descriptor that is missing now may be one that this
  // node has yet to hear of, while one that is there already may be a used-up twin.
  const lacksBaseline =
    spent.some(({ counters }) => counters.length > 0) || (await overtakenBy(first.body, chain));
  const variants = first.variants ? await checkVariants(chain, bundle, first.variants) : null;
  const positions = open.map(({ step }) => step);
  return {
    ...{ review, steps, copies, variants, genesis: chain.genesis, missed: 0, ending: null },
    draftHeight: lacksBaseline ? 0 : Math.min(...open.map(({ draft }) => draft.height)),
    tallies: isUndecided(variants) ? variantTallies(variants, positions) : commonTallies(tallies),
    ahead: await usesAhead(chain, first.counters),
  };
}

/** Its transactions that can still land, and what they do. */
async function readOpen(deps: Dependencies, chain: Chain, bundle: Bundle) {
  if (bundle.isPayout) {
    const { drafts, spent } = await readJoint(chain, bundle);
    const open = drafts.map((draft) => ({ step: draft.batch.step, draft }));
    return { first: drafts[0], open, spent, review: (await describePayout(deps.store, drafts)).review };
  }
  const draft = await readDraft(chain, onlyCopy(bundle));
  return {
    first: draft,
    open: [{ step: 0, draft }],
    spent: [],
    review: await deps.transactions.review([draft]),
  };
}

/** Whoever has signed some of its transactions but not all has yet to sign it. */
export function commonTallies(each: SignatureCount[][]): SignatureCount[] {
  const [first = []] = each;
  const shapeOf = (tallies: SignatureCount[]) =>
    tallies.map(({ required, signers }) => [required, signers.map(({ signer }) => signer)]);
  if (!each.every((tallies) => isDeepStrictEqual(shapeOf(tallies), shapeOf(first)))) {
    throw new InvalidTransactionError('Its transactions are not all for the same signers.');
  }
  return first.map(({ required, signers }, i) => ({
    required,
    signers: signers.map(({ signer }, slot) => ({
      signer,
      hasSigned: each.every((tallies) => tallies[i]?.signers[slot]?.hasSigned),
    })),
    message: each.map((tallies) => tallies[i]?.message).find(Boolean) ?? null,
  }));
}

export async function checkCounterIsNext(chain: Chain, counters: Draft['counters']): Promise<void> {
  if ((await usesAhead(chain, counters)) === 0) return;
  throw new ProposalError('It is not its turn: send the earlier proposals of these EVM signers first.');
}

/** Every key that a transaction lists must sign it. */
export function keyTally(transaction: Transaction): SignatureCount[] {
  const signatures = keySignatures(transaction);
  const signers = transaction.signers.map((key, slot) => ({
    signer: SignerId.parse(key),
    hasSigned: Boolean(signatures[slot]?.length),
  }));
  return signers.length > 0 ? [{ required: signers.length, signers, message: null }] : [];
}

/** One for each operation that has EVM slots, in their order. */
async function evmTalliesOf({ chain, body, counters }: Draft, firstCounter: number | undefined) {
  const slotted = [...body.operations.entries()].filter(([, each]) => evmSlotsOf(each).length > 0);
  if (slotted.length === 0 || !chain.facts.library) return [];
  const tokens = tokensOf(chain);
  const { hashVersion } = chain.facts;
  const { messages } = await tokens.openSlots(body.operations, {
    held: new Set(),
    hashVersion,
    firstCounter,
  });
  const accounts = [...new Set(counters.map(({ account }) => account))];
  const descriptors = (await Promise.all(accounts.map((account) => tokens.descriptors(account)))).flat();

  return slotted.map(([index, operation]): SignatureCount => {
    const use = counters.find((each) => each.operation === index);
    const descriptor = descriptors.find(({ id }) => id === use?.descriptor);
    const signers = descriptor?.signers ?? namedEvmSigners(operation);
    return {
      required: descriptor?.required ?? signers.length,
      signers: signers.map((signer, slot) => ({ signer, hasSigned: evmSlotsOf(operation)[slot] !== null })),
      message: messages.find((each) => each.operation === index)?.text ?? null,
    };
  });
}

export function signedBy({ tallies }: Pick<ProposalCheck, 'tallies'>): SignerId[] {
  const signed = tallies.flatMap(({ signers }) => signers).filter(({ hasSigned }) => hasSigned);
  return [...new Set(signed.map(({ signer }) => signer))];
}

/** Whose signature would help now. EVM signatures are part of what keys sign, so they come first. */
export function wantedOf({ tallies, variants }: Pick<ProposalCheck, 'tallies' | 'variants'>): SignerId[] {
  const missing = (tally: SignatureCount) =>
    tally.signers.flatMap(({ signer, hasSigned }) => (hasSigned ? [] : signer));
  // Of variants, the proposer's turn comes after the colleagues'.
  const unmet = tallies.filter((tally) => !isMet(tally)).slice(0, variants ? 1 : undefined);
  const addresses = unmet.filter(({ message }) => message !== null).flatMap(missing);
  return addresses.length > 0 ? addresses.filter((id) => signerKind(id) === 'evm') : unmet.flatMap(missing);
}
