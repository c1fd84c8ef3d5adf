import { beforeEach, describe, expect, test } from 'vitest';
import { Module } from '../../main/sandbox/dapp/module.ts';
import { gtv, list, text } from '../../main/sandbox/dapp/types.ts';
import { startSandbox } from '../../main/sandbox/sandbox.ts';
import { ft3Lib } from '../support/ft3.ts';
import { faucet, recordedDapp } from '../support/sandbox.ts';

const ft3 = ft3Lib();
// Mocks are restored before each test, the one that silences it too.
beforeEach(() => void ft3Lib());
const { Asset, AssetBalance, FlagsType, nop, op, Rules } = ft3;

const HOUR = 3_600_000;
const BOTH = [FlagsType.Account, FlagsType.Transfer];

function userOf(seed, rules, flags = BOTH) {
  const keyPair = new ft3.KeyPair(Buffer.alloc(32, seed).toString('hex'));
  return new ft3.User(keyPair, new ft3.SingleSignatureAuthDescriptor(keyPair.pubKey, flags, rules));
}

const game = new Module('game');
const players = game.entity('player', { first_name: text, last_name: text });
const Player = game.struct('player', { first_name: text, last_name: text });
game.operation('as_struct', { player: Player }, ({ db }, { player }) => db.create(players, player));
game.operation('as_list', { player: list(gtv) }, ({ db }, { player: [first_name, last_name] }) =>
  db.create(players, { first_name, last_name }),
);
game.query('players', {}, list(text), ({ db }) =>
  db.all(players).map(({ first_name, last_name }) => `${first_name} ${last_name}`),
);

/** The recorded dapp with a small game beside it. Alice holds 100 GOLD. */
async function connect({ onTestFinished }) {
  const chain = recordedDapp('ft3');
  const sandbox = await startSandbox({ chains: [{ ...chain, modules: [...chain.modules, game] }] });
  onTestFinished(() => sandbox.close());
  const blockchain = await new ft3.Postchain(sandbox.url).blockchain(Buffer.from(chain.rid, 'hex'));
  const [user, other] = [userOf(3), userOf(4)];
  const [alice, bob, gold] = await Promise.all([
    blockchain.registerAccount(user.authDescriptor, user),
    blockchain.registerAccount(other.authDescriptor, other),
    Asset.register('GOLD', blockchain.id, blockchain),
  ]);
  await AssetBalance.giveBalance(alice.id, gold.id, 100, blockchain);

  /** Gives the user a descriptor of Alice's account, and returns that user's way to pay Bob. */
  async function admit(guest) {
    await alice.tx.addAuthDescriptor(guest.authDescriptor).sign(guest.keyPair).post();
    const account = await blockchain.newSession(guest).getAccountById(alice.id);
    return () => account.transfer(bob.id, gold.id, 1);
  }
  const bobsGold = async () =>
    (await AssetBalance.getByAccountAndAssetId(bob.id, gold.id, blockchain)).amount;
  const pass = (milliseconds) => {
    sandbox.advanceClock(milliseconds);
    sandbox.buildBlocks(chain.iid);
  };
  return { blockchain, user, alice, bob, gold, admit, bobsGold, pass };
}

const ids = (accounts) => accounts.map(({ id }) => id);

// The library waits half a second for each transaction, so these run side by side.
describe.concurrent('ft3-lib', () => {
  test("reads the chain's info from its module arguments", async (context) => {
    const { info } = (await connect(context)).blockchain;
    expect(info).toMatchObject({
      name: 'FT3 test chain',
      website: 'https://example.org',
      description: 'Test',
    });
    expect(info.rateLimitInfo).toMatchObject({ isActive: false, maxPoints: 3, recoveryTime: 5000 });
  });

  test('finds an account by its id, by a descriptor and by a participant', async (context) => {
    const { blockchain, user, alice, gold, admit } = await connect(context);
    const session = blockchain.newSession(user);
    const guest = userOf(5);
    await admit(guest);

    const found = await session.getAccountById(alice.id);
    expect(found.assets).toMatchObject([{ amount: 100, asset: { name: 'GOLD', id: gold.id } }]);
    expect(ids(found.authDescriptor)).toEqual([user.authDescriptor.id, guest.authDescriptor.id]);
    expect(await session.getAccountById(Buffer.alloc(32))).toBeNull();
    for (const accounts of await Promise.all([
      blockchain.getAccountsByAuthDescriptorId(user.authDescriptor.id, user),
      session.getAccountsByAuthDescriptorId(guest.authDescriptor.id),
      session.getAccountsByParticipantId(guest.keyPair.pubKey),
    ])) {
      expect(ids(accounts)).toEqual([alice.id]);
    }
  });

  test('adds a descriptor by the method and by the operation, and deletes it', async (context) => {
    const { blockchain, user, alice } = await connect(context);
    // The chain wants each new key's signature, and both ways sign with the user's key alone.
    const [spending, managing] = BOTH.map((flag) => userOf(3, null, [flag]).authDescriptor);
    await alice.addAuthDescriptor(spending);
    await blockchain.call(op('ft3.add_auth_descriptor', alice.id, user.authDescriptor.id, managing), user);
    await alice.deleteAuthDescriptor(spending);
    expect(ids(alice.authDescriptor)).toEqual([alice.id, managing.id]);

    await alice.deleteAllAuthDescriptorsExclude(user.authDescriptor);
    await alice.sync();
    expect(ids(alice.authDescriptor)).toEqual([alice.id]);
  });

  test('a descriptor for at most two operations makes two', async (context) => {
    const { admit, bobsGold } = await connect(context);
    const pay = await admit(userOf(5, Rules.operationCount.lessOrEqual(2)));
    await pay();
    await pay();
    await expect(pay()).rejects.toThrow('rejected');
    expect(await bobsGold()).toBe(2);
  });

  test('a descriptor that starts in 12 hours and lasts for 24 works only then', async (context) => {
    const { admit, bobsGold, pass } = await connect(context);
    const rules = Rules.blockTime.greaterThan(Date.now() + 12 * HOUR);
    const pay = await admit(userOf(5, rules.and.blockTime.lessOrEqual(Date.now() + 36 * HOUR)));
    await expect(pay()).rejects.toThrow('rejected');
    pass(13 * HOUR);
    await pay();
    pass(24 * HOUR);
    await expect(pay()).rejects.toThrow('rejected');
    expect(await bobsGold()).toBe(1);
  });

  test("a descriptor that is not active yet is dropped at the account's next operation", async (context) => {
    const { alice, bob, gold, admit } = await connect(context);
    await admit(userOf(5, Rules.blockTime.greaterThan(Date.now() + 12 * HOUR)));
    await alice.transfer(bob.id, gold.id, 1);
    await alice.sync();
    expect(ids(alice.authDescriptor)).toEqual([alice.id]);
  });

  // Blocks 1 to 4 set the chain up and block 5 adds the descriptor, so it is tried in block 6.
  test.for([
    ['equal', 0, false],
    ['equal', 6, true],
    ['lessThan', 6, false],
    ['lessOrEqual', 6, true],
    ['greaterThan', 6, false],
    ['greaterOrEqual', 6, true],
  ])(
    'a descriptor for block heights %s %i works in block 6: %s',
    async ([operator, height, works], context) => {
      const pay = await (await connect(context)).admit(userOf(5, Rules.blockHeight[operator](height)));
      await (works ? expect(pay()).resolves.toBeUndefined() : expect(pay()).rejects.toThrow('rejected'));
    },
  );

  test('finds assets and balances', async (context) => {
    const { blockchain, alice, gold } = await connect(context);
    const foreign = await Asset.register('GOLD', Buffer.alloc(32, 9), blockchain);
    const silver = await Asset.register('SILVER', blockchain.id, blockchain);

    expect(ids(await blockchain.getAssetsByName('GOLD'))).toEqual([gold.id, foreign.id]);
    expect(await blockchain.getAssetById(silver.id)).toMatchObject({
      name: 'SILVER',
      chainId: blockchain.id,
    });
    expect(ids(await blockchain.getAllAssets())).toEqual([gold.id, foreign.id, silver.id]);
    expect(await AssetBalance.getByAccountId(alice.id, blockchain)).toMatchObject([{ amount: 100 }]);
    expect(await AssetBalance.getByAccountAndAssetId(alice.id, silver.id, blockchain)).toBeNull();
  });

  test('transfers, and reads both sides in the history', async (context) => {
    const { alice, bob, gold } = await connect(context);
    await alice.transfer(bob.id, gold.id, 12);

    const entry = { delta: 12, asset: 'GOLD', entryIndex: 0, blockHeight: 5 };
    expect(await alice.getPaymentHistory()).toMatchObject([{ ...entry, isInput: true }]);
    expect(await bob.getPaymentHistory()).toMatchObject([{ ...entry, isInput: false }]);
    expect(alice.assets[0].amount).toBe(88);
  });

  test('sends the same transfer a second time only with a nop', async (context) => {
    const { blockchain, user, alice, bob, gold, bobsGold } = await connect(context);
    const inputs = [[alice.id, gold.id, user.authDescriptor.id, 5, []]];
    const transfer = op('ft3.transfer', inputs, [[bob.id, gold.id, 5, []]]);

    await blockchain.call(transfer, user);
    await expect(blockchain.call(transfer, user)).rejects.toThrow('409');
    await blockchain.transactionBuilder().add(transfer).add(nop()).buildAndSign(user).post();
    expect(await bobsGold()).toBe(10);
  });

  test('posts several operations, with several signers, raw, and with objects of its own', async (context) => {
    const { blockchain, user } = await connect(context);
    const named = (first, last) => ({ toGTV: () => [first, last] });
    const build = (first) =>
      blockchain
        .transactionBuilder()
        .add(op('as_struct', named(first, 'Doe')))
        .add(op('as_list', named(first, 'Roe')));
    const keys = [userOf(5).keyPair, userOf(6).keyPair];

    await build('John').buildAndSign(user).post();
    await build('Jane')
      .build(keys.map(({ pubKey }) => pubKey))
      .sign(keys[0])
      .sign(keys[1])
      .post();
    await blockchain.postRaw(build('Jo').buildAndSign(user).raw());
    expect((await blockchain.query('players', {})).join()).toBe(
      'John Doe,John Roe,Jane Doe,Jane Roe,Jo Doe,Jo Roe',
    );
  });

  test("draws from the practice chain's faucet, and pays its shop", async ({ onTestFinished }) => {
    const sandbox = await startSandbox();
    onTestFinished(() => sandbox.close());
    const { chains } = await (await fetch(`${sandbox.url}/sandbox`)).json();
    const { iid, shop } = chains.find(({ library }) => library === 'ft3');
    const blockchain = await new ft3.Postchain(sandbox.url).blockchain(iid);
    const user = userOf(3);
    const account = await blockchain.registerAccount(user.authDescriptor, user);
    const [play] = await blockchain.getAssetsByName('PLAY');

    await faucet(sandbox, account.id, iid);
    await account.transfer(Buffer.from(shop, 'hex'), play.id, 25);
    expect(account.assets[0].amount).toBe(975);
    expect((await account.getPaymentHistory()).map(({ delta }) => delta)).toEqual([1000, 25]);
  });
});
