// Opening an account under rules like mainnet's, and by strategies and operations of a chain's own.
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { expect, test } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { Module } from '../../../main/sandbox/dapp/module.ts';
import { bytes, text } from '../../../main/sandbox/dapp/types.ts';
import { authenticate } from '../../../main/sandbox/ft4/auth.ts';
import { authHandlers } from '../../../main/sandbox/ft4/handlers.ts';
import { checkConsent, evmMessage } from '../../../main/sandbox/ft4/signatures.ts';
import { strategy } from '../../../main/sandbox/ft4/strategies/registration.ts';
import { practiceChainsOf } from '../../../main/sandbox/practice-chains.ts';
import { descriptorToGtv } from '../../../main/tokens/ft4/descriptor.ts';
import { Ft4 } from '../../../main/tokens/ft4/ft4.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { consoleOf } from '../../support/console.ts';
import { keyOf } from '../../support/recorded-chain.ts';
import { chainOf, control, faucet, testSandbox } from '../../support/sandbox.ts';
import { hurriedClock, startWallet } from '../../support/wallet.ts';
import { admin, driver, op, person, TOKEN, workshopWith } from '../sandbox/actors.ts';

const [PRACTICE, WORKSHOP, ECONOMY] = [1, 2, 5];
const ETH = 1;

/** A wallet on the network of these chains. Its steps act on the chain numbered `iid`. */
async function setUp(iid, chains = practiceChainsOf()) {
  const clock = hurriedClock();
  const [sandbox, wallet] = await Promise.all([
    testSandbox({ chains, now: clock.now }),
    startWallet({ clock }),
  ]);
  await wallet.create();
  const { call } = wallet;
  const chainRid = chainOf(sandbox, iid).rid;
  const network = await call('networks.addDirectory', { name: 'Network', nodes: sandbox.url });
  if (iid !== ECONOMY) await call('catalogue.add', { id: network, chainRid });
  return Object.assign(wallet, {
    sandbox,
    network,
    chainRid,
    chain: await driver(sandbox, iid),
    offers: () => call('registration.offers', { chainRid }),
    start: (key, way) =>
      call('registration.start', {
        chainRid,
        application: { signers: [key], required: 1, way, login: null },
      }),
    progress: (account) => call('registration.progress', { account }),
    finish: async (account) => wallet.confirm(await call('registration.finish', { account })),
    holds: (account, amount) =>
      expect.poll(async () => (await wallet.account(account))?.balances).toMatchObject([{ amount }]),
    /** What the wallet would sign of operations that an app has put together. */
    slotsOf: (key, ...operations) =>
      new Ft4(new ChainClient({ nodeUrls: sandbox.url, chainRid })).openSlots(
        [op('ft4.evm_signatures', [fromHex(key)], [null]), ...operations],
        { held: new Set([key]), hashVersion: 2 },
      ),
  });
}

const textsIn = ({ effects: [{ details }] }) =>
  Object.fromEntries(details.filter(({ kind }) => kind === 'text').map(({ label, value }) => [label, value]));

test('an economy chain offers its fee, and takes it from an ordinary deposit even where the free way was wished', async () => {
  const wallet = await setUp(ECONOMY);
  const assetId = toHex(wallet.chain.token);
  const price = { amount: 10n * TOKEN };
  expect(await wallet.offers()).toMatchObject({
    ways: [{ kind: 'fee', choices: [{ least: price.amount, price: price.amount }], restricted: false }],
    closings: [null],
    isFreeForSome: true,
  });

  const { account } = await wallet.start(await wallet.newKey('evm'), { kind: 'deposit', assetId });
  expect(await wallet.progress(account)).toMatchObject({ state: 'needs deposit', kind: 'fee', price });
  await faucet(wallet.sandbox, account.accountId, ECONOMY);
  expect(await wallet.progress(account)).toMatchObject({ state: 'deposited', kind: 'fee', price });
  const { review } = await wallet.finish(account);
  expect(review.effects[0].sentence).toBe(
    'Open an account controlled by EVM key 1, and pay 10 pCHR from its deposit as a fee',
  );
  expect(textsIn(review)).toMatchObject({
    Deposit: '1\u202F000 pCHR',
    Fee: '10 pCHR',
    'Left for you': '990 pCHR',
  });
  await expect
    .poll(() => wallet.movements(account))
    .toMatchObject([
      { title: 'Fee for opening the account', ...price, balance: 990n * TOKEN },
      { title: 'Received from the faucet', amount: 1000n * TOKEN },
    ]);

  // Whoever pays for a newcomer is told of the fee too, and the newcomer that the least deposit leaves nothing.
  const next = (await wallet.start(await wallet.newKey(), { kind: 'fee', assetId })).account;
  const payment = await wallet.call('payments.draft', {
    from: account,
    to: next.accountId,
    assetId,
    ...price,
  });
  expect(textsIn((await wallet.confirm(payment)).review)['Opening fee']).toMatch(/^10 pCHR, taken from/);
  expect((await wallet.finish(next)).review.warnings).toMatchObject([{ code: 'fee-takes-all' }]);
});

test('a deposit through the bridge opens its account for free, whether a fee was wished or nothing', async () => {
  const wallet = await setUp(ECONOMY);
  const { call, chainRid, sandbox } = wallet;
  const [awaited, unexpected] = [await wallet.newKey('evm'), await wallet.newKey('evm')];
  const { account } = await wallet.start(awaited, { kind: 'fee', assetId: toHex(wallet.chain.token) });
  await expect(call('registration.claim', { chainRid, key: unexpected })).rejects.toThrow(/no longer waits/);
  for (const address of [awaited, unexpected]) await control(sandbox, `bridge/${chainRid}`, { address });

  expect(await wallet.progress(account)).toMatchObject({ state: 'deposited', kind: 'deposit', price: null });
  expect(textsIn((await wallet.finish(account)).review).Fee).toBe('None');
  await wallet.confirm(await call('registration.claim', { chainRid, key: unexpected }));
  await expect
    .poll(async () => (await call('accounts.list')).map(({ balances }) => balances[0]?.amount))
    .toEqual([1000n * TOKEN, 1000n * TOKEN]);
  await expect(call('registration.claim', { chainRid, key: unexpected })).rejects.toThrow(
    /opened an account/,
  );
});

test('a way that takes the same id on another chain is offered to the key that has an account there', async () => {
  const terms = { asset: '*', timeout_days: 10 };
  const rules = [
    {
      ...terms,
      sender_blockchain: fromHex(practiceChainsOf()[0].rid),
      sender: 'X',
      recipient: 'X',
      strategy: 'open',
    },
    { ...terms, sender_blockchain: '*', sender: '*', recipient: '*', strategy: 'fee' },
  ];
  const chains = [
    practiceChainsOf()[0],
    workshopWith({ 'lib.ft4.core.accounts.strategies.transfer': { rules } }),
  ];
  const wallet = await setUp(WORKSHOP, chains);
  const byDeposit = async () => (await wallet.offers()).ways.filter((way) => 'choices' in way);
  expect(await byDeposit()).toMatchObject([{ kind: 'fee' }]);

  const [key, practice] = [await wallet.newKey(), chainOf(wallet.sandbox, PRACTICE).rid];
  await wallet.call('catalogue.add', { id: wallet.network, chainRid: practice });
  await wallet.register(practice, key);
  const free = { kind: 'deposit', source: { chain: 'Practice', account: 'Account 1' } };
  expect(await byDeposit()).toMatchObject([{ ...free, onlyFor: key }, { kind: 'fee' }]);
  const { account } = await wallet.start(key, { kind: 'deposit', assetId: null });
  expect(await wallet.progress(account)).toMatchObject({ ...free, price: null });
});

test('an address that stakes on Ethereum opens an account with that, and is warned before it does so for others', async () => {
  const wallet = await setUp(ECONOMY);
  const [small, staker] = [await wallet.newKey('evm'), await wallet.newKey('evm')];
  const stake = (address, amount) =>
    wallet.chain.send([admin], op('practice_evm_stake', fromHex(address), ETH, amount));
  await stake(small, 9_999_999);
  await stake(staker, 10_000_000);
  expect((await wallet.offers()).ways).toMatchObject([{ kind: 'stake', onlyFor: staker }, { kind: 'fee' }]);

  const askedFor = (owner) =>
    wallet.slotsOf(
      staker,
      op('ras_staking', fromHex(staker), descriptorToGtv(soleOwner(owner)), null),
      op('ft4.register_account'),
    );
  expect(await askedFor(staker)).toMatchObject({ messages: [{ signer: staker }], warnings: [] });
  expect((await askedFor(keyOf('k1'))).warnings).toMatchObject([
    { code: 'vouches-for-other', severity: 'danger' },
  ]);

  const request = await wallet.start(staker, {
    kind: 'strategy',
    call: { mount: 'ras_staking', args: [staker] },
  });
  expect((await wallet.confirm(request)).review).toMatchObject({
    effects: [
      {
        sentence: expect.stringMatching(
          /^Open an account controlled by EVM key 2, and link to it the stake that EVM key 2 has/,
        ),
      },
    ],
    warnings: [],
  });
  await expect.poll(() => wallet.call('accounts.list')).toMatchObject([{ keys: [staker] }]);
});

/** Workshop with a strategy, and with two operations that want an address's consent. Only these are listed. */
function club(listed) {
  const module = new Module('club', 'club');
  authHandlers.extend(module, { scope: 'club', flags: ['T'] });
  strategy(module, 'by_invitation', { host: text }, () => {});
  const consentOf = (context, address, ids) =>
    checkConsent(
      context,
      [{ auth_type: 'S', args: [[], address], rules: null }],
      evmMessage(context, ids, 0),
    );
  authHandlers.extend(module, { scope: 'club.link', flags: ['A'], message: () => 'Link it to {account_id}' });
  module.operation('link', { address: bytes }, (context, { address }) => {
    const { account, descriptor } = authenticate(context);
    consentOf(context, address, { account_id: account.id, auth_descriptor_id: descriptor.id });
  });
  module.operation('greet', { address: bytes }, () => {});
  return [workshopWith({ 'lib.ft4.core.auth': { evm_signatures_authorized_operations: listed } }, [module])];
}

test('a strategy of any name is offered and reviewed, and the Console puts no auth operation before it', async () => {
  const wallet = await setUp(WORKSHOP, club([]));
  const operation = {
    mount: 'club.by_invitation',
    parameters: [{ name: 'host', type: 'text', literal: false }],
  };
  expect((await wallet.offers()).ways).toContainEqual({ kind: 'strategy', operation });
  const request = await wallet.start(await wallet.newKey('evm'), {
    kind: 'strategy',
    call: { ...operation, args: ['Ada'] },
  });
  const { review } = await wallet.confirm(request);
  expect(review).toMatchObject({
    effects: [{ sentence: "Open an account controlled by EVM key 1, through the app's club.by_invitation" }],
    warnings: [{ severity: 'caution' }],
  });

  const key = await wallet.newKey();
  const lines = [`club.by_invitation Ada '[0, [["A", "T"], x"${key}"], null]' null`, 'ft4.register_account'];
  const account = review.effects[0].details[0].value;
  await wallet.confirm(await consoleOf(wallet).draft(lines, { account, signers: [key] }));
});

test('a closing operation is offered only if the module arguments list it, and one that is not keeps nobody from a deposit', async () => {
  const wallet = await setUp(WORKSHOP, club('club.link'));
  expect((await wallet.offers()).closings).toEqual([null]);
  const way = {
    kind: 'deposit',
    assetId: toHex(wallet.chain.token),
    closing: { mount: 'workshop.register', args: ['Ada'] },
  };
  await expect(wallet.start(await wallet.newKey(), way)).rejects.toThrow(
    'does not let workshop.register open an account',
  );

  // As release 0.1.0 stored it.
  const { id, publicKey, privateKey } = person(7);
  const account = { chainRid: wallet.chainRid, accountId: toHex(id) };
  await wallet.call('keys.importHex', { hex: toHex(privateKey), kind: 'chromia' });
  await wallet.start(toHex(publicKey), { ...way, closing: undefined });
  await wallet.restart(() => {
    using db = new DatabaseSync(join(wallet.dataFolder, 'wallet.db'));
    db.prepare("UPDATE registrations SET application = json_set(application, '$.way', json(?))").run(
      JSON.stringify(way),
    );
  });
  await wallet.chain.pay(await wallet.chain.funded(3), { id }, 10n * TOKEN);
  await wallet.finish(account);
  await wallet.holds(account, 10n * TOKEN);
});

test('an operation that the chain lets take EVM signatures gets the consent of the address that it names', async () => {
  const wallet = await setUp(WORKSHOP, club(['club.link', 'club.greet']));
  const address = await wallet.newKey('evm');
  const { accountId } = await wallet.register(wallet.chainRid, address);
  const { review } = await wallet.confirm(
    await consoleOf(wallet).draft([`club.link 'x"${address}"'`], { account: accountId }),
  );
  expect(review.operations.map(({ name }) => name).slice(1, -1)).toEqual([
    'ft4.evm_signatures',
    'ft4.evm_auth',
    'club.link',
  ]);

  // Without an auth operation, the message must name no account, and then holds for the signer's own too.
  const consentTo = (name) => wallet.slotsOf(address, op(name, fromHex(address)));
  expect(await consentTo('club.greet')).toMatchObject({
    messages: [{ signer: address }],
    otherAccounts: [accountId],
    warnings: ['vouches-for-other', 'any-account'].map((code) => ({ code, severity: 'danger' })),
  });
  for (const name of ['club.link', 'workshop.rename']) {
    await expect(consentTo(name)).rejects.toThrow('does not say for which account');
  }
});
