import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { expect, test } from 'vitest';
import { signDigest } from '../../../main/postchain/signature.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { NEW_KEY } from '../../../shared/contract/access.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { sharedChain } from '../../support/cosigners.ts';
import { keyOf } from '../../support/recorded-chain.ts';
import { recordedKeys } from '../../support/recordings.ts';
import { practiceWallet } from '../../support/wallet.ts';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

async function setUp(options = {}) {
  const wallet = await practiceWallet(options);
  const { from: account, call } = wallet;
  const begin = (terms = {}, keeping = 'stored') => call('logins.begin', { account, terms, keeping });
  const logins = () => call('logins.list', { account });
  return Object.assign(wallet, {
    begin,
    logins,
    keyIds: async () => (await call('keys.list')).keys.map(({ id }) => id),
    descriptors: async () => (await call('access.show', { account })).descriptors,
    signersOfPayment: async () => (await wallet.reviewOf(await wallet.draft(1n))).signers.map(({ id }) => id),
    async logIn(terms, keeping) {
      await wallet.confirm(await begin(terms, keeping));
      await expect.poll(async () => (await logins()).at(-1).state).toBe('active');
      return (await logins()).at(-1).key;
    },
  });
}

test('the default login has no flags and lasts a day, and a payment falls back to the main key', async () => {
  const wallet = await setUp();
  const before = wallet.clock.now();
  const key = await wallet.logIn();
  const [, login] = await wallet.descriptors();
  expect(login).toMatchObject({ signers: [key], flags: [], state: 'active' });
  expect(Number(login.time.until) + 1).toBeGreaterThanOrEqual(before + DAY);
  expect(Number(login.time.until)).toBeLessThan(wallet.clock.now() + DAY);
  expect(await wallet.signersOfPayment()).toEqual([wallet.key]);
});

test.for(['chromia', 'evm'])(
  'a login that may move tokens is warned of, pays without the %s main key, and ends at its logout',
  async (kind) => {
    const wallet = await setUp({ kind });
    const request = await wallet.begin({ flags: ['T'], lifetimeMs: 30 * MINUTE });
    expect((await wallet.reviewOf(request)).warnings).toMatchObject([
      { code: 'login-spends', severity: 'danger' },
    ]);
    await wallet.confirm(request);
    const [{ key }] = await wallet.logins();
    expect((await wallet.confirm(await wallet.draft(5n))).review.signers).toMatchObject([{ id: key }]);

    await wallet.call('logins.end', { key });
    await expect.poll(wallet.logins).toEqual([]);
    expect(await wallet.descriptors()).toHaveLength(1);
    expect(await wallet.keyIds()).not.toContain(key);
    const [{ receipt }] = await wallet.activity();
    expect(receipt.review.signers).toMatchObject([{ id: key }]);
  },
);

test('a valid login is used again, also after a restart, but not for other flags', async () => {
  const wallet = await setUp();
  const key = await wallet.logIn();
  await wallet.restart();
  expect(await wallet.begin()).toEqual({ kind: 'reused', key });
  expect(await wallet.begin({ flags: ['T'] })).toMatchObject({ kind: 'requested' });
  wallet.clock.skip(DAY);
  expect(await wallet.begin()).toMatchObject({ kind: 'requested' });
});

test('the key of a login that is declined, refused or left unanswered is erased', async () => {
  const wallet = await setUp();
  const { requestId } = await wallet.begin();
  expect(await wallet.keyIds()).toHaveLength(2);
  await wallet.call('approvals.reject', { requestId });
  await expect(wallet.begin({ flags: ['T', 'T'] })).rejects.toThrow(/listed twice/);
  await expect(wallet.begin({ config: 'nope' })).rejects.toThrow(/no login configuration of that name/);
  expect([await wallet.keyIds(), await wallet.logins()]).toEqual([[wallet.key], []]);

  await wallet.begin();
  await wallet.call('settings.update', { lockAfterMinutes: 60 });
  wallet.clock.skip(10 * MINUTE);
  await expect.poll(wallet.keyIds).toEqual([wallet.key]);
});

test('a login that is signed but in no block keeps its key, however long that takes', async () => {
  const wallet = await setUp();
  wallet.intercept = (url, init, pass) =>
    url.includes('/tx/') && init.method === 'POST' ? Promise.reject(new Error('lost')) : pass();
  const txRid = await wallet.approve(await wallet.begin());
  await wallet.reaches(txRid, 'unknown');
  wallet.clock.skip(60 * MINUTE);
  await wallet.restart();
  await wallet.call('keys.scan');
  wallet.intercept = undefined;
  await wallet.reaches(txRid, 'confirmed');
  await expect.poll(wallet.logins).toMatchObject([{ state: 'active', name: 'Login key 1' }]);
});

test('a logout that cannot reach the chain keeps the key, and goes through after a restart', async () => {
  const wallet = await setUp();
  const key = await wallet.logIn();
  wallet.intercept = () => Promise.reject(new Error('offline'));
  await wallet.call('logins.end', { key });
  expect(await wallet.logins()).toMatchObject([
    { state: 'leaving', trouble: { message: expect.any(String) } },
  ]);
  expect(await wallet.keyIds()).toContain(key);

  await wallet.restart(() => Object.assign(wallet, { intercept: undefined }));
  await expect.poll(wallet.logins).toEqual([]);
  expect([await wallet.keyIds(), (await wallet.descriptors()).length]).toEqual([[wallet.key], 1]);
});

test('a key is erased once its login has expired on the chain, or the main key has removed it', async () => {
  const wallet = await setUp();
  await wallet.logIn({ lifetimeMs: MINUTE });
  const lasting = await wallet.logIn({ flags: ['T'] });
  wallet.clock.skip(MINUTE);
  await wallet.call('accounts.faucet', { account: wallet.from });
  await expect.poll(wallet.keyIds).toEqual([wallet.key, lasting]);
  await wallet.confirm(
    await wallet.call('access.change', { account: wallet.from, change: { kind: 'removeOthers' } }),
  );
  await expect.poll(wallet.keyIds).toEqual([wallet.key]);
});

test('a key in memory leaves the list at the lock or the exit that erases it, and never reaches the keychain', async () => {
  const wallet = await setUp();
  const items = (await wallet.keychain.readAll()).size;
  const untilExit = await wallet.logIn({}, 'until-exit');
  const untilLock = await wallet.logIn({ flags: ['T'] }, 'until-lock');
  expect([await wallet.signersOfPayment(), (await wallet.keychain.readAll()).size]).toEqual([
    [untilLock],
    items,
  ]);

  await wallet.call('vault.lock');
  expect([await wallet.keyIds(), await wallet.signersOfPayment()]).toEqual([
    [wallet.key, untilExit],
    [wallet.key],
  ]);
  await wallet.restart(() => {
    using database = new DatabaseSync(join(wallet.dataFolder, 'wallet.db'));
    expect(database.prepare('SELECT id FROM keys').all()).toEqual([{ id: wallet.key }]);
    // As a crash would leave it.
    database
      .prepare('INSERT INTO keys VALUES (?, ?, ?)')
      .run(untilExit, 'Login key 1', '{"kind":"login","inMemory":true}');
  });
  expect(await wallet.keyIds()).toEqual([wallet.key]);
  expect(await wallet.logins()).toMatchObject([{ name: null }, { name: null }]);
});

test('where the slots are full, a login whose key is erased makes room for the next', async () => {
  const wallet = await setUp();
  const erased = await wallet.logIn({}, 'until-lock');
  for (let i = 0; i < 8; i++) {
    const change = { kind: 'add', descriptor: { ...soleOwner(wallet.key), flags: [`f${i}`] } };
    await wallet.confirm(await wallet.call('access.change', { account: wallet.from, change }));
  }
  await expect(wallet.begin()).rejects.toThrow('already has the 10 keys that its chain allows');
  await wallet.call('vault.lock');
  const key = await wallet.logIn();
  const signers = (await wallet.descriptors()).flatMap(({ signers }) => signers);
  expect([signers.length, signers.includes(key), signers.includes(erased)]).toEqual([10, true, false]);
});

test('a login key cannot be given lasting access', async () => {
  const wallet = await setUp();
  const change = { kind: 'replaceMain', descriptor: soleOwner(await wallet.logIn()) };
  await expect(wallet.call('access.change', { account: wallet.from, change })).rejects.toThrow(
    /erased at its logout/,
  );
});

test.for(['chromia', 'evm'])(
  "a %s key grants a login to another program's key, which signs the digest, across a restart",
  async (kind) => {
    const wallet = await setUp({ kind });
    const grant = (publicKey) =>
      wallet.call('logins.grant', { account: wallet.from, publicKey, terms: { flags: ['T'] } });
    const request = await grant(`0x${keyOf('k1').toLowerCase()}`);
    expect((await wallet.reviewOf(request)).warnings).toMatchObject([{ code: 'gives-spending' }]);
    const txRid = await wallet.approve(request);
    await wallet.restart();
    const unsigned = () => wallet.call('logins.unsigned', { account: wallet.from });
    expect(await unsigned()).toMatchObject([{ txRid, awaitsProgram: true }]);
    expect((await wallet.activity())[0].receipt).toMatchObject({ txRid, awaitsProgram: true });

    const countersign = (name) =>
      wallet.call('logins.countersign', {
        txRid,
        signature: toHex(signDigest(fromHex(txRid), fromHex(recordedKeys[name].privKey))),
      });
    await expect(countersign('k2')).rejects.toThrow(/not a signature of this digest/);
    await countersign('k1');
    await wallet.reaches(txRid, 'confirmed');
    expect((await wallet.descriptors())[1]).toMatchObject({
      flags: ['T'],
      holders: [{ id: keyOf('k1'), held: false }],
    });
    expect(await unsigned()).toEqual([]);
    await expect(countersign('k1')).rejects.toThrow(/waits for no signature/);
    expect(await grant(keyOf('k1'))).toEqual({ kind: 'reused', key: keyOf('k1') });
    await expect(grant(keyOf('k1').slice(2))).rejects.toThrow(/66 hex digits/);
  },
);

test('a login is not listed before it is signed, and one that the chain refuses is not called joining', async () => {
  const wallet = await setUp();
  const request = await wallet.begin();
  expect(await wallet.logins()).toEqual([]);
  wallet.intercept = (url, init, pass) =>
    url.includes('/tx/') && init.method === 'POST'
      ? Response.json({ error: 'Not today' }, { status: 400 })
      : pass();
  await wallet.reaches(await wallet.approve(request), 'rejected');
  expect(await wallet.logins()).toMatchObject([{ state: 'failed' }]);
});

test("a joint account's login keeps its key while it is offered, loses it when cancelled, and is then no signer", async () => {
  const chain = await sharedChain();
  const [ann, bob] = await Promise.all([chain.newWallet(), chain.newWallet()]);
  const { from: account, pay } = await chain.openAccount([ann, bob], 2);
  await ann.call('settings.update', { lockAfterMinutes: 60 });
  const begin = () => ann.call('logins.begin', { account, terms: { flags: ['T'] }, keeping: 'until-lock' });
  const loginKeys = async () =>
    (await ann.call('keys.list')).keys.filter(({ origin }) => origin.kind === 'login');
  const logins = () => ann.call('logins.list', { account });

  await ann.call('approvals.reject', { requestId: (await begin()).requestId });
  await ann.call('approvals.reject', await ann.choose(await begin(), [ann, bob]));
  expect([await loginKeys(), await logins()]).toEqual([[], []]);

  const offered = await begin();
  await chain.passTime(20 * MINUTE, account.accountId);
  const looks = () =>
    ann.requests.filter(({ body }) => Buffer.from(body ?? '').includes('get_accounts_by_signer')).length;
  const before = looks();
  await expect.poll(looks).toBeGreaterThan(before + 6);
  const id = await ann.propose(offered, [ann, bob]);
  expect(await logins()).toMatchObject([{ state: 'proposed' }]);
  await ann.open(await bob.cosign(await ann.save(id)));
  await ann.send(id);
  await expect.poll(logins).toMatchObject([{ state: 'active' }]);

  await ann.call('vault.lock');
  expect((await pay(ann, 1n)).offer.ways).toMatchObject([{ required: 2 }]);
  await ann.call('activity.export', { account, period: { from: null, until: null }, format: 'csv' });
  expect(await ann.call('attention.list')).toEqual([]);
});

test("a preset's new key is kept only if its access is approved", async () => {
  const wallet = await setUp();
  const asked = {
    account: wallet.from,
    change: { kind: 'add', descriptor: { ...soleOwner(NEW_KEY), flags: ['T'] } },
  };
  expect(await wallet.call('access.preview', asked)).toMatchObject({
    sentence: expect.stringContaining('a new key'),
    warnings: [],
  });
  const first = await wallet.call('access.change', asked);
  const [, key] = await wallet.keyIds();
  await wallet.call('approvals.reject', first);
  expect(await wallet.keyIds()).toEqual([wallet.key]);
  await wallet.confirm(await wallet.call('access.change', asked));
  expect((await wallet.descriptors())[1].signers).toEqual([key]);
});
