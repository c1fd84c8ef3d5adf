import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { verifyMessage } from 'ethers';
import { expect, onTestFinished, test } from 'vitest';
import { parseLiteral } from '../../../main/postchain/literal/parse.ts';
import { merkleHash } from '../../../main/postchain/merkle.ts';
import { publicKeyOf } from '../../../main/postchain/signature.ts';
import { descriptorToGtv } from '../../../main/tokens/ft4/descriptor.ts';
import { splitCommands } from '../../../main/wallet/console/shell-words.ts';
import { voucherOperation } from '../../../main/wallet/registration/vouchers.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { sendAs } from '../../support/admin.ts';
import { consoleOf } from '../../support/console.ts';
import { payoutSteps } from '../../support/payouts.ts';
import { keyOf } from '../../support/recorded-chain.ts';
import { clientOf, faucet, testSandbox } from '../../support/sandbox.ts';
import { hurriedClock, startWallet } from '../../support/wallet.ts';

const PLAY = 1_000_000n;
const DAY = 86_400_000;
const LOGIN = { terms: { config: 'profile' }, keeping: 'stored' };

/** A wallet on the sandbox's Workshop chain, which has every way of opening an account. */
async function setUp() {
  const clock = hurriedClock();
  const sandbox = await testSandbox({ now: clock.now });
  const client = clientOf(sandbox, 2);
  const wallet = await startWallet({ clock });
  await wallet.create();
  const { call } = wallet;
  const chainRid = await call('networks.addChain', { url: sandbox.url, chain: '2', name: 'Workshop' });
  const admin = {
    privKey: sandbox.adminPrivateKey,
    pubKey: toHex(publicKeyOf(fromHex(sandbox.adminPrivateKey))),
  };
  return Object.assign(wallet, {
    sandbox,
    client,
    chainRid,
    asAdmin: (operation) => sendAs(client, [admin], operation),
    becomeAdmin: () => call('keys.importHex', { hex: admin.privKey, kind: 'chromia' }),
    start: (key, way, login = null) =>
      call('registration.start', {
        chainRid,
        application: { signers: [key].flat(), required: 1, way, login },
      }),
    progress: (account) => call('registration.progress', { account }),
    async accountOf(key) {
      await call('accounts.refresh');
      return { chainRid, accountId: (await call('accounts.list')).find(({ keys }) => keys.includes(key)).id };
    },
    /** Opens and funds another account, and gives a way to pay from it. */
    async payer() {
      const from = await wallet.register(chainRid, await wallet.newKey());
      await faucet(sandbox, from.accountId, 2);
      await call('accounts.refresh');
      const assetId = (await wallet.account(from)).balances[0].asset.id;
      const pay = async ({ accountId: to }, amount) =>
        wallet.confirm(await call('payments.draft', { from, to, assetId, amount }));
      return { assetId, pay };
    },
  });
}

/** What a shell hands to `chr tx`, as an operation. */
function operationIn(command) {
  const [, , name, argument] = splitCommands(command)[0].map(({ text }) => text);
  return { name, args: [parseLiteral(argument)] };
}

test("the voucher and the descriptors of FT4's guide hash to the values printed there", () => {
  const idOf = (key) => toHex(merkleHash(descriptorToGtv(soleOwner(key)), 1));
  expect([
    toHex(voucherOperation('voucher_1', 1).args[0]),
    idOf('0351D4F299E3D33EC745C9F3C2F74934960F58411BE8BAE52A1E6EC8D0BA26AEDB'),
    idOf('03772E03AE22835384164AA90E28C84F78C97D29A2635861DC3F7E32F0CC8FDF51'),
  ]).toEqual([
    'E1E72D0C6C975815BD3259D81E67253D98CF90D888B4C7CB393C8CFB9043BAF3',
    '5E2488889F72939DD4D0A034FB91893ACBF14C7EDBCEF2A9F5C621A07169EAD2',
    '79C71AF3C9C951BED380F8ADAB2E407C15CC4A9EB942AA222D870136C45801CE',
  ]);
});

test('the ways on offer are read from the chain, with their prices and parameters', async () => {
  const wallet = await setUp();
  const choices = (price) => [{ asset: { symbol: 'PLAY' }, least: 10n * PLAY, price }];
  expect(await wallet.call('registration.offers', { chainRid: wallet.chainRid })).toMatchObject({
    ways: [
      { kind: 'open' },
      { kind: 'deposit', choices: choices(0n), restricted: false },
      { kind: 'fee', choices: choices(5n * PLAY) },
      { kind: 'subscription', choices: choices(2n * PLAY), periodMs: 30 * DAY },
      { kind: 'app', operation: { mount: 'register_account', parameters: [{ name: 'voucher_code' }] } },
      { kind: 'admin', held: false },
      { kind: 'server' },
    ],
    closings: [null, { mount: 'workshop.register', parameters: [{ name: 'name', type: 'text' }] }],
    vouchers: true,
  });

  const chainRid = await wallet.call('networks.addChain', {
    url: wallet.sandbox.url,
    chain: '1',
    name: 'Practice',
  });
  const { ways, vouchers } = await wallet.call('registration.offers', { chainRid });
  expect([ways.map(({ kind }) => kind), vouchers]).toEqual([['open', 'admin', 'server'], false]);
  const application = {
    signers: [keyOf('k1')],
    required: 1,
    way: { kind: 'deposit', assetId: null },
    login: null,
  };
  await expect(wallet.call('registration.start', { chainRid, application })).rejects.toThrow(
    /does not open accounts in that way/,
  );
});

test.for(['chromia', 'evm'])(
  "a %s key registers through the app's own last step, with a login at once",
  async (kind) => {
    const wallet = await setUp();
    const key = await wallet.newKey(kind);
    await wallet.confirm(
      await wallet.start(
        key,
        { kind: 'open', closing: { mount: 'workshop.register', args: ['Ada'] } },
        LOGIN,
      ),
    );
    const account = await wallet.accountOf(key);
    expect(await wallet.client.query('workshop.get_name', { account_id: fromHex(account.accountId) })).toBe(
      'Ada',
    );
    await expect.poll(() => wallet.call('logins.list', { account })).toMatchObject([{ state: 'active' }]);
    expect((await wallet.call('access.show', { account })).descriptors[1].flags).toEqual(['profile']);
    await expect(wallet.start(key, { kind: 'open' }, LOGIN)).rejects.toThrow(
      /has opened an account on this chain already/,
    );
  },
);

test('a subscription is paid from the deposit, runs out, and is renewed', async () => {
  const wallet = await setUp();
  const { assetId, pay } = await wallet.payer();
  await expect(wallet.start(keyOf('k1'), { kind: 'subscription', assetId })).rejects.toThrow(
    /holds none of those keys/,
  );
  const { account } = await wallet.start(await wallet.newKey(), { kind: 'subscription', assetId });
  await pay(account, 10n * PLAY);
  await wallet.confirm(await wallet.call('registration.finish', { account }));
  await expect.poll(() => wallet.call('registration.list')).toEqual([]);
  await expect.poll(() => wallet.holdings(account)).toEqual([8n * PLAY]);

  const show = () => wallet.call('access.show', { account });
  const first = (await show()).subscription;
  expect(first).toMatchObject({ periodMs: 30 * DAY, prices: [{ amount: 2n * PLAY }] });
  wallet.clock.skip(31 * DAY);
  wallet.sandbox.buildBlocks(2);
  const login = await wallet.call('logins.begin', { account, ...LOGIN });
  expect((await wallet.reviewOf(login)).warnings).toMatchObject([{ code: 'subscription-over' }]);
  const { load, draft } = payoutSteps(wallet, account, assetId);
  const payee = await wallet.register(wallet.chainRid, await wallet.newKey());
  const payout = await wallet.reviewOf(await draft(await load(`${payee.accountId},1`)));
  expect(payout.warnings.map(({ code }) => code)).toContain('subscription-over');

  const { moment } = await show();
  const renewal = await wallet.confirm(await wallet.call('access.renew', { account, assetId }));
  expect(renewal.review).toMatchObject({
    effects: [{ sentence: expect.stringMatching(/^Pay 2 PLAY for one more period/) }],
    balanceChanges: [{ change: '−2 PLAY', leaves: '6 PLAY' }],
    warnings: [],
  });
  expect((await show()).subscription.until).toBe(moment.time + 30 * DAY);
  await expect
    .poll(() => wallet.movements(account))
    .toMatchObject([
      { title: 'Paid for the subscription', amount: 2n * PLAY, balance: 6n * PLAY },
      { title: 'Fee for opening the account', amount: 2n * PLAY },
      { title: expect.stringMatching(/^Deposit claimed from /), amount: 10n * PLAY },
    ]);
});

test('a voucher is added by the admin or through a command for them, and opens one account with its login', async () => {
  const wallet = await setUp();
  const add = (code) => wallet.call('registration.addVoucher', { chainRid: wallet.chainRid, code });
  const redeem = (key, code, login?) =>
    wallet.start(key, { kind: 'app', call: { mount: 'register_account', args: [code] } }, login);
  const { command } = await add('voucher_1');
  expect(command).not.toContain('voucher_1');
  await wallet.asAdmin(operationIn(command));
  const [first, second] = [await wallet.newKey(), await wallet.newKey()];
  await wallet.confirm(await redeem(first, 'voucher_1', LOGIN));
  expect(
    (await wallet.call('access.show', { account: await wallet.accountOf(first) })).descriptors,
  ).toHaveLength(2);

  const { progress } = await wallet.reaches(
    await wallet.approve(await redeem(second, 'voucher_1')),
    'rejected',
  );
  expect(progress.cause.name).toBe('VoucherUsed');
  await wallet.becomeAdmin();
  expect((await wallet.confirm(await add('another'))).review).toMatchObject({
    effects: [{ sentence: 'Issue a voucher, whose code opens one account' }],
    warnings: [],
  });
  const { review } = await wallet.confirm(await redeem(second, 'another'));
  expect(review).toMatchObject({
    effects: [{ sentence: 'Open an account controlled by Key 3, with a voucher' }],
    warnings: [],
  });
  expect(review.effects[0].details.at(-1)).toMatchObject({ label: 'Voucher code', value: '"another"' });
  await expect(redeem(await wallet.newKey('evm'), 'x')).rejects.toThrow(/signed with Chromia keys/);
});

test("without the admin's key there is a request to pass on, and the login follows once it is met", async () => {
  const wallet = await setUp();
  const { account } = await wallet.start(await wallet.newKey(), { kind: 'admin' }, LOGIN);
  await wallet.restart();
  await expect(wallet.call('registration.finish', { account })).rejects.toThrow(/operator has not opened/);
  await wallet.asAdmin(operationIn((await wallet.progress(account)).command));
  expect(await wallet.progress(account)).toEqual({ state: 'needs login' });
  await wallet.confirm(await wallet.call('registration.finish', { account }));
  await expect.poll(() => wallet.call('registration.list')).toEqual([]);
});

test("with the admin's key, an account is opened for someone else, or for an EVM key with its login", async () => {
  const wallet = await setUp();
  await wallet.becomeAdmin();
  await wallet.confirm(await wallet.start(keyOf('k1'), { kind: 'admin' }));
  await wallet.call('accounts.watch', { chainRid: wallet.chainRid, who: keyOf('k1'), name: 'Theirs' });

  const key = await wallet.newKey('evm');
  await wallet.confirm(await wallet.start(key, { kind: 'admin' }, LOGIN));
  expect(
    (await wallet.call('access.show', { account: await wallet.accountOf(key) })).descriptors,
  ).toHaveLength(2);
});

test('no voucher, admin or server opens an account whose deposit it would strand', async () => {
  const wallet = await setUp();
  const { pay } = await wallet.payer();
  const key = await wallet.newKey();
  const voucher = { kind: 'app', call: { mount: 'register_account', args: ['code'] } };
  await wallet.asAdmin(voucherOperation('code', 2));
  const { account } = await wallet.start(key, { kind: 'admin' });
  const { command } = await wallet.progress(account);
  const reviewedBefore = await wallet.start(key, voucher);
  await pay(account, 12n * PLAY);

  const refusal = 'A deposit of 12 PLAY waits for this account';
  await expect(wallet.approve(reviewedBefore)).rejects.toThrow(refusal);
  for (const way of [voucher, { kind: 'admin' }, { kind: 'server', url: null }]) {
    await expect(wallet.start(key, way)).rejects.toThrow(refusal);
  }
  const byHand = await consoleOf(wallet).draft([command.replace(/^chr tx (.*) --blockchain-rid.*/, '$1')]);
  expect((await wallet.reviewOf(byHand)).warnings).toMatchObject([
    { code: 'strands-deposit', severity: 'danger' },
  ]);

  // The request for the operator gives way to the deposit.
  expect(await wallet.progress(account)).toMatchObject({ state: 'deposited', price: null });
  await wallet.confirm(await wallet.call('registration.finish', { account }));
  await expect
    .poll(async () => (await wallet.account(account))?.balances)
    .toMatchObject([{ amount: 12n * PLAY }]);
});

/** The stake method of Chromia's auth server, on loopback. */
async function startAuthServer(wallet, { hasEnoughStake = true, message = 'Register me.\nTicket 7' } = {}) {
  const asked = [];
  const routes = {
    'GET /auth/stake/enough': () => ({ hasEnoughStake }),
    'GET /auth/stake/signing-message': () => ({ message }),
    async 'POST /auth/stake/create'(body) {
      const address = fromHex(verifyMessage(message, JSON.parse(body).signature).slice(2));
      await wallet.asAdmin({ name: 'ft4.admin.register_account', args: [[0, [['A', 'T'], address], null]] });
    },
  };
  const server = createServer(async (request, response) => {
    asked.push(request.url);
    const route = routes[`${request.method} ${request.url.split('?')[0]}`];
    response.end(
      route ? JSON.stringify({ status: 'SUCCESS', data: await route(await text(request)) }) : 'Not found',
    );
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, asked };
}

test('an auth server opens an account for the EVM key that signs its message, once that is approved', async () => {
  const wallet = await setUp();
  const key = await wallet.newKey('evm');
  const { url, asked } = await startAuthServer(wallet);
  const request = await wallet.start(key, { kind: 'server', url });
  expect((await wallet.reviewOf(request)).effects[0].details.map(({ value }) => value)).toEqual([
    url,
    'Register me.',
    'Ticket 7',
  ]);
  expect(asked).toEqual([`/auth/stake/enough?address=0x${key.toLowerCase()}`, '/auth/stake/signing-message']);
  const { account } = await wallet.approve(request);
  expect(await wallet.progress(account)).toEqual({ state: 'done' });
  expect(await wallet.accountOf(key)).toEqual(account);
});

test('an auth server whose answer is lost may have opened the account, and the wallet says so', async () => {
  const wallet = await setUp();
  const { url } = await startAuthServer(wallet);
  const request = await wallet.start(await wallet.newKey('evm'), { kind: 'server', url });
  wallet.intercept = (url, _, pass) =>
    url.endsWith('/create') ? pass().then(() => Promise.reject(new TypeError('fetch failed'))) : pass();
  await expect(wallet.approve(request)).rejects.toThrow(/may have opened the account/);
});

test('nothing is signed for an auth server that refuses, is none, or words its message as FT4 does', async () => {
  const wallet = await setUp();
  const key = await wallet.newKey('evm');
  const through = (url, signer = key) => wallet.start(signer, { kind: 'server', url });
  const serving = async (options) => (await startAuthServer(wallet, options)).url;
  await expect(through(await serving({ hasEnoughStake: false }))).rejects.toThrow(/too little at stake/);
  const message = `Blockchain:\n${wallet.chainRid}\n\nWelcome\n\nNonce: 00`;
  await expect(through(await serving({ message }))).rejects.toThrow(/would authorise something on a chain/);
  await expect(through(`${await serving()}/elsewhere`)).rejects.toThrow(/is no auth server/);
  await expect(through('not an address')).rejects.toThrow(/not a server's address/);
  await expect(through(await serving(), await wallet.newKey())).rejects.toThrow(/EVM keys/);
});
