import { z } from 'zod';
import { assetText, lookAlikeWarning } from '../../../shared/assets.ts';
import { AccountId, AssetId, ChainRid } from '../../../shared/ids.ts';
import type { Detail } from '../../../shared/review.ts';
import { visible } from '../../../shared/text.ts';
import { formatLiteral } from '../../postchain/literal/format.ts';
import { bytes, wire } from '../../postchain/shapes.ts';
import { recallArguments } from '../../tokens/ft4/held.ts';
import { FT4_ARGUMENTS, RECALL } from '../../tokens/ft4/operations.ts';
import type { Leg } from '../../tokens/tokens.ts';
import { assetDetail, assetWarnings } from '../assets.ts';
import { paidBy } from '../balances.ts';
import { MINTED, REFUNDED } from '../history-lines.ts';
import { type ChainProfile, type DescribeContext, defineOperation } from '../operation.ts';
import { recipientWarnings } from '../recipient.ts';
import { memoDemandWarnings } from '../staking.ts';
import { accountDetails, accountInWords, amountInWords, partyDetail, textDetail } from '../words.ts';
import { openingPriceDetails } from './opening.ts';

/** Memos are an extension that dapps copy, under names that any other dapp may use for something else. */
const hasMemos = ({ declares }: ChainProfile) => declares('does_account_require_memo');

export const FT4_ASSET_OPERATIONS = [
  defineOperation({
    name: 'ft4.transfer',
    args: FT4_ARGUMENTS['ft4.transfer'],
    describe: ([to, asset, amount], context) => ({
      sentence: `Send ${amountInWords(amount, asset, context.facts)} to ${accountInWords(to, context.facts)}`,
      details: [
        ...accountDetails('From', context.account, context.facts),
        partyDetail('To', to, context.facts),
        ...memoDetail(context),
        ...openingPriceDetails(context.facts.openingPrice?.(to)),
        assetDetail(asset),
      ],
      moves: [...loss(context, asset, amount), { account: to, assetId: asset, amount }],
      warnings: [
        ...recipientWarnings(
          to,
          context.facts,
          context.account &&
            context.facts.recallDelay?.({ from: context.account, to, assetId: asset, amount }),
        ),
        ...assetWarnings(asset, context.facts),
      ],
    }),
    payments: ([to, assetId, amount]) => [{ to, assetId, amount }],
    isPlainTransfer: () => true,
    right: { title: 'Send tokens' },
  }),
  defineOperation({
    name: 'ft4.burn',
    args: z.tuple([wire(AssetId), z.bigint().positive()]),
    describe: ([asset, amount], context) => ({
      sentence: `Destroy ${amountInWords(amount, asset, context.facts)}`,
      details: [...accountDetails('From', context.account, context.facts), assetDetail(asset)],
      moves: loss(context, asset, amount),
      warnings: [
        { code: 'burn', severity: 'danger', message: 'Destroyed tokens are gone for good.' },
        ...assetWarnings(asset, context.facts),
      ],
    }),
    history: { title: () => 'Burned', noParty: 'Nobody: the tokens were burned' },
    right: { title: 'Burn tokens' },
  }),
  defineOperation({
    name: RECALL,
    args: recallArguments,
    describe: ([txRid, index], { account, facts }) => {
      const place: Detail[] = [
        { label: 'Sent in', kind: 'id', value: txRid },
        textDetail('Its operation', `Number ${index}, counted from 0`),
      ];
      const sent = facts.recalled?.(txRid, index);
      if (!sent || sent.from !== account)
        return {
          sentence: `Take an unclaimed transfer back to ${accountInWords(account, facts)}`,
          details: place,
        };
      const { from, to, assetId, amount } = sent;
      return {
        sentence: `Take back ${amountInWords(amount, assetId, facts)} that ${accountInWords(to, facts)} has not claimed`,
        details: [
          partyDetail('Was for', to, facts),
          partyDetail('Back to', from, facts),
          assetDetail(assetId),
          ...place.map((detail) => ({ ...detail, isTechnical: true })),
        ],
        moves: [{ account: from, assetId, amount }],
      };
    },
    history: REFUNDED,
    right: { title: 'Take back an unclaimed transfer' },
  }),
  defineOperation({
    name: 'ft4.admin.mint',
    args: z.tuple([wire(AccountId), wire(AssetId), z.bigint().positive()]),
    describe: ([to, asset, amount], { facts }) => ({
      sentence: `Create ${amountInWords(amount, asset, facts)} for ${accountInWords(to, facts)}, as the chain's admin`,
      details: [partyDetail('To', to, facts), assetDetail(asset)],
      moves: [{ account: to, assetId: asset, amount }],
      warnings: assetWarnings(asset, facts),
    }),
    history: MINTED,
  }),
  defineOperation({
    name: 'ft4.admin.register_asset',
    args: z.tuple([z.string(), z.string(), z.int(), z.string()]),
    describe: ([name, symbol, decimals, icon]) => ({
      sentence: "Register a new asset, as the chain's admin",
      details: literals({ Name: name, Symbol: symbol, Decimals: decimals, Icon: icon }),
    }),
  }),
  defineOperation({
    name: 'ft4.admin.register_crosschain_asset',
    args: z.tuple([
      wire(AssetId),
      z.string(),
      z.string(),
      z.int(),
      wire(ChainRid),
      z.string(),
      z.string(),
      bytes,
      wire(ChainRid),
    ]),
    describe: ([id, name, symbol, decimals, issuer, , , , origin]) => ({
      sentence: "Let an asset come from another chain, as this chain's admin",
      details: [
        ...literals({ Name: name, Symbol: symbol, Decimals: decimals }),
        assetDetail(id),
        { label: 'Issuer', kind: 'id', value: issuer },
        { label: 'Comes by', kind: 'id', value: origin },
      ],
      warnings: lookAlikeWarning({ id, name, symbol: assetText(symbol), decimals, issuer }),
    }),
  }),
  defineOperation({
    name: 'enable_transfer_memo',
    scope: hasMemos,
    args: z.tuple([]),
    describe: (_, context) => ({
      sentence: `Require a memo with every transfer to ${accountInWords(context.account, context.facts)}`,
      details: [],
      warnings: memoDemandWarnings(context),
    }),
  }),
  defineOperation({
    name: 'disable_transfer_memo',
    scope: hasMemos,
    args: z.tuple([]),
    describe: (_, { account, facts }) => ({
      sentence: `Stop requiring memos with transfers to ${accountInWords(account, facts)}`,
      details: [],
    }),
  }),
];

function literals(fields: Record<string, string | number>): Detail[] {
  return Object.entries(fields).map(([label, value]) => textDetail(label, formatLiteral(value)));
}

function memoDetail({ memo }: DescribeContext): Detail[] {
  return typeof memo !== 'string' ? [] : [textDetail('Memo', visible(memo))];
}

function loss({ account }: DescribeContext, assetId: AssetId, amount: bigint): Leg[] {
  return account === undefined ? [] : [paidBy({ account, assetId, amount })];
}
