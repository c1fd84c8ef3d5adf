import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { type Balance, formatBalance } from '../../../shared/assets.ts';
import { toHex } from '../../../shared/bytes.ts';
import type { Descriptor } from '../../../shared/descriptors.ts';
import { AssetId, SignerId } from '../../../shared/ids.ts';
import { listInWords } from '../../../shared/plural.ts';
import type { Detail, Warning } from '../../../shared/review.ts';
import { visible } from '../../../shared/text.ts';
import { formatLiteral } from '../../postchain/literal/format.ts';
import { wire } from '../../postchain/shapes.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { descriptorArgument, newAccountId } from '../../tokens/ft4/descriptor.ts';
import type { Opening } from '../../tokens/ft4/opening.ts';
import { FT4_ARGUMENTS } from '../../tokens/ft4/operations.ts';
import { descriptorArguments } from '../../tokens/ft4/strategies.ts';
import { parametersOf } from '../arguments.ts';
import { assetDetail } from '../assets.ts';
import { paidBy } from '../balances.ts';
import { rightsDetail } from '../changes.ts';
import {
  grantInWords,
  grantWarnings,
  holdersInWords,
  jointWarnings,
  rightsInWords,
  signerDetails,
} from '../descriptors.ts';
import type { Facts } from '../facts.ts';
import { type DescribeContext, type Description, defineOperation } from '../operation.ts';
import {
  accountDetails,
  accountInWords,
  amountInWords,
  partyDetail,
  signerInWords,
  textDetail,
} from '../words.ts';

const UNKNOWN_PRICE: Warning = {
  code: 'unknown-price',
  severity: 'caution',
  message: 'The chain sets the price of this, and Latchkey could not find out what it is.',
};

export const FT4_OPENING_OPERATIONS = [
  defineOperation({
    name: 'ft4.renew_subscription',
    args: z.tuple([z.nullable(wire(AssetId))]),
    describe([assetId], { account, facts }) {
      const price = account && facts.opening?.renewalPrice(account, assetId);
      const paidIn = price ? price.asset.id : assetId;
      return {
        sentence: `Pay ${price ? inWords(price, facts) : "the chain's price"} for one more period of the subscription of ${accountInWords(account, facts)}`,
        details: [...accountDetails('Account', account, facts), ...(paidIn ? [assetDetail(paidIn)] : [])],
        moves: account && price ? [paidBy({ account, assetId: price.asset.id, amount: price.amount })] : [],
        warnings: price ? [] : [UNKNOWN_PRICE],
      };
    },
    history: { title: () => 'Paid for the subscription', noParty: 'The chain', kind: 'fee' },
    right: { title: 'Pay for the subscription' },
  }),
  // The strategy just before it says what is registered, and how.
  defineOperation({
    name: 'ft4.register_account',
    args: z.tuple([]),
    describe: () => null,
    history: {
      title: ({ direction, party }) =>
        direction === 'out'
          ? 'Fee for opening the account'
          : `Deposit claimed${party ? ` from ${party}` : ''}`,
      kind: 'fee',
      noParty: 'The chain, which held the deposit',
    },
  }),
  defineOperation({
    name: 'ft4.ras_open',
    args: FT4_ARGUMENTS['ft4.ras_open'],
    describe: ([main, login], { facts }) => opening({ main, login }, facts),
  }),
  defineOperation({
    name: 'ft4.ras_transfer_open',
    args: FT4_ARGUMENTS['ft4.ras_transfer_open'],
    describe: ([main, login], { facts }) =>
      opening({ main, login, how: ', and claim its deposit', details: [textDetail('Fee', 'None')] }, facts),
  }),
  ...(['fee', 'subscription'] as const).map((kind) =>
    defineOperation({
      name: `ft4.ras_transfer_${kind}`,
      args: FT4_ARGUMENTS[`ft4.ras_transfer_${kind}`],
      describe: ([assetId, main, login], { facts }) =>
        opening({ main, login, ...payment(kind, assetId, main, facts) }, facts),
    }),
  ),
  defineOperation({
    name: 'ft4.admin.register_account',
    args: z.tuple([descriptorArgument]),
    describe: ([main], { facts }) =>
      opening({ main, how: ", as the chain's admin", skipsDeposits: true }, facts),
  }),
];

/** For an app's own way of opening an account. Undefined for any other operation. */
export function describeAppOpening(
  operation: Operation,
  { account, facts }: DescribeContext,
): Description | undefined {
  const { name, args } = operation;
  const parameters = parametersOf(name, facts);
  // After an auth operation it acts for an account that is open, whatever it is called.
  if (account || facts.keysActDirectly || parameters?.length !== args.length) return undefined;
  if (name === 'add_voucher' && args.length === 1 && args[0] instanceof Uint8Array) {
    return {
      sentence: 'Issue a voucher, whose code opens one account',
      details: [{ label: 'Hash of the code', kind: 'id', value: toHex(args[0]) }],
    };
  }

  const [main, login = null, ...more] = descriptorArguments(operation);
  const role = facts.opening?.roleOf(name);
  if (!role || !main || more.length > 0) return undefined;
  const others = args.flatMap((arg, i) =>
    arg === null || descriptorArgument.safeParse(arg).success
      ? []
      : { parameter: parameters[i]?.name ?? '', arg },
  );
  const details = others.map(({ parameter, arg }) =>
    textDetail(
      visible(parameter.replaceAll('_', ' ').replace(/^./, (first) => first.toUpperCase())),
      formatLiteral(arg),
    ),
  );
  const terms = { main, login, details, skipsDeposits: role === 'standalone' };
  if (others.length === 1 && /voucher/i.test(others[0]?.parameter ?? '')) {
    return opening({ ...terms, how: ', with a voucher' }, facts);
  }
  const staker =
    name === 'ras_staking' && others.length === 1 && wire(SignerId).safeParse(others[0]?.arg).data;
  if (staker) {
    const how = `, and link to it the stake that ${signerInWords(staker, facts)} has on Ethereum or BSC`;
    return opening({ ...terms, how, details: [partyDetail('Staker', staker, facts)] }, facts);
  }
  const message = `${visible(name)} is this chain's own way of opening an account. Latchkey does not know what else it does, or whether it has a price.`;
  const warnings: Warning[] = [{ code: 'unknown-operation', severity: 'caution', message }];
  return opening({ ...terms, how: `, through the app's ${visible(name)}`, warnings }, facts);
}

/** For a payment to an id without an account. */
export function openingPriceDetails(price: Balance | null | undefined): Detail[] {
  return price
    ? [
        textDetail(
          'Opening fee',
          `${formatBalance(price)}, taken from the recipient when the account is opened`,
        ),
      ]
    : [];
}

/** Where a registration landed otherwise than it was claimed, in what its signature does not cover. */
export function alterationsOf(claimed: Opening, landed: Opening): string[] {
  const wayOf = ({ strategy: { name, args } }: Opening) => {
    const others = args.filter((arg) => arg !== null && !descriptorArgument.safeParse(arg).success);
    return visible(`${name}(${others.map(formatLiteral).join(', ')})`);
  };
  const [promised, given] = [claimed.login, landed.login];
  return [
    wayOf(claimed) !== wayOf(landed) &&
      `The account was opened by ${wayOf(landed)}, not by ${wayOf(claimed)}. Look in Activity for a fee.`,
    promised &&
      given &&
      !isDeepStrictEqual(promised.rules, given.rules) &&
      `The login may ${limitedRights(given)}, though it was said that it may ${limitedRights(promised)}. Remove it under Access.`,
  ].flatMap((sentence) => sentence || []);
}

function limitedRights(login: Descriptor): string {
  return `${rightsInWords(login)}${login.rules.length > 0 ? '' : ', and never expires'}`;
}

interface Terms {
  main: Descriptor;
  login?: Descriptor | null;
  /** What follows "Open an account controlled by …". */
  how?: string;
  details?: Detail[];
  warnings?: Warning[];
  /** Only a strategy pays out what waits for the account's id. */
  skipsDeposits?: boolean;
}

function opening(
  { main, login, how = '', details = [], warnings = [], skipsDeposits }: Terms,
  facts: Facts,
): Description {
  const account = newAccountId(main);
  const waiting = facts.opening?.waitingFor(account);
  const deposit = waiting?.amounts && listInWords(waiting.amounts.map((each) => inWords(each, facts)));
  const message = `A deposit${deposit ? ` of ${deposit}` : ''} waits for this account, and opening it in this way does not pay that out. Only its sender could then get it back. Claim the deposit on Home instead.`;
  const hasClaims = facts.isForSite;
  const signedRights = login && rightsInWords(hasClaims ? { ...login, rules: [] } : login);
  const andLogin = login ? `. ${grantInWords(login, 'it', facts)} ${signedRights}` : '';
  const claims = [
    textDetail('Way of opening', how ? `Open the account${how}` : 'Free, with no deposit'),
    ...details,
    ...(login ? [textDetail('The login may', limitedRights(login))] : []),
  ];
  return {
    sentence: `Open an account controlled by ${holdersInWords(main, facts)}${hasClaims ? '' : how}${andLogin}`,
    details: [
      { label: 'Account', kind: 'id', value: account },
      ...signerDetails('Main signer', main, facts),
      rightsDetail(main),
      ...(login ? signerDetails('Login signer', login, facts) : []),
      ...(deposit && !skipsDeposits ? [textDetail('Deposit', deposit)] : []),
      ...(hasClaims ? [] : details),
    ],
    ...(hasClaims && { claims }),
    warnings: [
      ...(waiting && skipsDeposits
        ? [{ code: 'strands-deposit', severity: 'danger', message } as const]
        : []),
      ...jointWarnings(main, facts),
      ...warnings,
      ...(login ? grantWarnings(login, facts) : []),
    ],
  };
}

function payment(
  kind: 'fee' | 'subscription',
  assetId: AssetId,
  main: Descriptor,
  facts: Facts,
): Omit<Terms, 'main'> {
  const price = facts.opening?.price(kind, assetId);
  const amount = price ? inWords(price, facts) : "the chain's price";
  const how = `, and pay ${amount} from its deposit ${kind === 'fee' ? 'as a fee' : 'for its first subscription'}`;
  if (!price) return { how, details: [assetDetail(assetId)], warnings: [UNKNOWN_PRICE] };

  const deposited = facts.opening
    ?.waitingFor(newAccountId(main))
    ?.amounts?.find(({ asset }) => asset.id === assetId);
  const left = deposited &&
    deposited.amount >= price.amount && { ...price, amount: deposited.amount - price.amount };
  const message = `This takes the whole deposit of ${amount}, so the account will have none of it.`;
  return {
    how,
    details: [
      textDetail(kind === 'fee' ? 'Fee' : 'Subscription', amount),
      ...(left ? [textDetail('Left for you', inWords(left, facts))] : []),
      assetDetail(assetId),
    ],
    warnings: left && left.amount === 0n ? [{ code: 'fee-takes-all', severity: 'caution', message }] : [],
  };
}

function inWords({ amount, asset }: Balance, facts: Facts): string {
  return amountInWords(amount, asset.id, facts);
}
