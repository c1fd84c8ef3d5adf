import { createRequire } from 'node:module';
import { verifyMessage } from 'ethers';
import { expect, test, vi } from 'vitest';
import { connect, errorCode } from '../../app/provider/index.ts';
import { bridgedWallet } from '../support/bridge.ts';
import { IN_A_BLOCK } from '../support/receipts.ts';

// As CommonJS, so that they share Node's Buffer and one copy of postchain-client.
const require = createRequire(import.meta.url);
const ft4 = require('@chromia/ft4');
const { createClient } = require('postchain-client');
const second = require('postchain-client-2');

// The official client logs each thing that it misses here.
for (const level of ['log', 'warn']) vi.spyOn(console, level).mockImplementation(() => {});

const buffer = (hex) => Buffer.from(hex, 'hex');
const failureOf = (work) => work.then(() => 'it succeeded', errorCode);

async function dappOf(wallet, account = wallet.from) {
  const notices = [];
  const options = {
    name: 'Dapp',
    chain: account.chainRid,
    url: wallet.url,
    onNotice: (each) => notices.push(each),
  };
  const [latchkey, pairing] = await Promise.all([connect(options), wallet.accept([account])]);
  expect(notices).toMatchObject([{ kind: 'pairing', code: pairing.code }, null]);
  const settings = {
    nodeUrlPool: wallet.nodeUrl,
    blockchainRid: account.chainRid,
    dappStatusPolling: { interval: 20, count: 500 },
  };
  const approved = async (work) => (await Promise.all([work, wallet.yes()]))[0];
  return { latchkey, settings, client: await createClient(settings), approved };
}

test.for(['chromia', 'evm'])(
  '@chromia/ft4 pays, is rejected, and logs in and out with a %s key',
  async (kind) => {
    const wallet = await bridgedWallet({ kind });
    const { latchkey, client, approved } = await dappOf(wallet);
    const [{ id: accountId }] = latchkey.accounts;
    const interactor = ft4.createKeyStoreInteractor(client, latchkey.keyStore());
    const session = await interactor.getSession(accountId);
    const transfer = (amount) => ft4.transfer(wallet.shop, wallet.asset.id, ft4.createAmount(amount, 6));

    const twice = session.call(transfer(1), transfer(2));
    // An EVM key signs each operation by itself.
    if (kind === 'evm') await wallet.yes();
    expect((await approved(twice)).receipt.status).toMatch(IN_A_BLOCK);
    expect((await Promise.all([failureOf(session.call(transfer(4))), wallet.no()]))[0]).toBe('rejected');

    const loginKeyStore = latchkey.loginKeyStore(ft4.createInMemoryFtKeyStore);
    const config = { flags: ['T'], rules: ft4.ttlLoginRule(ft4.minutes(5)) };
    const login = await approved(interactor.login({ accountId, loginKeyStore, config }));
    await login.session.call(transfer(8));
    await login.logout();
    expect(await loginKeyStore.getKeyStore(buffer(accountId))).toBeNull();

    const [, { review }] = await Promise.all([latchkey.login({ flags: ['T'], minutes: 5 }), wallet.yes()]);
    expect(review.warnings.map(({ code }) => code)).toEqual(['gives-spending']);
    await (await interactor.login({ accountId, loginKeyStore, config })).session.call(transfer(16));
    await expect.poll(() => wallet.holdings(wallet.from)).toEqual([973_000_000n]);
    expect((await wallet.call('keys.list')).keys).toHaveLength(kind === 'evm' ? 2 : 1);
  },
);

test('an EVM key opens an account by its operations, and signs no bare message', async () => {
  const wallet = await bridgedWallet();
  const key = await wallet.newKey('evm');
  const offer = (await wallet.call('bridge.offers', { chainRid: wallet.chainRid })).find(
    ({ isOpen }) => !isOpen,
  );
  const { latchkey, client, approved } = await dappOf(wallet, {
    chainRid: wallet.chainRid,
    accountId: offer.accountId,
  });
  const main = ft4.createSingleSigAuthDescriptorRegistration(['A', 'T'], buffer(key));
  const official = ft4.registerAccount(client, latchkey.keyStore(), ft4.registrationStrategy.open(main));
  await expect(official).rejects.toThrow(/no bare message/);

  const opening = [
    ft4.op('ft4.ras_open', ft4.gtv.authDescriptorRegistrationToGtv(main), null),
    ft4.op('ft4.register_account'),
  ];
  const consent = await approved(latchkey.evmConsent(opening));
  const message = await client.query(ft4.registerAccountMessage(...opening));
  const [r, s, v] = consent.args[1][0];
  expect(
    verifyMessage(message, `0x${Buffer.concat([r, s, Buffer.of(v)]).toString('hex')}`)
      .slice(2)
      .toUpperCase(),
  ).toBe(key);
  await client.sendTransaction({ operations: [consent, ...opening], signers: [] });
  expect((await ft4.createConnection(client).getAccountById(offer.accountId)).id).toEqual(
    buffer(offer.accountId),
  );
});

test("postchain-client 2 gets a signature in the chain's hash version, over every kind of value", async () => {
  const wallet = await bridgedWallet();
  const [{ chains }] = await wallet.call('networks.list');
  const { rid } = chains.find(({ hashVersion, openRegistration }) => hashVersion === 2 && openRegistration);
  const [{ accountId }] = await wallet.call('bridge.offers', { chainRid: rid });
  const { latchkey, settings, approved } = await dappOf(wallet, { chainRid: rid, accountId });
  const client = await second.createClient(settings);
  const provider = latchkey.signatureProvider();

  const main = [0, [['A', 'T'], provider.pubKey], null];
  const operations = [
    { name: 'ft4.ras_open', args: [main, null] },
    { name: 'ft4.register_account', args: [] },
  ];
  const sending = client.signAndSendUniqueTransaction({ operations, signers: [provider.pubKey] }, provider);
  expect((await approved(sending)).status).toMatch(IN_A_BLOCK);

  const args = [true, -5, 2n ** 70n, 'a "b"\n\u0001\u202E😀\\', buffer('00FF'), [[]], { a: {}, b: [null] }];
  const body = [buffer(rid), [['anything', args]], [provider.pubKey]];
  const [signature, { review }] = await Promise.all([provider.sign(body, 1), wallet.yes()]);
  expect(
    second.encryption.checkDigestSignature(second.gtv.gtvHash(body, 2), provider.pubKey, signature),
  ).toBe(true);
  expect(review.warnings.map(({ code }) => code)).toContain('unknown-operation');

  const refused = client.signAndSendUniqueTransaction({ name: 'anything', args: [] }, provider);
  expect((await Promise.all([failureOf(refused), wallet.no()]))[0]).toBe('rejected');
  await expect(provider.sign(Buffer.alloc(32))).rejects.toThrow(/no bare digest/);
});

test('a request is withdrawn by its signal, and one that cannot reach the wallet becomes a file', async () => {
  const wallet = await bridgedWallet();
  const { latchkey } = await dappOf(wallet);
  const transaction = {
    chain: wallet.chainRid,
    operations: [{ name: 'hello', args: [1n] }],
    signers: [wallet.key],
  };
  const stop = new AbortController();
  const asked = failureOf(latchkey.send(transaction, { signal: stop.signal }));
  await wallet.next();
  stop.abort();
  expect([await asked, await wallet.call('approvals.inbox')]).toEqual(['cancelled', []]);

  const options = { name: 'Dapp', url: wallet.url, token: latchkey.token, onNotice() {} };
  await (await connect(options)).disconnect();
  expect(await failureOf(latchkey.send(transaction))).toBe('not-paired');

  await wallet.call('bridge.configure', { enabled: false, port: 0 });
  expect(await failureOf(connect(options))).toBe('unreachable');
  const { file } = await (await connect({ ...options, fallbackKey: wallet.key }))
    .send(transaction)
    .catch((error) => error);
  expect(JSON.parse(file.text)).toEqual({
    format: 'latchkey-request',
    version: 1,
    transaction: { ...transaction, operations: [{ name: 'hello', args: ['1L'] }] },
  });
});
