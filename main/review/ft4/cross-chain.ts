import * as z from 'zod';
import { ChainRid, shortId } from '../../../shared/ids.ts';
import type { Detail, Warning } from '../../../shared/review.ts';
import { visible } from '../../../shared/text.ts';
import { anyGtv, bytes, wire } from '../../postchain/shapes.ts';
import { nestedTransaction, type Transaction } from '../../postchain/transaction.ts';
import type { CrossChainTransfer } from '../../tokens/cross-chain.ts';
import { crossChainTransfersIn, START, STEPS, startArguments } from '../../tokens/ft4/cross-chain.ts';
import { assetDetail, assetWarnings } from '../assets.ts';
import { paidBy } from '../balances.ts';
import type { CrossChainFacts, Facts } from '../facts.ts';
import { REFUNDED, TRANSFERRED } from '../history-lines.ts';
import { type DescribeContext, type Description, defineOperation, type HistoryLine } from '../operation.ts';
import { recipientWarnings } from '../recipient.ts';
import {
  accountDetails,
  accountInWords,
  amountInWords,
  partyDetail,
  partyOf,
  textDetail,
  timeInWords,
} from '../words.ts';
import { openingPriceDetails } from './opening.ts';

const UNCHECKED_ROUTE: Warning = {
  code: 'unchecked-route',
  severity: 'caution',
  message:
    'The route and the recipient could not be checked. The chain checks neither, and a wrong one can strand the tokens.',
};
const OPENS_OWN: Warning = {
  code: 'opens-own-account',
  severity: 'caution',
  message:
    'You have no account there yet. The tokens will wait for you to open it, which Home offers once they have arrived.',
};

const CROSSED_CHAINS: HistoryLine = {
  title: (entry) => TRANSFERRED.title({ ...entry, party: entry.party ?? 'another chain' }),
  noParty: 'An account on another chain',
};

const link = [nestedTransaction, z.int()] as const;
const onward = z.tuple([...link, ...link, z.int()]);

/** A later step names the transaction that began its transfer, and what that says is shown. */
function describeStep(say: (amount: string) => string) {
  return ([start, index]: [Transaction, number, ...unknown[]], { facts }: DescribeContext): Description => {
    const terms = crossChainTransfersIn(start).get(index);
    if (!terms) return { sentence: say('tokens'), details: [] };
    const { to, assetId, amount } = terms;
    return {
      sentence: say(amountInWords(amount, assetId, facts)),
      details: [
        { label: 'From chain', kind: 'id', value: start.chainRid },
        partyDetail('For', to, facts),
        assetDetail(assetId),
      ],
    };
  };
}

export const FT4_CROSS_CHAIN_OPERATIONS = [
  defineOperation({
    name: 'iccf_proof',
    args: z.union([
      z.tuple([wire(ChainRid), bytes, bytes]),
      z.tuple([wire(ChainRid), bytes, bytes, bytes, z.int(), bytes]),
    ]),
    describe: () => null,
  }),
  defineOperation({
    name: START,
    args: startArguments,
    describe: (terms, { account: from, facts }) => {
      const { to, assetId, amount, hops, deadline } = terms;
      const there = from && facts.crossChain?.({ ...terms, from });
      const onTarget: Facts = { ...facts, wallet: there?.wallet, isRegistered: () => there?.isRegistered };
      const names = hops.map((rid, hop) => visible(there?.names[hop] ?? `chain ${shortId(rid)}`));
      // An id has one name on all chains, also on one where its account is still to be opened.
      const unopened = there?.opensOwn ? (partyOf(to, facts).name ?? 'Your new account') : null;
      const details: Detail[] = [
        ...accountDetails('From', from, facts),
        { label: 'To', kind: 'party', party: { id: to, name: partyOf(to, onTarget).name ?? unopened } },
        {
          label: 'To chain',
          kind: 'id',
          value: hops.at(-1) ?? '',
          isTechnical: there?.names.at(-1) !== undefined,
        },
        textDetail('Route', [visible(facts.chainName ?? 'This chain'), ...names].join(' → ')),
        {
          label: 'Arrives by',
          kind: 'text',
          value: `${timeInWords(BigInt(deadline))}. After that it can only go back, when you take it back from Home.`,
        },
        ...openingPriceDetails(there?.openingPrice),
        assetDetail(assetId),
      ];
      const whom = there?.opensOwn ? 'yourself' : accountInWords(to, onTarget);
      return {
        sentence: `Send ${amountInWords(amount, assetId, facts)} to ${whom} on ${names.at(-1)}`,
        details,
        moves: from ? [paidBy({ account: from, assetId, amount })] : [],
        warnings: [...arrivalWarnings(terms, there, onTarget), ...assetWarnings(assetId, facts)],
      };
    },
    payments: ({ to, assetId, amount, hops }) => [{ to, assetId, amount, toChain: hops.at(-1) }],
    history: CROSSED_CHAINS,
    right: { title: 'Send tokens to another chain' },
  }),
  defineOperation({
    name: STEPS.apply,
    args: onward,
    describe: describeStep((amount) => `Bring ${amount} in from another chain`),
    history: CROSSED_CHAINS,
  }),
  defineOperation({
    name: STEPS.cancel,
    args: onward,
    describe: describeStep((amount) => `Turn back an overdue transfer of ${amount}`),
  }),
  defineOperation({
    name: STEPS.recall,
    args: z.tuple(link),
    describe: describeStep((amount) => `Turn back an unclaimed transfer of ${amount}`),
  }),
  defineOperation({
    name: STEPS.unapply,
    args: onward,
    describe: describeStep((amount) => `Pass ${amount} back towards the sender’s chain`),
  }),
  defineOperation({
    name: STEPS.revert,
    args: z.tuple([...link, ...link]),
    describe: describeStep((amount) => `Refund ${amount} to the sender`),
    history: REFUNDED,
  }),
  defineOperation({
    name: STEPS.complete,
    args: z.tuple([z.array(anyGtv).length(2), z.int()]),
    describe: () => ({
      sentence: 'Tell the sender’s chain that the transfer has arrived',
      details: [],
    }),
  }),
];

function arrivalWarnings(
  { to }: Pick<CrossChainTransfer, 'to'>,
  there: CrossChainFacts | undefined,
  onTarget: Facts,
): Warning[] {
  if (!there) return [UNCHECKED_ROUTE];
  if (there.refusal) return [{ code: 'will-not-arrive', severity: 'danger', message: there.refusal }];
  return there.opensOwn ? [OPENS_OWN] : recipientWarnings(to, onTarget, there.recallDelay);
}
