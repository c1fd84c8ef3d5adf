import { expect, test } from 'vitest';
import { explainRefusal } from '../../../main/tokens/refusals.ts';
import { FT4_FOLDERS, refusalsIn } from '../../support/recorded-chain.ts';

/** Each explanation, with the recorded steps that must get it. */
const EXPECTED = {
  RateLimited: /one point|second transfer at once|6 s later|a fourth/,
  InsufficientBalance: /more than the balance|insufficient balance|never held|a failing transfer/,
  InvalidAmount: /(zero|negative) amount|amount 2\^256/,
  SelfTransfer: /to oneself/,
  UnknownAsset: /unknown asset|before the asset is registered/,
  UnknownAccount: /unknown account/,
  TransferNotAllowed: /unknown recipient/,
  TooEarlyToRecall: /recall before/,
  MissingAuth: /one auth$|no auth operation/,
  WrongOrder: /followed by nop|auth operation last|in a row|strategy without register|before a transfer/,
  NoAuthHandler: /without an auth handler/,
  UnknownDescriptor: /of another account|the deleted descriptor|unknown descriptor|swept key/,
  ExpiredDescriptor: /op_count key|height key|after that block|not active yet/,
  MissingFlags: /lacks the flag|lacking a flag|transfer without the T|T key adds/,
  WrongDescriptor: /deletes another|by another A key/,
  MissingSignature:
    /not sign|someone else|key signing|only two sign|without evm_sig|null signature$|an EVM descriptor/,
  TooFewSignatures: /below the threshold|listed twice|mixed multisig/,
  InvalidSignature:
    /signature empty|another message|replayed|another amount|by another key|v as 0|other hash|their positions|log in with|logs in/,
  TooManyDescriptors: /one descriptor too many/,
  DescriptorExists: /same descriptor again/,
  MainNotRemovable: /delete the main|for the main signer/,
  MainNeedsFlags: /(descriptor|register) without the T/,
  RestrictedMain: /with a rule/,
  RulesAlreadyPast: /already expired/,
  InvalidRule: /rule: (op_count|unknown|FT3|nine)/,
  InvalidThreshold: /register [04] of 3/,
  InvalidSigners: /signer of 32 bytes|repeated signer/,
  AccountExists: /register again/,
  NoDeposit: /without a pending transfer/,
  NotAdmin: /without being admin/,
  AssetExists: /same asset again/,
  NotIssuer: /mint the foreign/,
  DeadlinePast: /deadline in the past/,
  WrongChain: /on the wrong chain/,
  MissingProof: /apply without a proof/,
  TransferNotExpired: /cancel before/,
  TransferExpired: /apply after the deadline/,
  AlreadyDone: /apply again/,
  WrongArguments: /plain integer|auth type as text/,
  // Rell's own faults, such as an index out of bounds, which name no cause.
  Refused:
    /rule: (numeric|nested|empty)|flags repeated|without a strategy|no signatures|no hops|complete again/,
};

test.each(FT4_FOLDERS)('every refusal of %s gets its explanation', (folder) => {
  const refusals = refusalsIn(folder);
  const expectedFor = (step) =>
    // FT4 1.0 deletes a descriptor with its last use.
    folder === 'ft4-1.0.0' && step === 'op_count key, use 3'
      ? ['UnknownDescriptor']
      : Object.keys(EXPECTED).filter((name) => EXPECTED[name].test(step));
  expect(refusals.length).toBeGreaterThanOrEqual(90);
  expect(refusals.map(({ step, words }) => [step, explainRefusal(words).name])).toEqual(
    refusals.map(({ step }) => [step, ...expectedFor(step)]),
  );
});

test.each([
  ['timeb expired', 'OutOfTime'],
  ['timeb in the future', 'OutOfTime'],
  ['unknown operation', 'UnknownOperation'],
  ['too few arguments', 'WrongArguments'],
  ['bad signature', 'InvalidSignature'],
  ['missing signature', 'MissingSignature'],
  ['wrong brid inside the transaction', 'WrongChain'],
  ['oversized (this chain allows 20000 bytes)', 'TooLarge'],
  ['unique key broken', 'Refused'],
])('the node\'s own refusal of "%s" is explained as %s', (step, name) => {
  expect(explainRefusal(refusalsIn('rest').find((refusal) => refusal.step === step).words).name).toBe(name);
});

test.each(['Your bid is too low', 'That name has already been taken', 'Minimum number of players is 2'])(
  'a dapp\'s own "%s" is passed on as the node\'s words, and not explained',
  (nodeWords) => {
    expect(explainRefusal(nodeWords)).toEqual({
      name: 'Refused',
      message: 'The chain refused the transaction.',
      nodeWords,
    });
  },
);

test("an asset's name, quoted in a signed message, does not decide the explanation", () => {
  const { words } = refusalsIn('ft4-1.1.0').find(({ step }) => step === 'signature by another key');
  expect(explainRefusal(words.replace('Test Token', 'Balance is too low')).name).toBe('InvalidSignature');
});
