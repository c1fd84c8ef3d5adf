import { Cause, type Failure, MAX_NODE_WORDS } from '../../shared/errors.ts';

/**
 * By a fragment of the chain's text, since FT4 1.0 has no error tags. The first match wins. A fragment
 * must be long enough not to occur in a dapp's own refusals.
 */
const REFUSALS: [name: string, fragment: RegExp, advice: string][] = [
  // First, because FT4 quotes the signed message, which can hold any words.
  [
    'InvalidSignature',
    /Invalid signature|Signature by .{0,80}is not valid|Expected signer at index|recId out of range/,
    'A signature does not fit: the key has signed something else since, or the chain has changed. Start again.',
  ],
  // The code is quoted, and can hold any words too.
  [
    'VoucherUsed',
    /Provided voucher with code <.{0,500}> is already used/s,
    'That voucher has opened an account already, and each works once. Ask for another.',
  ],
  [
    'UnknownVoucher',
    /Provided voucher with code <.{0,500}> does not exist/s,
    'The chain has no voucher with that code. Check it, capitals and spaces included.',
  ],
  [
    Cause.rateLimited,
    /rate limiter points|^\[lib\.ft3\.account:rate_limit\(/,
    'The account has done too much in a short time. Wait a moment, then try again.',
  ],
  [
    'InsufficientBalance',
    /Balance is too low|does not have asset|Insufficient balance/,
    'The account does not hold enough of that asset. Send less, or add to it first.',
  ],
  [
    'UnknownRecipient',
    /does not exist and creating accounts/,
    'The recipient has no account on this chain. They must open one first.',
  ],
  [
    'TransferNotAllowed',
    /no rule was found/,
    'The recipient has no account here, and this asset, amount or sender cannot open one. They must open one first.',
  ],
  [
    'UnknownDescriptor',
    /not found for account/,
    'The key was removed from the account, or has expired. Use another key.',
  ],
  [
    'UnknownAccount',
    /Account not found/,
    'That account does not exist on this chain. Check the id and the chain.',
  ],
  [
    'UnknownAsset',
    /Asset .{0,2100}not found/,
    'That asset does not exist on this chain. Check the id and the chain.',
  ],
  ['SelfTransfer', /have to be different/, 'An account cannot send to itself. Choose another recipient.'],
  [
    'InvalidAmount',
    /Parameter \w+: value must be|non 0 positive|output negative numbers/,
    'The amount is zero or too large. Enter another.',
  ],
  [
    'MissingAuth',
    /at least two operations|Incorrect auth operation/,
    'An operation lacks the authorisation that must come just before it. Whoever built the transaction must add it.',
  ],
  [
    'ExpiredDescriptor',
    /have been violated/,
    'The key has expired, has no uses left, or is not active yet. Use another key.',
  ],
  ['RulesAlreadyPast', /Active and invalid/, "The new key's limits have already passed. Give it later ones."],
  [
    'MainNeedsFlags',
    /mandatory flags/,
    'A main key must have every right that the chain demands. Give it those rights.',
  ],
  [
    'MissingFlags',
    /required flags|required permissions/,
    'This key may not do that. Use a key with more rights.',
  ],
  [
    'WrongDescriptor',
    /not valid for this operation/,
    'The chain wants another key for that, usually the main one.',
  ],
  [
    'MissingSignature',
    /signer did not sign|Missing signature for|Signature cannot be null|^Expected \d+ signatures/,
    'A key that must sign has not, often the one being added. Collect its signature.',
  ],
  [
    'TooFewSignatures',
    /signed by at least|Minimum number of valid signatures/,
    'Too few of the signers have signed. Collect more signatures.',
  ],
  [
    'TooManyDescriptors',
    /descriptor count reached/,
    'The account has as many keys as the chain allows. Remove one first.',
  ],
  [
    'DescriptorDropped',
    /delete_auth_descriptor' failed: No records found/,
    "The chain found no such key to remove. One that is spent, has expired or is not active yet goes by itself, at the account's next operation.",
  ],
  ['MainNotRemovable', /Cannot delete main/, 'The main key cannot be removed. Replace it instead.'],
  [
    'RestrictedMain',
    /descriptor cannot be restricted|a restricted auth descriptor/,
    'A main key cannot have limits. Remove them.',
  ],
  ['NoDeposit', /No pending transfer to/, 'No deposit has arrived for this account yet. Send it first.'],
  [
    'DepositTooSmall',
    /Insufficient amount/,
    'The deposit does not qualify for this way of opening an account. Check the asset and the amount.',
  ],
  [
    'SubscriptionExpired',
    /Subscription has expired/,
    "The account's subscription has run out. Renew it first.",
  ],
  [
    'TooEarlyToRecall',
    /transfer has not timed out/,
    'The recipient can still claim this transfer. Recall it after its waiting time.',
  ],
  ['TransferExpired', /can only be reverted/, 'The transfer has passed its deadline. Refund it.'],
  [
    'TransferNotExpired',
    /transfer has not yet expired/,
    'The transfer can be refunded only after its deadline. Wait until then.',
  ],
  [
    'AlreadyDone',
    /transfer.{0,200}has already been/i,
    'That step has already been done. Nothing more is needed for it.',
  ],
  [
    'AccountExists',
    /duplicate key .{0,80}ft[34]\.account_0/,
    'That account exists already. Refresh to find it.',
  ],
  [
    'DescriptorExists',
    /duplicate key .{0,80}ft[34]\.account_auth_descriptor_0/,
    'The account already has that key with those rights and limits.',
  ],
  ['NotAdmin', /Expected admin signature/, "Only the chain's admin key may do that."],
  ['AssetExists', /duplicate key .{0,80}ft[34]\.asset_0/, 'That asset exists already. Choose another name.'],
  ['NotIssuer', /only be minted on issuing/, 'Only the chain that issued an asset can mint it.'],
  [
    'InvalidRule',
    /rule variable|rule operator|[Tt]oo many rules/,
    "The chain does not take the key's limits. Set fewer or others.",
  ],
  [
    'InvalidThreshold',
    /Required signatures (?:cannot|must)/,
    'Require at least one signature, and no more than there are signers.',
  ],
  [
    'InvalidSigners',
    /Unsupported signer|duplicate key .{0,80}descriptor_signer_0/,
    'Each signer must be a public key or an EVM address, and be listed once.',
  ],
  [
    'WrongOrder',
    /[Cc]annot authorize (?:<|operation <)|> (?:operation )?must be followed by/,
    'The operations are not in an order that FT4 takes. Whoever built the transaction must correct it.',
  ],
  [
    'NoAuthHandler',
    /Cannot find auth handler/,
    'The dapp has not said which keys may call that operation. Tell its makers.',
  ],
  [
    'DeadlinePast',
    /'deadline' cannot be a past/,
    "The transfer's deadline has passed. Start again with a later one.",
  ],
  [
    'MissingProof',
    /No proof operation present/,
    "That step needs a proof of the transfer's previous step. Resume the transfer.",
  ],
  ['WrongChain', /hop must happen on|wrong blockchainRID/, 'That belongs on another chain. Check the chain.'],
  [
    'UnknownOperation',
    /^(?:OPERATION_NOT_FOUND|Unknown operation)/,
    'The chain has no such operation. Check its name and the chain.',
  ],
  [
    'WrongArguments',
    /is not correct: .{0,500}(?:Wrong argument count|Decoding type)/,
    "An operation's arguments are not what the chain expects. Check their number and types.",
  ],
  [
    'TooLarge',
    /exceeds max transaction size/,
    'The transaction is larger than the chain allows. Split it up.',
  ],
  ['NothingToStake', /Can't deposit nothing/, 'A stake must be above zero. Enter another amount.'],
  ['StakeTooLarge', /Insufficient funds to deposit/, 'The account does not hold that much. Stake less.'],
  [
    'MemoAccount',
    /not allowed for memo account/,
    'An account that requires memos cannot do that. Stop requiring them under Receive.',
  ],
  [
    'UnknownProvider',
    /No provider for this public key|Provider is not node provider/,
    'That is not a provider that runs nodes. Choose one from the list under Staking.',
  ],
  [
    'NoStake',
    /Need stake to delegate|No staker state for|withdrawal' failed: Balance must be over 0/,
    'The account has no stake on this chain. It may have been paid back already.',
  ],
  [
    'SameProvider',
    /No available staker states/,
    'The stake has that provider already, or is being withdrawn on another network. Look at it under Staking.',
  ],
  [
    'WithdrawalPending',
    /Only one withdrawal request/,
    'The stake is being withdrawn already. Staking shows when it comes back.',
  ],
  [
    'NoWithdrawal',
    /No withdrawal requests found/,
    'No withdrawal is pending. It has been paid back or cancelled already.',
  ],
  // All that a node says of a failed timeb.
  [
    'OutOfTime',
    /^Operation failed$/,
    "The chain gave no reason, which usually means that the transaction's time limit was not met. Check this computer's clock, and start again.",
  ],
];

/** A chain's reason for refusing a transaction, in plain words and with a next step. */
export function explainRefusal(reason: string): Failure {
  const nodeWords = reason.slice(0, MAX_NODE_WORDS);
  const [name, , message] = REFUSALS.find(([, fragment]) => fragment.test(nodeWords)) ?? [];
  return { name: name ?? Cause.refused, message: message ?? 'The chain refused the transaction.', nodeWords };
}
