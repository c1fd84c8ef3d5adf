import { z } from 'zod';
import type { SignerId } from '../../shared/ids.ts';
import { listInWords } from '../../shared/plural.ts';
import type { Detail, Warning } from '../../shared/review.ts';
import {
  formatPercent,
  nativePart,
  providerName,
  STAKE,
  STAKE_NETWORKS,
  type StakePart,
} from '../../shared/staking.ts';
import { durationInWords, formatTime } from '../../shared/time.ts';
import type { WarningCode } from '../../shared/warning-codes.ts';
import { authorisedAccount } from '../tokens/ft4/operations.ts';
import {
  CANCEL_WITHDRAWAL,
  DELEGATE,
  DELEGATE_ARGUMENTS,
  STAKE_ARGUMENTS,
  WITHDRAW,
} from '../tokens/staking/operations.ts';
import { assetDetail, assetWarnings } from './assets.ts';
import { paidBy } from './balances.ts';
import type { Facts, StakingFacts } from './facts.ts';
import { type ChainProfile, type DescribeContext, type Description, defineOperation } from './operation.ts';
import { accountDetails, accountInWords, amountInWords, textDetail } from './words.ts';

const MAINNET_DAYS = { withdrawal: 14, change: 7 };

type Context = ReturnType<typeof withStake>;

const scope = ({ hasStaking }: ChainProfile) => hasStaking !== false;
const caution = (code: WarningCode, message: string): Warning => ({ code, severity: 'caution', message });
const danger = (code: WarningCode, message: string): Warning => ({ code, severity: 'danger', message });

export const STAKING_OPERATIONS = [
  defineOperation({
    name: STAKE,
    scope,
    args: STAKE_ARGUMENTS,
    describe: ([amount, provider], context) => describeStake(amount, provider, withStake(context)),
    history: { title: () => 'Staked', noParty: 'Nobody: the tokens are staked', kind: 'stake' },
    right: { title: 'Stake tokens' },
  }),
  defineOperation({
    name: DELEGATE,
    scope,
    args: DELEGATE_ARGUMENTS,
    describe: ([provider], context) => describeDelegation(provider, withStake(context)),
    right: { title: 'Move the stake to another provider, or to none' },
  }),
  defineOperation({
    name: WITHDRAW,
    scope,
    args: z.tuple([]),
    describe: (_, context) => describeWithdrawal(withStake(context)),
    right: { title: 'Start a withdrawal of the stake' },
  }),
  defineOperation({
    name: CANCEL_WITHDRAWAL,
    scope,
    args: z.tuple([]),
    describe: (_, context) => describeCancelling(withStake(context)),
    right: { title: 'Cancel a withdrawal of the stake' },
  }),
];

/** The chain's own payments carry no memo. */
export function memoDemandWarnings({ account, facts }: DescribeContext): Warning[] {
  if (!facts.declares(STAKE)) return [];
  const stake = account && facts.staking?.stakes.get(account);
  const harm =
    'While an account here requires memos, it cannot stake or receive from another chain, and the chain may fail to pay it rewards or a withdrawn stake.';
  return stake && stake.parts.length > 0
    ? [danger('memos-stop-staking', `This account has a stake. ${harm}`)]
    : [caution('memos-stop-staking', harm)];
}

/** The account's stake as the chain has it, and whether it is being withdrawn once the earlier operations have run. */
function withStake({ account, facts, earlier = [] }: DescribeContext) {
  const { staking } = facts;
  if (!staking) throw new Error('A staking operation is known only where the chain has staking.');
  const stake = account && staking.stakes.get(account);
  const native = stake && nativePart(stake);
  const last = earlier.findLast(
    ({ name }, i) =>
      [WITHDRAW, CANCEL_WITHDRAWAL].includes(name) && authorisedAccount(earlier[i - 1]) === account,
  );
  const isWithdrawing = last ? last.name === WITHDRAW : Boolean(native?.withdrawalAt);
  // Cancelling a withdrawal drops the end of the delegation too.
  const change = last || stake?.change?.isDropped ? null : stake?.change;
  return { account, facts, staking, parts: stake?.parts ?? [], native, change, isWithdrawing };
}

function describeStake(amount: bigint, provider: SignerId | null, context: Context): Description {
  const { account, facts, staking, native, change } = context;
  const { assetId, providers } = staking;
  const kept = native?.provider;
  return {
    sentence: `Stake ${amountInWords(amount, assetId, facts)}${provider ? ` with ${providerName(provider, providers)}` : ''}`,
    details: [
      ...accountDetails('From', account, facts),
      ...(provider ? delegationDetails(provider, context) : kept ? providerDetails(kept, staking) : []),
      ...(!provider && change?.provider
        ? [
            textDetail(
              'Then',
              `The whole stake changes to ${providerName(change.provider, providers)} on ${formatTime(change.at)}.`,
            ),
          ]
        : []),
      textDetail(
        'Locked',
        `Until you withdraw the whole stake, which then takes ${waitInWords('withdrawal', staking)} to come back.`,
      ),
      assetDetail(assetId),
    ],
    moves: account ? [paidBy({ account, assetId, amount })] : [],
    warnings: [
      ...(provider ? delegationWarnings(provider, context) : keptProviderWarnings(context)),
      ...assetWarnings(assetId, facts),
    ],
  };
}

function keptProviderWarnings({ staking, native, change, isWithdrawing }: Context): Warning[] {
  if (isWithdrawing) {
    return [
      danger(
        'ends-delegation',
        'The stake is being withdrawn. Adding to it cancels that, yet the stake still loses its provider and stops earning. Cancel the withdrawal first.',
      ),
    ];
  }
  if (!native?.provider) {
    return [caution('earns-nothing', 'The stake has no provider, so it earns nothing until you choose one.')];
  }
  if (!change && !staking.providers.some(({ key }) => key === native.provider)) {
    return [
      caution(
        'unlisted-provider',
        'The stake is with a provider that no longer runs nodes, and may earn nothing.',
      ),
    ];
  }
  return change && !change.provider
    ? [
        caution(
          'earns-nothing',
          `The stake leaves its provider on ${formatTime(change.at)}, and then earns nothing until you choose one.`,
        ),
      ]
    : [];
}

function describeDelegation(provider: SignerId | null, context: Context): Description {
  const { account, facts, staking } = context;
  const stake = `the whole stake of ${accountInWords(account, facts)}`;
  return {
    sentence: provider
      ? `Put ${stake} with ${providerName(provider, staking.providers)}`
      : `Take ${stake} away from its provider`,
    details: [
      ...accountDetails('Account', account, facts),
      ...delegationDetails(provider, context),
      textDetail('Locked', 'The stake stays locked. This moves no tokens.'),
    ],
    warnings: delegationWarnings(provider, context),
  };
}

function delegationDetails(provider: SignerId | null, { staking, parts, facts }: Context): Detail[] {
  const moved = parts.filter((part) => part.provider !== provider);
  const elsewhere = partsElsewhere(moved, staking, facts);
  const left = moved.find((part) => part.provider)?.provider;
  const start = left
    ? `After ${waitInWords('change', staking)}. Until then the stake stays with ${providerName(left, staking.providers)}, and the change cannot be taken back.`
    : 'At once.';
  return [
    ...(provider ? providerDetails(provider, staking) : []),
    textDetail('Starts', start),
    ...(elsewhere
      ? [textDetail('Also', `The choice of provider holds for the stake of ${elsewhere} too.`)]
      : []),
  ];
}

/** Empty if none of them stays on another network. */
function partsElsewhere(parts: StakePart[], { assetId }: StakingFacts, facts: Facts): string {
  return listInWords(
    parts
      .filter(({ network, withdrawalAt }) => network !== 'CHR' && !withdrawalAt)
      .map(({ amount, network }) => `${amountInWords(amount, assetId, facts)} on ${STAKE_NETWORKS[network]}`),
  );
}

function delegationWarnings(provider: SignerId | null, { staking, isWithdrawing }: Context): Warning[] {
  const warnings: Warning[] = [];
  if (!provider) {
    warnings.push(caution('earns-nothing', 'A stake without a provider earns nothing.'));
  } else if (!staking.providers.some(({ key }) => key === provider)) {
    const message =
      'That is not one of the providers that run nodes for Chromia. The chain accepts one that has been removed, but a stake with it may earn nothing, and leaving it takes time.';
    warnings.push(danger('unlisted-provider', message));
  }
  if (isWithdrawing) {
    const message =
      'This cancels the pending withdrawal. The stake stays locked, and a new withdrawal starts its wait anew.';
    warnings.push(danger('cancels-withdrawal', message));
  }
  return warnings;
}

function describeWithdrawal({ account, facts, staking, parts, native, change }: Context): Description {
  // The testnet pays a stake back long before its provider would go.
  const isPaidFirst = (staking.waits.withdrawal ?? Infinity) <= (staking.waits.change ?? 0);
  const end = isPaidFirst
    ? 'It earns until then.'
    : `It stops earning after ${waitInWords('change', staking)}.`;
  const earning = !native?.provider
    ? 'It earns nothing meanwhile.'
    : change && !change.provider
      ? `It is leaving its provider already, on ${formatTime(change.at)}.`
      : end;
  const elsewhere = partsElsewhere(parts, staking, facts);
  return {
    sentence: `Withdraw the whole stake of ${accountInWords(account, facts)}`,
    details: [
      ...accountDetails('To', account, facts),
      ...(native ? [textDetail('Staked now', amountInWords(native.amount, staking.assetId, facts))] : []),
      textDetail(
        'Locked',
        `For another ${waitInWords('withdrawal', staking)}, and then the chain pays it back by itself. ${earning} You can cancel until it is paid.`,
      ),
      ...(elsewhere
        ? [textDetail('Not included', `The stake of ${elsewhere} can be withdrawn only there.`)]
        : []),
    ],
    warnings: change?.provider
      ? [
          caution(
            'earns-nothing',
            `The stake is about to change to ${providerName(change.provider, staking.providers)}. Expect a withdrawal to drop that change.`,
          ),
        ]
      : [],
  };
}

function describeCancelling({ account, facts, staking, native }: Context): Description {
  return {
    sentence: `Cancel the withdrawal of the stake of ${accountInWords(account, facts)}`,
    details: [
      ...(native ? [textDetail('Staked now', amountInWords(native.amount, staking.assetId, facts))] : []),
      textDetail(
        'Locked',
        `Until you withdraw again, which then takes the whole ${waitInWords('withdrawal', staking)}.`,
      ),
      ...(native && !native.provider
        ? [textDetail('Provider', 'None now. The stake earns only once it has one.')]
        : []),
    ],
  };
}

function providerDetails(key: SignerId, { providers }: StakingFacts): Detail[] {
  const { name, share, nextShare } = providers.find((each) => each.key === key) ?? {};
  const later = nextShare ? `, and ${formatPercent(nextShare.share)} from ${formatTime(nextShare.at)}` : '';
  return [
    { label: 'Provider', kind: 'party', party: { id: key, name: name ? `“${name}”` : null } },
    ...(share === undefined
      ? []
      : [textDetail('Passes on', `${formatPercent(share)} of what it earns${later}`)]),
  ];
}

function waitInWords(kind: keyof typeof MAINNET_DAYS, { waits }: StakingFacts): string {
  const wait = waits[kind];
  return wait === null
    ? `${MAINNET_DAYS[kind]} days (on mainnet: this chain does not tell)`
    : durationInWords(wait);
}
