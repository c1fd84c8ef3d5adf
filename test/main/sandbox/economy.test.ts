import { expect, test } from 'vitest';
import { openDirectory } from '../../../main/postchain/directory.ts';
import { signEvmMessage } from '../../../main/postchain/evm.ts';
import { merkleHash } from '../../../main/postchain/merkle.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { recordedKeys } from '../../support/recordings.ts';
import { chainOf, control, faucet, testSandbox } from '../../support/sandbox.ts';
import { admin, driver, op, person, TOKEN } from './actors.ts';

const ECONOMY = 5;
const MINUTE = 60_000;
const alice = person(3);
const address = fromHex(recordedKeys.evm1.evmAddress);
const evmUser = { id: merkleHash(address, 2), descriptor: [0, [['A', 'T'], address], null] };

async function economy() {
  const sandbox = await testSandbox({ now: () => 1_800_000_000_000 });
  const chain = await driver(sandbox, ECONOMY);
  const [{ pubkey: provider }] = await chain.query('get_active_node_providers');
  return {
    ...chain,
    sandbox,
    provider,
    height: async () => (await chain.client.lastBlock()).height,
    strategiesOf: ({ id }) => chain.query('ft4.get_pending_transfer_strategies', { recipient_id: id }),
    async openWithEvmKey(name, ...args) {
      const strategy = op(name, ...args, evmUser.descriptor, null);
      const text = await chain.query('ft4.get_register_account_message', {
        strategy_operation: [name, strategy.args],
        register_account_operation: ['ft4.register_account', []],
      });
      const consent = op(
        'ft4.evm_signatures',
        [address],
        [signEvmMessage(text, fromHex(recordedKeys.evm1.privKey))],
      );
      await chain.send([], consent, strategy, op('ft4.register_account'));
    },
    async openAndStake() {
      await faucet(sandbox, alice.id, ECONOMY);
      await chain.register(alice, 'ft4.ras_transfer_fee', chain.token);
      await chain.as(alice, 'staking_deposit_native', 900_000_000, provider);
    },
  };
}

test('the directory names the economy chain, as a system chain', async () => {
  const sandbox = await testSandbox();
  const directory = await openDirectory({ nodeUrls: [sandbox.url] });
  const { rid } = chainOf(sandbox, ECONOMY);

  expect(await directory.economyChain()).toBe(rid);
  expect(await directory.chains()).toContainEqual({ rid, name: 'Economy', system: true, state: 'RUNNING' });
});

test('a deposit from the faucet opens an account only for the fee', async () => {
  const chain = await economy();
  await faucet(chain.sandbox, alice.id, ECONOMY);

  expect(await chain.strategiesOf(alice)).toEqual(['fee']);
  await expect(chain.register(alice, 'ft4.ras_transfer_open')).rejects.toThrow('Insufficient amount');
  await chain.register(alice, 'ft4.ras_transfer_fee', chain.token);
  expect(await chain.balance(alice)).toBe(990n * TOKEN);
});

test('a deposit through the bridge opens the account of an EVM address for free', async () => {
  const chain = await economy();
  const bridge = (from) =>
    control(chain.sandbox, `bridge/${chain.client.chainRid}`, { address: toHex(from) });
  await expect(bridge(alice.publicKey)).rejects.toThrow('Only an EVM address');
  await bridge(address);

  expect(await chain.strategiesOf(evmUser)).toEqual(['fee', 'open']);
  await chain.openWithEvmKey('ft4.ras_transfer_open');
  expect(await chain.balance(evmUser)).toBe(1000n * TOKEN);
});

test('an address with 10 tokens staked on Ethereum opens an account, which takes the stake over', async () => {
  const chain = await economy();
  const stake = (amount) => chain.send([admin], op('practice_evm_stake', address, 1, amount));
  await stake(9_999_999);
  await expect(chain.openWithEvmKey('ras_staking', address)).rejects.toThrow('Insufficient stake');
  await stake(1);
  await expect(chain.register(alice, 'ras_staking', address)).rejects.toThrow(
    'Missing signature for address',
  );

  await chain.openWithEvmKey('ras_staking', address);
  expect(await chain.query('staking_get_balance', { account_id: evmUser.id })).toBe(10_000_000);
});

test('with nobody sending anything, it pays a reward after a minute and a withdrawal after four', async () => {
  const chain = await economy();
  await chain.openAndStake();
  chain.sandbox.advanceClock(MINUTE + 1000);
  // A tenth of the provider's one token, and 3% a year of 900 tokens for 61 seconds.
  expect(await chain.balance(alice)).toBe(90n * TOKEN + 100_000n + 52n);

  await chain.as(alice, 'staking_request_withdrawal');
  chain.sandbox.advanceClock(4 * MINUTE - 1000);
  expect((await chain.balance(alice)) / TOKEN).toBe(90n);
  chain.sandbox.advanceClock(1000);
  expect((await chain.balance(alice)) / TOKEN).toBe(990n);
});

test('it builds no blocks while nothing waits, and a wait still starts at the present time', async () => {
  const chain = await economy();
  await faucet(chain.sandbox, alice.id, ECONOMY);
  await chain.register(alice, 'ft4.ras_transfer_fee', chain.token);
  await chain.as(alice, 'staking_deposit_native', 1, null);
  chain.sandbox.advanceClock(10 * MINUTE);
  const height = await chain.height();
  chain.sandbox.advanceClock(50 * MINUTE);
  expect(await chain.height()).toBe(height);

  await chain.as(alice, 'staking_request_withdrawal');
  expect(await chain.query('staking_get_withdrawal_time', { account_id: alice.id })).toBe(
    1_800_000_000_000 + 64 * MINUTE,
  );
});

test('an account that demands memos is paid nothing until it stops', async () => {
  const chain = await economy();
  await chain.openAndStake();
  chain.sandbox.advanceClock(20_000);
  await chain.as(alice, 'staking_request_withdrawal');
  await chain.as(alice, 'enable_transfer_memo');
  await chain.send([], op('practice_skip_waits'));
  expect(await chain.balance(alice)).toBe(90n * TOKEN);

  await chain.as(alice, 'disable_transfer_memo');
  expect((await chain.balance(alice)) / TOKEN).toBe(990n);
});
