import { describe, expect, test } from 'vitest';
import { evmAddressOf, signEvmMessage } from '../../../main/postchain/evm.ts';
import { merkleHash } from '../../../main/postchain/merkle.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { testSandbox } from '../../support/sandbox.ts';
import { admin, DAY, driver, EVERY_PAGE, op, person, TOKEN, workshopWith } from './actors.ts';

const RULES = 'lib.ft4.core.accounts.strategies.transfer';

/** The second chain, on a clock that stands still, with Alice's 1,000 tokens and a newcomer who has no account. */
async function setUp(moduleArgs = {}) {
  const sandbox = await testSandbox({ now: () => 0, chains: [workshopWith(moduleArgs)] });
  const chain = await driver(sandbox, 2);
  return { chain, alice: await chain.funded(3), newcomer: person(4) };
}

describe('deposits', () => {
  test('a fee registration collects every deposit, less the fee of 5', async () => {
    const { chain, alice, newcomer } = await setUp();
    await chain.pay(alice, newcomer, 10n * TOKEN);
    await chain.pay(alice, newcomer, 20n * TOKEN);
    const pending = (amount) =>
      chain.query('ft4.has_pending_create_account_transfer_for_strategy', {
        strategy_name: 'fee',
        sender_blockchain_rid: fromHex(chain.client.chainRid),
        sender_id: alice.id,
        recipient_id: newcomer.id,
        asset_id: chain.token,
        amount,
      });
    expect([await pending(20n * TOKEN), await pending(30n * TOKEN)]).toEqual([1, 0]);

    await expect(chain.register(newcomer, 'ft4.ras_transfer_fee', alice.id)).rejects.toThrow(
      'not allowed to pay',
    );
    await chain.register(newcomer, 'ft4.ras_transfer_fee', chain.token);

    expect(await chain.balance(newcomer)).toBe(25n * TOKEN);
    expect(await pending(20n * TOKEN)).toBe(0);
  });

  test("open registration pays out what waits, and the admin's does not", async () => {
    const { chain, alice, newcomer } = await setUp();
    const other = person(5);
    for (const recipient of [newcomer, other]) await chain.pay(alice, recipient, 10n * TOKEN);
    await chain.register(newcomer);
    await chain.send([admin], op('ft4.admin.register_account', other.descriptor));
    expect([await chain.balance(newcomer), await chain.balance(other)]).toEqual([10n * TOKEN, 0n]);
  });

  test('only the sender can recall one, once, and only after more than its day', async () => {
    const { chain, alice, newcomer } = await setUp();
    const stranger = await chain.funded(5);
    const sentAt = await chain.time();
    const rid = await chain.pay(alice, newcomer, 10n * TOKEN);
    const recall = (who) => chain.as(who, 'ft4.recall_unclaimed_transfer', rid, 1);
    const strategies = (state) =>
      chain.query('ft4.get_pending_transfer_strategies', {
        recipient_id: newcomer.id,
        filter: { state: [state] },
      });

    chain.goTo(sentAt + DAY);
    await expect(recall(alice)).rejects.toThrow('not timed out');
    expect([await strategies('valid'), await strategies('expired')]).toEqual([
      ['fee', 'open', 'subscription'],
      [],
    ]);

    chain.goTo(sentAt + DAY + 1);
    expect(await strategies('valid')).toEqual([]);
    await expect(recall(stranger)).rejects.toThrow('No pending transfer');
    const recalled = await recall(alice);
    await expect(recall(alice)).rejects.toThrow('No pending transfer');

    expect(await chain.balance(alice)).toBe(1000n * TOKEN);
    await expect(chain.register(newcomer, 'ft4.ras_transfer_open')).rejects.toThrow('No pending transfer to');
    const { data } = await chain.query('ft4.get_account_creation_transfers_filtered', {
      account_creation_transfer_filter: [null, rid, 1, null],
      ...EVERY_PAGE,
    });
    expect(data).toMatchObject([{ state: 'recalled', final_tx_rid: recalled, asset_symbol: 'PLAY' }]);
  });

  test('rules choose by sender, recipient and amount, and a deposit qualifies only for their strategies', async () => {
    const rule = (strategy, min_amount, changes) => ({
      sender_blockchain: '$',
      sender: '*',
      recipient: '*',
      asset: [{ name: 'Practice Token', min_amount }],
      timeout_days: 1,
      strategy,
      ...changes,
    });
    const rules = [
      rule('fee', 10n * TOKEN),
      rule('open', 7n * TOKEN, { sender: [person(5).id] }),
      rule('open', 0n, { sender: 'X', recipient: 'X', asset: '*' }),
    ];
    const { chain, alice, newcomer } = await setUp({ [RULES]: { rules } });
    const allowed = (sender, chainRid = chain.client.chainRid) =>
      chain.query('ft4.get_allowed_assets', {
        sender_blockchain_rid: chainRid,
        sender_id: sender.id,
        recipient_id: newcomer.id,
      });

    expect(await allowed(alice)).toEqual([{ asset_id: chain.token, min_amount: 10n * TOKEN }]);
    expect(await allowed(person(5))).toEqual([{ asset_id: chain.token, min_amount: 7n * TOKEN }]);
    expect(await allowed(newcomer)).toBeNull();
    expect(await allowed(alice, 'CC'.repeat(32))).toEqual([]);

    await expect(chain.pay(alice, newcomer, 10n * TOKEN - 1n)).rejects.toThrow('no rule was found');
    await chain.pay(alice, newcomer, 10n * TOKEN);
    await expect(chain.register(newcomer, 'ft4.ras_transfer_open')).rejects.toThrow('Insufficient amount');
  });
});

describe('subscriptions', () => {
  async function subscribed() {
    const { chain, alice, newcomer } = await setUp();
    await chain.pay(alice, newcomer, 10n * TOKEN);
    const paidAt = await chain.time();
    await chain.register(newcomer, 'ft4.ras_transfer_subscription', chain.token);
    const details = () => chain.query('ft4.get_subscription_details', { account_id: newcomer.id });
    return { chain, alice, newcomer, paidAt, details };
  }

  test('after its 30 days an account can only renew and use the free operations', async () => {
    const { chain, alice, newcomer, paidAt, details } = await subscribed();
    chain.goTo(paidAt + 30 * DAY);
    await chain.pay(newcomer, alice, TOKEN);

    await expect(chain.pay(newcomer, alice, TOKEN)).rejects.toThrow('Subscription has expired');
    await chain.as(newcomer, 'ft4.delete_auth_descriptors_for_signer', alice.publicKey);
    await chain.as(newcomer, 'ft4.renew_subscription', null);
    await chain.pay(newcomer, alice, TOKEN);

    expect(await details()).toMatchObject({ asset_id: chain.token, period_millis: 30 * DAY });
    expect(await chain.balance(newcomer)).toBe((10n - 2n - 1n - 2n - 1n) * TOKEN);
  });

  test('an early renewal adds a period to what is left', async () => {
    const { chain, alice, newcomer, paidAt, details } = await subscribed();
    chain.goTo(paidAt + 10 * DAY);
    await chain.as(newcomer, 'ft4.renew_subscription', chain.token);
    expect(await details()).toMatchObject({ last_payment: paidAt + 10 * DAY, period_millis: 50 * DAY });
    await expect(chain.as(alice, 'ft4.renew_subscription', null)).rejects.toThrow('No subscription');
  });
});

describe("an app's own registration", () => {
  // The hash of "voucher_1", as Chromia's guide to registration prints it.
  const VOUCHER = fromHex('E1E72D0C6C975815BD3259D81E67253D98CF90D888B4C7CB393C8CFB9043BAF3');

  test('a voucher that the admin added opens one account, for a key that signs', async () => {
    const { chain, alice, newcomer } = await setUp();
    const redeem = (signer, owner) =>
      chain.send([signer], op('register_account', owner.descriptor, 'voucher_1'));

    await expect(redeem(newcomer, newcomer)).rejects.toThrow('does not exist');
    await expect(chain.send([alice], op('add_voucher', VOUCHER))).rejects.toThrow('ADMIN REQUIRED');
    await chain.send([admin], op('add_voucher', VOUCHER));
    await expect(redeem(alice, newcomer)).rejects.toThrow('needs to be signed by');
    await redeem(newcomer, newcomer);
    await expect(redeem(person(5), person(5))).rejects.toThrow('already used');

    expect((await chain.query('get_all_accounts')).slice(1)).toEqual([alice.id, newcomer.id]);
  });

  test('an EVM address registers with a name, and its signature covers that name', async () => {
    const { chain, newcomer } = await setUp();
    const address = evmAddressOf(newcomer.privateKey);
    const strategy = op('ft4.ras_open', [0, [['A', 'T'], address], null], null);
    const message = await chain.query('ft4.get_register_account_message', {
      strategy_operation: strategy,
      register_account_operation: op('workshop.register', 'Ada'),
    });
    const consent = op('ft4.evm_signatures', [address], [signEvmMessage(message, newcomer.privateKey)]);
    const register = (name) => chain.send([], consent, strategy, op('workshop.register', name));

    await expect(register('Eve')).rejects.toThrow('Invalid signature');
    await register('Ada');

    const account_id = await chain.query('ft4.get_account_id_for_strategy', { strategy_operation: strategy });
    expect(account_id).toEqual(merkleHash(address, 2));
    expect(await chain.query('workshop.get_name', { account_id })).toBe('Ada');
  });
});
