import { describe, expect, test } from 'vitest';
import { evmAddressOf, signEvmMessage } from '../../../main/postchain/evm.ts';
import { merkleHash } from '../../../main/postchain/merkle.ts';
import { Module } from '../../../main/sandbox/dapp/module.ts';
import { authHandlers } from '../../../main/sandbox/ft4/handlers.ts';
import { toHex } from '../../../shared/bytes.ts';
import { testSandbox } from '../../support/sandbox.ts';
import { driver, EVERY_PAGE, op, person, TOKEN, workshopWith } from './actors.ts';

async function setUp(moduleArgs = {}, modules = []) {
  const sandbox = await testSandbox({ now: () => 0, chains: [workshopWith(moduleArgs, modules)] });
  const chain = await driver(sandbox, 2);
  const [alice, bob] = [await chain.funded(3), await chain.funded(4)];
  const add = async (seed, terms) => {
    const key = person(seed, { ...terms, on: alice });
    await chain.send([alice, key], alice.auth, op('ft4.add_auth_descriptor', key.descriptor));
    return key;
  };
  const listed = async () =>
    (await chain.query('ft4.get_account_auth_descriptors', { id: alice.id })).map(({ id }) => id);
  return { sandbox, chain, alice, bob, add, listed };
}

describe('rules', () => {
  // Whether the key is usable just before the value, at it, and just after it.
  const operators = [
    ['lt', [1, 0, 0]],
    ['le', [1, 1, 0]],
    ['eq', [0, 1, 0]],
    ['ge', [0, 1, 1]],
    ['gt', [0, 0, 1]],
  ];

  test.each(operators)('%s on time and on height holds as %j around its value', async (operator, usable) => {
    const { sandbox, chain, alice, add } = await setUp();
    const byTime = await add(5, { rules: [operator, 'block_time', 1000] });
    const byHeight = await add(6, { rules: [operator, 'block_height', 11] });
    const isValid = ({ descriptorId }) =>
      chain.query('ft4.is_auth_descriptor_valid', { account_id: alice.id, auth_descriptor_id: descriptorId });
    sandbox.buildBlocks(2, 8 - (await chain.client.lastBlock()).height);

    // Blocks 9, 10 and 11 are built here, and rules see the height of the block that comes next.
    for (const [step, expected] of usable.entries()) {
      chain.goTo(999 + step);
      expect([await isValid(byTime), await isValid(byHeight)]).toEqual([expected, expected]);
    }
  });

  test('clean-up takes the expired keys, and leaves those that are still to start', async () => {
    const { chain, alice, bob, add, listed } = await setUp();
    const between = (from, until) => ({
      rules: ['and', ['ge', 'block_time', from], ['lt', 'block_time', until]],
    });
    await add(5, between(100, 200));
    await add(6, { rules: ['eq', 'block_time', 499] });
    const kept = [await add(7, between(400, 600)), await add(8, { rules: ['eq', 'block_time', 501] })];

    chain.goTo(500);
    await chain.pay(alice, bob, TOKEN);

    expect(await listed()).toEqual([alice, ...kept].map((key) => key.descriptorId));
  });

  test('the module arguments set the limits on rules and keys, and the mandatory flags', async () => {
    const { chain, add } = await setUp({
      'lib.ft4.core.accounts': {
        rate_limit: { active: 0 },
        auth_descriptor: { max_rules: 1, max_number_per_account: 2 },
        auth_flags: { mandatory: 'A' },
      },
    });
    const uses = ['le', 'op_count', 3];
    await expect(add(5, { rules: ['and', uses, uses] })).rejects.toThrow('Too many rules');
    await add(5, { rules: ['and', uses] });
    await expect(add(6)).rejects.toThrow('Max <2> auth descriptor count reached');
    await chain.register(person(7, { flags: ['A'] }));
    await expect(chain.register(person(8, { flags: ['T'] }))).rejects.toThrow('mandatory flags <[A]>');
  });
});

describe('auth handlers', () => {
  test("the most exact scope counts, and a dapp's handler overrides the library's", async () => {
    const dapp = new Module('dapp');
    authHandlers.extend(dapp, { scope: 'ft4.burn', flags: ['burn'] });
    authHandlers.extend(dapp, { scope: 'ft4', flags: ['prefix'] });
    authHandlers.extend(dapp, { scope: 'app', flags: ['any'] });
    const { chain, alice } = await setUp({}, [dapp]);
    const names = ['ft4.burn', 'ft4.transfer', 'ft4.other', 'workshop.rename', 'workshop.stake', 'other'];
    const flags = await Promise.all(names.map((op_name) => chain.query('ft4.get_auth_flags', { op_name })));

    expect(flags.flat()).toEqual(['burn', 'T', 'prefix', 'profile', 'T', 'any']);
    await expect(chain.as(alice, 'ft4.burn', chain.token, 1n)).rejects.toThrow('required flags [burn]');
  });

  test("a dynamic handler prefers the key's own descriptor, then one with A", async () => {
    const { chain, alice, add } = await setUp();
    const [login, other] = [await add(5, { flags: [] }), await add(6, { flags: ['T'] })];
    const choose = (...keys) =>
      chain.query('ft4.get_first_allowed_auth_descriptor_by_signers', {
        op_name: 'ft4.delete_auth_descriptor',
        args: [login.descriptorId],
        account_id: alice.id,
        signers: keys.map(({ publicKey }) => publicKey),
      });
    expect(await choose(alice, other, login)).toEqual(login.descriptorId);
    expect(await choose(alice, other)).toEqual(alice.descriptorId);
    expect(await choose(other)).toBeNull();
  });
});

test('a rotation to an EVM address needs its consent, keeps the other keys and shuts out the old one', async () => {
  const { chain, alice, bob, add, listed } = await setUp();
  const login = await add(5, { flags: [] });
  const { privateKey } = person(6);
  const main = [0, [['A', 'T'], evmAddressOf(privateKey)], null];
  const rotate = op('ft4.update_main_auth_descriptor', main);
  const nonce = merkleHash([Buffer.from(chain.client.chainRid, 'hex'), rotate.name, rotate.args, 0], 2);
  const message = (
    await chain.query('ft4.get_auth_message_template', { op_name: rotate.name, op_args: rotate.args })
  )
    .replace('{blockchain_rid}', chain.client.chainRid)
    .replace('{account_id}', toHex(alice.id))
    .replace('{nonce}', toHex(nonce));
  const consent = op('ft4.evm_signatures', [evmAddressOf(privateKey)], [signEvmMessage(message, privateKey)]);

  await expect(chain.send([alice], alice.auth, rotate)).rejects.toThrow('Missing signature for address');
  await chain.send([alice], consent, alice.auth, rotate);

  expect(await listed()).toEqual([login.descriptorId, merkleHash(main, 2)]);
  await expect(chain.pay(alice, bob, TOKEN)).rejects.toThrow('not found for account');
});

test('rate-limit points come back one a period, up to the maximum', async () => {
  const rate_limit = { max_points: 3, recovery_time: 1000, points_at_account_creation: 0 };
  const { chain, alice, bob } = await setUp({ 'lib.ft4.core.accounts': { rate_limit } });
  const state = () => chain.query('ft4.get_account_rate_limit_last_update', { account_id: alice.id });
  const { last_update: start } = await state();

  chain.goTo(start + 1000);
  await expect(chain.pay(alice, bob, TOKEN)).rejects.toThrow('rate limiter points');
  chain.goTo(start + 2500);
  await chain.pay(alice, bob, TOKEN);
  expect(await state()).toEqual({ points: 1, last_update: start + 2000 });
  chain.goTo(start + 9500);
  await chain.pay(alice, bob, TOKEN);
  expect(await state()).toEqual({ points: 2, last_update: start + 9500 });
});

test('the filtered lists narrow by each field that is given', async () => {
  const { chain, alice, bob, add } = await setUp();
  const login = await add(5, { flags: [] });
  const rows = async (what, parameter, filter) =>
    (await chain.query(`ft4.get_${what}_filtered`, { [`${parameter}_filter`]: filter, ...EVERY_PAGE })).data;

  expect(await rows('accounts', 'account', [[bob.id, login.publicKey], 'FT4_USER'])).toEqual([
    { id: bob.id, type: 'FT4_USER' },
  ]);
  expect(await rows('account_auth_descriptors', 'account_auth_descriptor', [null, alice.id])).toMatchObject([
    { id: alice.descriptorId, ctr: 1, account_type: 'FT4_USER' },
    { id: login.descriptorId, ctr: 0 },
  ]);
  expect(
    await rows('main_auth_descriptors', 'main_account_auth_descriptor', [[alice.id], null]),
  ).toMatchObject([{ id: alice.descriptorId }]);
  expect(
    await rows('auth_descriptor_signers', 'auth_descriptor_signer', [null, login.descriptorId]),
  ).toMatchObject([
    { id: login.publicKey, account_id: alice.id, account_auth_descriptor_id: login.descriptorId },
  ]);
  expect(await rows('rl_states', 'rl_state', [[alice.id]])).toMatchObject([
    { points: 99, recovery_time: 1000 },
  ]);
  expect(await rows('rl_states', 'rl_state', [[login.publicKey]])).toEqual([]);
  expect(await rows('rl_states', 'rl_state', null)).toHaveLength(3);
});
