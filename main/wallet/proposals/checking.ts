import type { Tally } from '../../../shared/contract/proposals.ts';
import { SignerId, signerKind } from '../../../shared/ids.ts';
import { encodeTransaction, type Transaction, transactionRid } from '../../postchain/transaction.ts';
import { type Chain, tokensOf } from '../../signing/chain.ts';
import type { Draft } from '../../signing/draft.ts';
import { adoptDraft, keySignatures } from '../../signing/foreign.ts';
import type { ProposalRecord } from '../../store/tables/proposals.ts';
import { namedEvmSigners } from '../../tokens/ft4/operations.ts';
import type { Parts } from '../parts.ts';
import { evmSlotsOf } from './copies.ts';

/** What a look at a transaction finds. The rest of a proposal is this wallet's own doing. */
export type Findings = Omit<ProposalRecord, 'id' | 'createdAt' | 'isOwn' | 'isDiscarded' | 'ending'>;

/** For reading alone, so the wallet counts as holding no key. */
export function readDraft(chain: Chain, transaction: Transaction, firstCounter: number | undefined) {
  return adoptDraft(chain, transaction, { held: new Set(), firstCounter });
}

export async function findingsOf(
  transactions: Parts['transactions'],
  chain: Chain,
  transaction: Transaction,
  firstCounter: number | undefined,
): Promise<Findings> {
  const draft = await readDraft(chain, transaction, firstCounter);
  const { body, signatures, purpose, counters, height } = draft;
  const [review, evmTallies, ahead] = await Promise.all([
    transactions.review(draft),
    evmTalliesOf(draft, firstCounter),
    usesAhead(chain, counters),
  ]);
  return {
    chainRid: chain.rid,
    genesis: chain.genesis,
    txRid: transactionRid(body, chain.facts.hashVersion),
    bytes: encodeTransaction({ ...body, signatures }),
    review,
    purpose,
    counters,
    draftHeight: height,
    tallies: [...evmTallies, ...keyTally(transaction)],
    ahead,
  };
}

export async function usesAhead(chain: Chain, [first]: Draft['counters']): Promise<number> {
  const present = first && (await tokensOf(chain).counter(first.account, first.descriptor));
  return first ? Math.max(first.counter - (present ?? 0), 0) : 0;
}

/** Every key that a transaction lists must sign it. */
export function keyTally(transaction: Transaction): Tally[] {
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

  return slotted.map(([index, operation]): Tally => {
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

export function isMet({ required, signers }: Tally<unknown>): boolean {
  return signers.filter(({ hasSigned }) => hasSigned).length >= required;
}

export function signedBy({ tallies }: Pick<Findings, 'tallies'>): SignerId[] {
  const signed = tallies.flatMap(({ signers }) => signers).filter(({ hasSigned }) => hasSigned);
  return [...new Set(signed.map(({ signer }) => signer))];
}

/** Whose signature would help now. EVM signatures are part of what keys sign, so they come first. */
export function wantedOf({ tallies }: Pick<Findings, 'tallies'>): SignerId[] {
  const missing = (tally: Tally) =>
    tally.signers.flatMap(({ signer, hasSigned }) => (hasSigned ? [] : signer));
  const unmet = tallies.filter((tally) => !isMet(tally));
  const addresses = unmet.filter(({ message }) => message !== null).flatMap(missing);
  return addresses.length > 0 ? addresses.filter((id) => signerKind(id) === 'evm') : unmet.flatMap(missing);
}
