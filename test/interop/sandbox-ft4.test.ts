import { createRequire } from 'node:module';
import { describe, expect, test, vi } from 'vitest';
import { IN_A_BLOCK } from '../support/receipts.ts';
import { faucet, recordedDapp, testSandbox } from '../support/sandbox.ts';

// As CommonJS, so that both share Node's Buffer and one copy of postchain-client.
const require = createRequire(import.meta.url);
const ft4 = require('@chromia/ft4');
const { createClient, encryption, gtv, newSignatureProvider } = require('postchain-client');

// The official client logs each thing that it misses here, as it did on the recorded node: features, a directory.
for (const level of ['log', 'warn']) vi.spyOn(console, level).mockImplementation(() => {});

const keyPair = (seed) => encryption.makeKeyPair(Buffer.alloc(32, seed));
const mainFor = (keyStore) => ft4.createSingleSigAuthDescriptorRegistration(['A', 'T'], keyStore.id);
const amount = (value) => ft4.createAmount(value, 6);

async function connect(options = {}, iid = 1) {
  const sandbox = await testSandbox(options);
  const client = await createClient({ nodeUrlPool: sandbox.url, blockchainIid: iid });
  const connection = ft4.createConnection(client);
  const register = async (keyStore, strategy = ft4.registrationStrategy.open(mainFor(keyStore))) =>
    (await ft4.registerAccount(client, keyStore, strategy)).session;
  const token = async () => (await connection.getAllAssets()).data[0];
  return { sandbox, client, connection, register, token };
}

describe.each([
  ['a Chromia key', ft4.createInMemoryFtKeyStore],
  ['an EVM key', ft4.createInMemoryEvmKeyStore],
])('@chromia/ft4 with %s', (_, keyStoreOf) => {
  test('registers, transfers, burns and reads its history', async () => {
    const { sandbox, connection, register, token } = await connect();
    const { account } = await register(keyStoreOf(keyPair(3)));
    const bob = (await register(keyStoreOf(keyPair(4)))).account;
    const { id } = await token();
    await faucet(sandbox, account.id);

    const { receipt } = await account.transfer(bob.id, id, amount('12.5'));
    await account.burn(id, amount(1));

    expect((await account.getBalanceByAssetId(id)).amount.value).toBe(986_500_000n);
    expect((await bob.getBalances()).data.map((balance) => balance.amount.value)).toEqual([12_500_000n]);
    const first = await account.getTransferHistory(2);
    const second = await account.getTransferHistory(2, null, first.nextCursor);
    expect([...first.data, ...second.data].map((entry) => [entry.operationName, entry.delta.value])).toEqual([
      ['ft4.burn', 1_000_000n],
      ['ft4.transfer', 12_500_000n],
      ['ft4.admin.mint', 1_000_000_000n],
    ]);
    expect(second.nextCursor).toBeNull();
    const details = await connection.getTransferDetails(receipt.transactionRid, 1);
    expect(details.map(({ accountId }) => accountId)).toEqual([account.id, bob.id]);
  });

  test('logs in, acts with the login key alone, and logs out', async () => {
    const { client, register } = await connect({ chains: [recordedDapp()] });
    const keyStore = keyStoreOf(keyPair(3));
    const { account } = await register(keyStore);
    const config = { flags: ['app'], rules: ft4.ttlLoginRule(ft4.minutes(30)) };

    const { session, logout } = await ft4
      .createKeyStoreInteractor(client, keyStore)
      .login({ accountId: account.id, config });
    const { receipt } = await session.call(ft4.op('app_action', 'hello', 1, Buffer.of(1)));

    expect(receipt.status).toMatch(IN_A_BLOCK);
    const flags = async () => (await account.getAuthDescriptors()).map(({ args }) => args.flags);
    expect(await flags()).toEqual([['A', 'T'], ['app']]);
    await logout();
    expect(await flags()).toEqual([['A', 'T']]);
  });
});

test("@chromia/ft4's admin functions work with the sandbox's admin key", async () => {
  const { sandbox, client, connection } = await connect();
  const admin = newSignatureProvider(1, { privKey: sandbox.adminPrivateKey });
  const keyStore = ft4.createInMemoryFtKeyStore(keyPair(3));

  await ft4.registerAsset(client, admin, 'Gem', 'GEM', 6, '');
  await ft4.registerAccountAdmin(client, admin, mainFor(keyStore));
  const [account] = await ft4.createKeyStoreInteractor(client, keyStore).getAccounts();
  const [gem] = (await connection.getAssetsBySymbol('GEM')).data;
  await ft4.mint(client, admin, account.id, gem.id, amount(7));

  expect((await account.getBalanceByAssetId(gem.id)).amount.value).toBe(7_000_000n);
});

test('@chromia/ft4 registers by subscription on the second chain, and reads the filtered lists', async () => {
  const { sandbox, connection, register, token } = await connect({}, 2);
  const payer = (await register(ft4.createInMemoryFtKeyStore(keyPair(3)))).account;
  const keyStore = ft4.createInMemoryFtKeyStore(keyPair(4));
  const id = gtv.gtvHash(keyStore.id, 2);
  const asset = await token();
  await faucet(sandbox, payer.id, 2);
  await payer.transfer(id, asset.id, amount(10));

  const { account } = await register(
    keyStore,
    ft4.registrationStrategy.transferSubscription(asset, mainFor(keyStore)),
  );

  expect((await account.getBalanceByAssetId(asset.id)).amount.value).toBe(8_000_000n);
  const mine = { accountIds: [id] };
  expect((await connection.getSubscriptionsFiltered(mine)).data).toMatchObject([
    { periodMillis: 30 * 86_400_000 },
  ]);
  expect((await connection.getBalancesFiltered(mine)).data).toMatchObject([{ asset: { symbol: 'PLAY' } }]);
  expect((await connection.getMainAuthDescriptorsFiltered({ account_ids: [id] })).data).toHaveLength(1);
  expect((await connection.getAccountCreationTransfersFiltered({ recipientId: id })).data).toMatchObject([
    { state: 'done', amount: 10_000_000n },
  ]);
});
