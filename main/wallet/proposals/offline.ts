import { fromHex } from '../../../shared/bytes.ts';
import type { ChainRid, TxRid } from '../../../shared/ids.ts';
import type { Warning } from '../../../shared/review.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { verifySignature } from '../../postchain/signature.ts';
import {
  encodeTransaction,
  InvalidTransactionError,
  type Operation,
  type TransactionBody,
  transactionRid,
} from '../../postchain/transaction.ts';
import { NO_FACTS, type WalletFacts } from '../../review/facts.ts';
import { lateStartWarnings } from '../../review/late-start.ts';
import { type PayoutReview, readPayoutTransaction, reviewPayout } from '../../review/payout.ts';
import { strangerWarnings, withRecipients } from '../../review/recipient.ts';
import { review } from '../../review/review.ts';
import { rowWarnings } from '../../review/row-warnings.ts';
import { purposeOf, unsignedId } from '../../signing/draft.ts';
import { checkForm, keySignatures } from '../../signing/external.ts';
import type { Bundle, Copy } from '../../signing/request-file.ts';
import { groupOf } from '../../signing/variants.ts';
import type { ProposalRecord } from '../../store/tables/proposals.ts';
import { evmSlotsOf } from '../../tokens/ft4/operations.ts';
import { rowNumbersOf } from '../payouts/row-numbers.ts';
import { commonTallies, keyTally, type ProposalCheck, signedBy } from './checking.ts';
import { onlyCopy } from './copies.ts';
import { ProposalError } from './errors.ts';

const PAST_BY_THE_CLOCK: Warning = {
  code: 'past-deadline',
  severity: 'caution',
  message: "By this computer's clock its deadline has passed, so a signature is probably of no use.",
};

/** Under hash versions 1 and 2. They are the same for most transactions. */
export function possibleRids(body: TransactionBody): [TxRid, TxRid] {
  return [transactionRid(body, 1), transactionRid(body, 2)];
}

/** All that the bytes alone can tell. The review knows no hash version, so it shows every reading. */
export async function checkOffline(
  bundle: Bundle,
  wallet: WalletFacts,
  now: number,
): Promise<ProposalCheck & Partial<PayoutReview>> {
  const { chainRid } = bundle;
  const read = await mapConcurrently(bundle.copies, readOffline);
  const transactions = bundle.isPayout
    ? await mapConcurrently(read, (each) => readPayoutTransaction(each.transaction))
    : [];
  const payments = transactions.flatMap(({ payments }) => payments);
  const facts = {
    ...NO_FACTS,
    wallet: withRecipients(
      wallet,
      payments.map(({ to }) => to),
    ),
  };
  const rows = rowNumbersOf(bundle, transactions);
  const flagged = await mapConcurrently([...payments.entries()], ([i, { to }]) => ({
    row: rows[i] ?? 0,
    warnings: strangerWarnings(to, facts),
  }));
  const shown = bundle.isPayout
    ? reviewPayout({ chainRid, transactions, rows, evmSigners: [] }, facts)
    : { review: review(onlyCopy(bundle).transaction, facts) };

  const twofold = read.find(({ rids }) => rids[0] !== rids[1]);
  const warnings = [
    unchecked(chainRid),
    ...(twofold ? [twoDigests(twofold.rids, twofold.txRid)] : []),
    ...(now > (shown.review.deadline ?? now) ? [PAST_BY_THE_CLOCK] : []),
    ...lateStartWarnings(
      read.map(({ transaction }) => transaction),
      now,
    ),
    ...shown.review.warnings,
    ...rowWarnings(flagged),
  ];
  return {
    ...shown,
    review: { ...shown.review, warnings },
    genesis: null,
    steps: read.map(({ step }, position) => ({ ...step, position })),
    copies: read.map(({ transaction, txRid }, i) => ({
      bytes: encodeTransaction(transaction),
      txRid,
      counter: bundle.copies[i]?.counter ?? null,
    })),
    draftHeight: 0,
    tallies: commonTallies(read.map(({ transaction }) => keyTally(transaction))),
    ahead: 0,
    missed: 0,
    ending: null,
    variants: null,
  };
}

/** What was checked against the chain stands. Without it, only keys' signatures on the same ids can be added. */
export async function extendCheckOffline(known: ProposalRecord, bundle: Bundle): Promise<ProposalCheck> {
  const read = await mapConcurrently(bundle.copies, (copy) => {
    const { transaction, txRid } = readOffline(copy);
    if (txRid === copy.txRid) return { transaction, txRid, counter: copy.counter ?? null };
    throw new ProposalError(
      'That copy has signatures that only its chain can check. Open it when that can be read.',
    );
  });
  const open = known.steps.flatMap(({ position }) => read[position] ?? []);
  const signed = signedBy({ tallies: commonTallies(open.map(({ transaction }) => keyTally(transaction))) });
  return {
    ...known,
    tallies: known.tallies.map((tally) => ({
      ...tally,
      signers: tally.signers.map((each) =>
        signed.includes(each.signer) ? { ...each, hasSigned: true } : each,
      ),
    })),
    copies: read.map(({ transaction, ...claims }) => ({ ...claims, bytes: encodeTransaction(transaction) })),
  };
}

/** The id that the requester claims picks the digest to sign, and never what the review shows. */
function readOffline({ transaction, txRid: claimedRid }: Copy) {
  checkForm(transaction);
  if (groupOf(transaction)) {
    throw new ProposalError(
      'Any of several colleagues may sign this, and only its chain can say who they are. For a key that is offline, the proposer chooses the signers in advance.',
    );
  }
  if (awaitsEvmSigners(transaction)) {
    throw new ProposalError(
      'It may still need EVM signatures, and only the chain can word their message. It cannot be signed offline.',
    );
  }
  const signatures = keySignatures(transaction);
  const rids = possibleRids(transaction);
  const fitting = [...new Set(rids)].filter((rid) =>
    transaction.signers.every((key, slot) => {
      const signature = signatures[slot];
      return !signature?.length || verifySignature(signature, fromHex(rid), key);
    }),
  );
  if (fitting.length === 0) {
    throw new InvalidTransactionError('A signature in it does not fit it. It was altered after signing.');
  }
  const txRid = fitting.find((rid) => fitting.length === 1 || rid === claimedRid) ?? null;
  const step = { id: unsignedId(transaction), purpose: purposeOf(transaction.operations), counters: [] };
  return { transaction: { ...transaction, signatures }, rids, txRid, step };
}

/** A threshold may leave slots empty for good, but only the chain knows the threshold. */
function awaitsEvmSigners({ operations, signers }: TransactionBody): boolean {
  const isOpen = (operation: Operation) => {
    const slots = evmSlotsOf(operation);
    const isPartly = signers.length > 0 && operation.name === 'ft4.evm_auth' && slots.some(Boolean);
    return slots.includes(null) && !isPartly;
  };
  return operations.some(isOpen);
}

function unchecked(chainRid: ChainRid): Warning {
  const message = `This was read without its chain, ${chainRid}. Not checked: which chain that is, its hash version, the names and decimals of assets, whether the recipients exist, the balance, the rights of the keys, any EVM signatures, and whether it has been sent already.`;
  return { code: 'offline', severity: 'danger', message };
}

function twoDigests([first, second]: [TxRid, TxRid], chosen: TxRid | null): Warning {
  const choice = chosen
    ? `The digest of version ${chosen === first ? 1 : 2} is the one to be signed. If the chain has the other version, it will refuse the signature.`
    : 'Nothing in it says which version the chain has: ask whoever made it.';
  const message = `Its digest is ${first} under hash version 1, and ${second} under version 2. ${choice}`;
  return { code: 'two-digests', severity: 'caution', message };
}
