import { describe, expect, test } from 'vitest';
import { abilitiesUnder } from '../../../main/review/abilities.ts';
import { descriptorArgument } from '../../../main/tokens/ft4/descriptor.ts';
import { pointsAt } from '../../../main/tokens/points.ts';
import { checkDescriptor, checkMain } from '../../../main/tokens/validation.ts';
import { toHex } from '../../../shared/bytes.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { ALICE, addressOf, FT4_FOLDERS, keyOf, recordedChain } from '../../support/recorded-chain.ts';
import { plansOn } from '../../support/recorded-plans.ts';

const rule = (variable, operator, value) => ({ variable, operator, value: BigInt(value) });
const spender = (name, ...rules) => ({ ...soleOwner(keyOf(name)), flags: ['T'], rules });
const add = (descriptor) => ({ kind: 'add', descriptor });
const TERMS = { maxRules: 8, evmSigners: true };

describe.each(FT4_FOLDERS.map(recordedChain))('on $folder', (chain) => {
  const { contextOf, expectAsRecorded, before } = plansOn(chain);
  const argumentIn = (step) =>
    chain.transactionIn(step).operations.findLast(({ name }) => name !== 'nop').args[0];
  const handlers = chain.answerIn('get_all_auth_handlers');
  const asListed = {
    'ft4.get_auth_handler_for_operation': ({ op_name }) =>
      handlers.find(({ name }) => name.endsWith(op_name)),
    'ft4.get_first_allowed_auth_descriptor': ({ ad_ids }) => ad_ids[0],
  };
  const lastBlock = (step) => chain.lastBlockBefore(step);

  test.each([
    ['add a key with op_count < 3', () => add(spender('k3', rule('op_count', 'lt', 3)))],
    [
      'add a key with block_height <= last + 2',
      (step) => add(spender('k4', rule('block_height', 'le', lastBlock(step).height + 2))),
    ],
    [
      'add a key with block_time < last block + 2 s',
      (step) => add(spender('k5', rule('block_time', 'lt', lastBlock(step).timestamp + 2000))),
    ],
    [
      'add a key that is not active yet',
      () => add(spender('k6', rule('block_time', 'gt', 4e12), rule('op_count', 'le', 5))),
    ],
    ['key without flags deletes itself', (step) => ({ kind: 'remove', id: toHex(argumentIn(step)) })],
    ['delete descriptors for a signer', () => ({ kind: 'removeSigner', signer: keyOf('k2') })],
    ['delete all except main', () => ({ kind: 'removeOthers' })],
    [
      'replace the main descriptor of bob',
      () => ({ kind: 'replaceMain', descriptor: soleOwner(keyOf('k11')) }),
    ],
  ])('a change is built byte for byte: %s', async (step, changeIn) => {
    const recorded = chain.transactionIn(step);
    const { tokens, account, context } = before(recorded, asListed);
    expectAsRecorded(await tokens.access.planChanges(account, [changeIn(step)], context), recorded);
  });

  test('nine keys are added in one transaction, byte for byte', async () => {
    const recorded = chain.transactionIn('add nine descriptors (ten with main)');
    const changes = recorded.operations
      .filter(({ name }) => name === 'ft4.add_auth_descriptor')
      .map(({ args }) => add(descriptorArgument.parse(args[0])));
    const { tokens, account, context } = before(recorded, asListed);
    expectAsRecorded(await tokens.access.planChanges(account, changes, context), recorded);
  });

  test.each([
    ['register bob as admin', 'bob', { kind: 'admin', admin: keyOf('admin') }],
    ['register carol with transferOpen', 'carol', { kind: 'deposit' }],
    [
      'register dave with transferFee',
      'dave',
      { kind: 'fee', assetId: toHex(chain.answerIn('get_fee_assets')[0].asset_id) },
    ],
  ])('a registration is built byte for byte: %s', async (step, name, way) => {
    const plan = chain
      .tokensAt(step)
      .tokens.registrar.plan({ ...way, main: soleOwner(keyOf(name)) }, contextOf([]));
    expectAsRecorded(await plan, chain.transactionIn(step));
  });

  test.each([
    ['rule: already expired', /has passed/],
    ['rule: op_count < 1', /no use at all/],
    ['rule: op_count > 1', /only from above/],
    ['rule: nine parts', /at most 8 limits/],
    ['flags repeated', /listed twice/],
    ['new main descriptor with a rule', /cannot have limits/],
    ['new main descriptor without the T flag', /must be able to move tokens/],
  ])('what the node rejected is refused before signing: %s', (step, reason) => {
    const descriptor = descriptorArgument.parse(argumentIn(step));
    expect(chain.transactionIn(step).confirmed).toBe(false);
    expect(() =>
      step.includes('main')
        ? checkMain(descriptor, ['A', 'T'])
        : checkDescriptor(descriptor, TERMS, { time: 6, height: 0 }),
    ).toThrow(reason);
  });

  test("the chain's limits, logins and deposits are read as it gave them", async () => {
    const { access, registrar } = chain.tokensAt('get_config').tokens;
    expect(await access.terms()).toMatchObject({ maxRules: 8, maxDescriptors: 10, flags: ['T', 'A', 'app'] });
    expect(await access.points(ALICE, 0)).toBeNull();
    const start = { time: 1000, height: 1 };
    expect([await access.loginRights(undefined, start), await access.loginRights('spend', start)]).toEqual([
      { flags: [], rules: [rule('block_time', 'lt', 86_401_000)] },
      { flags: ['T'], rules: [rule('block_time', 'lt', 3_601_000)] },
    ]);
    await expect(access.loginRights('nope', start)).rejects.toThrow(/no login configuration/);
    expect(await registrar.deposits.ways()).toMatchObject([
      { kind: 'deposit', choices: [{ least: 100n, price: 0n }], parties: null },
      { kind: 'fee', choices: [{ asset: { name: 'Test Token' }, least: 100n, price: 10n }] },
    ]);
  });

  // As the recorded attempts of such keys ended.
  test.each([
    [
      ['T'],
      false,
      { 'ft4.transfer': 'yes', 'ft4.add_auth_descriptor': 'no', 'ft4.delete_auth_descriptor': 'depends' },
    ],
    [['app'], false, { app_action: 'yes', 'ft4.transfer': 'no' }],
    [
      ['A', 'T'],
      false,
      { 'ft4.delete_auth_descriptor': 'yes', 'ft4.delete_all_auth_descriptors_except_main': 'no' },
    ],
    [['A', 'T'], true, { 'ft4.delete_all_auth_descriptors_except_main': 'yes', app_action: 'no' }],
  ])(
    'what a key with the flags %j can do (main: %s) follows from the handlers',
    async (flags, isMain, verdicts) => {
      const abilities = await abilitiesOn(chain.tokensAt('get_config').tokens, { flags, isMain });
      expect(Object.fromEntries(abilities.map(({ scope, verdict }) => [scope, verdict]))).toMatchObject(
        verdicts,
      );
    },
  );
});

test("a dapp's own handler outranks the library's, and its resolver is not guessed at", async () => {
  const { tokens } = recordedChain('ft4-1.1.0').tokensAt('get_config', {
    'ft4.get_all_auth_handlers': () => [
      { name: '__override__ft4.update_main_auth_descriptor', flags: ['A'], dynamic: 1 },
      { name: 'ft4.update_main_auth_descriptor', flags: [], dynamic: 1 },
    ],
  });
  expect(await abilitiesOn(tokens, { flags: [], isMain: false })).toMatchObject([{ verdict: 'depends' }]);
});

const among = (required, ...signers) => ({ ...spender('k1'), kind: 'multi', required, signers });

test.each([
  [
    'a start after its end',
    spender('k1', rule('block_time', 'gt', 200), rule('block_time', 'le', 200)),
    /contradict/,
  ],
  [
    'two exact blocks',
    spender('k1', rule('block_height', 'eq', 20), rule('block_height', 'eq', 21)),
    /contradict/,
  ],
  ['only the block that adds it', spender('k1', rule('block_height', 'le', 10)), /has passed/],
  [
    'an end behind a start ahead',
    spender('k1', rule('block_time', 'lt', 100), rule('block_height', 'gt', 50)),
    /has passed/,
  ],
  ['a number beyond 64 bits', spender('k1', rule('block_time', 'lt', 2n ** 63n)), /too large/],
  ['a threshold of a key and an address', among(2, keyOf('k1'), addressOf('evm1')), /never both together/],
  ['four of three', among(4, ...['k1', 'k2', 'k3'].map(keyOf)), /can never come from 3/],
  ['a signer twice', among(1, keyOf('k1'), keyOf('k1')), /listed twice/],
  ['33 bytes that are no key', among(1, '05'.repeat(33)), /not a public key/],
])('a descriptor with %s can never work, and is refused', (_, descriptor, reason) => {
  expect(() => checkDescriptor(descriptor, TERMS, { time: 100, height: 10 })).toThrow(reason);
});

test('the narrowest descriptors that can work are taken', () => {
  for (const descriptor of [
    spender('k1', rule('block_time', 'ge', 200), rule('block_time', 'le', 200)),
    spender('k1', rule('block_height', 'eq', 11), rule('op_count', 'lt', 2)),
    among(2, keyOf('k1'), addressOf('evm1'), addressOf('evm2')),
  ]) {
    expect(() => checkDescriptor(descriptor, TERMS, { time: 100, height: 10 })).not.toThrow();
  }
});

test('a point comes back after more than a whole period, and never beyond the maximum', () => {
  const available = (elapsed) =>
    pointsAt(elapsed, { points: 0, lastUpdate: 0 }, { max: 3, recoveryMs: 5000 }).available;
  expect([0, 5000, 5001, 9999, 10_000, 99_000].map(available)).toEqual([0, 0, 1, 1, 2, 3]);
});

async function abilitiesOn({ access }, descriptor) {
  return abilitiesUnder(await access.authHandlers(), descriptor, { rid: '', declares: () => false });
}
