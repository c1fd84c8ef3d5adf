import { describe, expect, test } from 'vitest';
import { newAccountId } from '../../../main/tokens/ft4/descriptor.ts';
import { SuspectMessageError } from '../../../main/tokens/ft4/messages.ts';
import { NoRightError } from '../../../main/tokens/rights.ts';
import { toHex } from '../../../shared/bytes.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { addressOf, BOB, FT4_FOLDERS, keyOf, recordedChain } from '../../support/recorded-chain.ts';
import { plansOn } from '../../support/recorded-plans.ts';

const EVM_THREE = ['evm1', 'evm2', 'evm3'].map(addressOf);
const twoOf = (signers) => ({ kind: 'multi', signers, required: 2, flags: ['A', 'T'], rules: [] });

describe.each(FT4_FOLDERS.map(recordedChain))('on $folder', (chain) => {
  const { confirmed, contextOf, expectAsRecorded, before } = plansOn(chain);

  test.each([
    ['register alice with the open strategy', soleOwner(keyOf('alice'))],
    ['register an EVM signer with the open strategy', soleOwner(addressOf('evm1'))],
    ['register an EVM signer (the transaction has no signers)', soleOwner(addressOf('evm2'))],
    ['register 2 of 3, all sign', twoOf(['k3', 'k1', 'k2'].map(keyOf))],
    ['register an EVM 2 of 3', twoOf(EVM_THREE)],
    ['register a 2 of 2 that mixes an EVM and a native key', twoOf([addressOf('evm3'), keyOf('frank')])],
  ])('an open registration is built byte for byte, and its account id foreseen: %s', async (step, main) => {
    const recorded = chain.transactionIn(step);
    expectAsRecorded(
      await chain.tokensAt(step).tokens.registrar.plan({ kind: 'open', main }, contextOf(main.signers)),
      recorded,
    );
    const mint = confirmed
      .slice(confirmed.indexOf(recorded))
      .find((t) => t.operations[0].name === 'ft4.admin.mint');
    expect(newAccountId(main)).toBe(toHex(mint.operations[0].args[0]));
  });

  test('a registration with a login key is built byte for byte', async () => {
    const recorded = chain.transactionIn('register with a login key');
    const [main, login] = [soleOwner(keyOf('erin')), { ...soleOwner(keyOf('k1')), flags: ['app'] }];
    const { registrar } = chain.tokensAt(recorded.step).tokens;
    expectAsRecorded(await registrar.plan({ kind: 'open', main, login }, contextOf([])), recorded);
  });

  test.each([
    ['another chain', (text) => text.replace(chain.rid.toLowerCase(), BOB.toLowerCase())],
    ['another account', (text) => text.replace(/(Account ID:\n0x)\w+/, `$1${BOB.toLowerCase()}`)],
    ['another operation', (text) => text.replace('ft4.register_account', 'ft4.register_account_for')],
    ['another signer', (text) => text.replace(keyOf('k1').toLowerCase(), keyOf('k2').toLowerCase())],
    ['a lower threshold', (text) => text.replace('signatures: 2', 'signatures: 1')],
    ['other flags', (text) => text.replace('[A, T]', '[A, T, app]')],
    [
      'a second descriptor',
      (text) => `${text}\n\nDisposable:\nSigner:\n0x${keyOf('k2').toLowerCase()}\n\nFlags:\n[T]\n`,
    ],
  ])('a registration message that names %s is not signed', async (_, alter) => {
    const text = chain.answerIn('registration message, multisig');
    const planWith = (offered) =>
      chain
        .tokensAt('get_version', { 'ft4.get_register_account_message': () => offered })
        .tokens.registrar.plan(
          { kind: 'open', main: twoOf([addressOf('evm2'), keyOf('k1')]) },
          contextOf([]),
        );
    expect((await planWith(text)).messages).toMatchObject([{ text }]);
    await expect(planWith(alter(text))).rejects.toThrow(SuspectMessageError);
  });

  test.each([
    ['add a T key', keyOf('k2')],
    ['add a login key', keyOf('k1')],
    ['alice adds an EVM key (evm_signatures uses counter 0)', addressOf('evm3')],
  ])('a new signer consents to being added, byte for byte: %s', async (step, joining) => {
    const recorded = chain.transactionIn(step);
    const { authoriser, account } = before(recorded, {
      'ft4.get_auth_handler_for_operation': () => ({ flags: ['A'], dynamic: 0 }),
    });
    const plan = await authoriser.authorise(account, recorded.operations.at(-2));
    expect([...plan.signers, ...plan.messages.map(({ signer }) => signer)]).toContain(joining);
    expectAsRecorded(plan, recorded);
  });

  test('where the handler is dynamic, the chain has the last word on the descriptor', async () => {
    const recorded = chain.transactionIn('key without flags deletes itself');
    const planIf = (allowed) => {
      const { authoriser, account } = before(recorded, { 'ft4.get_first_allowed_auth_descriptor': allowed });
      return authoriser.authorise(account, recorded.operations[1]);
    };
    expectAsRecorded(await planIf(({ ad_ids }) => ad_ids[0]), recorded);
    await expect(planIf(() => null)).rejects.toThrow(NoRightError);
  });
});
