import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { etc, Point } from '@noble/secp256k1';
import { expect, test } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { parseLiteral } from '../../../main/postchain/literal/parse.ts';
import { merkleHash } from '../../../main/postchain/merkle.ts';
import { signDigest } from '../../../main/postchain/signature.ts';
import { descriptorToGtv } from '../../../main/tokens/ft4/descriptor.ts';
import { WITHDRAW } from '../../../main/tokens/staking/operations.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { sendAs } from '../../support/admin.ts';
import { DAPP, paired } from '../../support/bridge.ts';
import { cosigning, sharedChain } from '../../support/cosigners.ts';
import { ft3Wallet, keyWith } from '../../support/ft3.ts';
import { recordedKeys } from '../../support/recordings.ts';
import { clientOf, faucet, testSandbox } from '../../support/sandbox.ts';
import { CHR, economyAdminOf, openStaker } from '../../support/staking.ts';
import { thiefWith } from '../../support/thief.ts';
import { hurriedClock, practiceWallet, startWallet, temporaryFolder } from '../../support/wallet.ts';

const TOKEN = 1_000_000n;
const PASSPHRASE = 'correct horse battery';
const op = (name, ...args) => ({ name, args });

const lines = async (wallet) =>
  (await wallet.call('alarms.list')).flatMap(({ lines }) =>
    lines.map(({ title, actor }) => [title, actor.text]),
  );
const alarmsShown = ({ notified }) => notified.filter(({ title }) => title.startsWith('Was this you?'));
const secretOf = (wallet, passphrase = null) => wallet.call('keys.revealKey', { id: wallet.key, passphrase });

/** An export ends once the keys and the history have been read and checked. */
async function catchUp(wallet) {
  await wallet.call('accounts.refresh');
  wallet.picked = null;
  await wallet.call('activity.export', { account: null, period: { from: null, until: null }, format: 'csv' });
}

async function expectQuiet(wallet) {
  await catchUp(wallet);
  expect([await lines(wallet), alarmsShown(wallet)]).toEqual([[], []]);
}

async function actorsOf(wallet, account = wallet.from) {
  await catchUp(wallet);
  return (await wallet.movements(account)).flatMap(({ actor }) => actor?.text ?? []);
}

async function vouchForAll(wallet) {
  const ids = (await wallet.call('alarms.list')).flatMap(({ lines }) => lines.flatMap(({ ids }) => ids));
  await wallet.call('alarms.vouch', { ids });
}

async function clientFor(wallet) {
  const [{ nodeUrls }] = await wallet.call('networks.list');
  return new ChainClient({ nodeUrls, chainRid: wallet.chainRid });
}

async function leaked(passphrase = null) {
  const wallet = await practiceWallet({ passphrase });
  const client = await clientFor(wallet);
  const thief = thiefWith(await secretOf(wallet, passphrase), { client, accountId: wallet.from.accountId });
  await catchUp(wallet);
  const steal = (tokens, by = thief) => by.pay(wallet.shop, wallet.asset.id, tokens * TOKEN);
  return { wallet, thief, steal };
}

/** A wallet with an account on a chain that outlives it. */
async function onSharedChain() {
  const chain = await sharedChain();
  const wallet = await chain.newWallet();
  const from = await wallet.register(chain.chainRid, wallet.key);
  const { accountId: to } = await wallet.register(chain.chainRid, await wallet.newKey());
  await faucet(chain.sandbox, from.accountId);
  await catchUp(wallet);
  const [{ asset }] = (await wallet.account(from)).balances;
  const thief = thiefWith(await secretOf(wallet), { client: clientOf(chain.sandbox), ...from });
  return {
    ...chain,
    wallet,
    from,
    to,
    asset,
    thief,
    steal: (tokens) => thief.pay(to, asset.id, tokens * TOKEN),
  };
}

test('a script that adds a key and pays raises an alarm, which stays until it is answered', async () => {
  const { wallet, thief, steal } = await leaked();
  const { from: account } = wallet;
  await wallet.confirm(await wallet.draft(TOKEN));
  const accomplice = await thief.addKey();
  // No balance has moved, and nobody asks for a reading.
  await expect.poll(() => alarmsShown(wallet)).toHaveLength(1);
  await steal(500n);
  await steal(20n);
  await steal(3n, accomplice);
  await expect
    .poll(() => lines(wallet))
    .toEqual([
      [
        expect.stringMatching(/^Access given: key \S+ may manage the account and move tokens$/),
        'Key 1, outside this wallet',
      ],
      [expect.stringMatching(/^Sent 520 PLAY to .* in 2 payments$/), 'Key 1, outside this wallet'],
      [expect.stringMatching(/^Sent 3 PLAY/), expect.stringMatching(/^An unknown key 0/)],
    ]);
  expect((await actorsOf(wallet)).at(-1)).toBe('This wallet, with Key 1');
  const marked = (await wallet.activity()).filter(({ hasAlarm }) => hasAlarm);
  expect(marked.map(({ kind }) => kind)).toEqual(['movement', 'movement', 'movement', 'access']);

  const records = () => wallet.call('access.records', { account });
  const [own, added] = (await records()).sort((a, b) => a.isStranger - b.isStranger);
  expect([own, added]).toMatchObject([
    { isStranger: false, use: { payments: 3, changes: 1 } },
    { isStranger: true, use: { payments: 1, changes: 0, lastAt: marked[0].timestamp } },
  ]);
  const stored = await wallet.call('access.stored', { account });
  expect(stored.map(({ sentence }) => sentence).sort()).toEqual([
    expect.stringMatching(/^Key 0.* may .*move tokens/),
    expect.stringMatching(/^Key 1 may .*move tokens/),
  ]);
  const byAdded = await wallet.call('activity.list', { account, signedBy: added.id, after: null });
  expect(byAdded.items).toMatchObject([{ movement: { amount: 3n * TOKEN } }]);

  const told = wallet.notified.length;
  await wallet.restart();
  await catchUp(wallet);
  expect([(await lines(wallet)).length, wallet.notified.length]).toEqual([3, told]);
  await vouchForAll(wallet);
  expect(await lines(wallet)).toEqual([]);
  expect((await records()).filter(({ isStranger }) => isStranger)).toEqual([]);
});

test('a locked wallet raises the alarm and names nothing', async () => {
  const { wallet, steal } = await leaked(PASSPHRASE);
  await wallet.call('vault.lock');
  await steal(500n);
  await expect
    .poll(() => alarmsShown(wallet))
    .toEqual([
      { title: 'Was this you?', body: 'An account was used from outside this wallet. Unlock Latchkey now.' },
    ]);
  await expect(wallet.call('alarms.list')).rejects.toThrow(/locked/i);
});

test('a key that is also used elsewhere pays quietly, and still cannot change access unnoticed', async () => {
  const { wallet, thief, steal } = await leaked();
  await wallet.call('alarms.setQuiet', { keys: [wallet.key], isQuiet: true });
  await steal(5n);
  await expectQuiet(wallet);
  expect(await actorsOf(wallet)).toEqual(['Key 1, outside this wallet']);
  await thief.addKey();
  await expect
    .poll(() => lines(wallet))
    .toEqual([[expect.stringContaining('Access given'), expect.any(String)]]);
});

test('what happened while the wallet was closed is reported, to a watcher too, but not after a restore', async () => {
  const { wallet, from, thief, steal, newWallet, chainRid } = await onSharedChain();
  await steal(1n);
  await expect.poll(() => lines(wallet)).toHaveLength(1);
  await vouchForAll(wallet);
  const watcher = await newWallet();
  await watcher.call('accounts.watch', { chainRid, who: from.accountId, name: 'Cold' });
  await expectQuiet(watcher);
  const file = join(temporaryFolder(), 'backup');
  wallet.picked = file;
  await wallet.call('backup.save', { password: PASSPHRASE, passphrase: null });

  await wallet.restart(async () => {
    await thief.addKey();
    await steal(7n);
  });
  for (const each of [wallet, watcher]) await expect.poll(() => lines(each)).toHaveLength(2);
  expect(await watcher.call('alarms.list')).toMatchObject([{ name: 'Cold', isOwn: false }]);

  const restored = await newWallet({ online: false });
  await restored.call('backup.restore', { file: await restored.pick(file, 'backup'), password: PASSPHRASE });
  await expectQuiet(restored);
  await steal(2n);
  await expect
    .poll(() => lines(restored))
    .toEqual([['Sent 2 PLAY to Account 2', 'Key 1 (restored), outside this wallet']]);
});

test('a key that was removed here and is added again from outside raises an alarm', async () => {
  const { wallet, from: account, sandbox } = await onSharedChain();
  const client = clientOf(sandbox);
  const pairs = [{ pubKey: wallet.key, privKey: await secretOf(wallet) }, recordedKeys.k1];
  await wallet.call('keys.importHex', { kind: 'chromia', hex: recordedKeys.k1.privKey });
  const descriptor = soleOwner(toHex(fromHex(recordedKeys.k1.pubKey)));
  for (const change of [{ kind: 'add', descriptor }, { kind: 'removeOthers' }]) {
    await wallet.confirm(await wallet.call('access.change', { account, change }));
    await expectQuiet(wallet);
  }
  const [main] = (await wallet.call('access.show', { account })).descriptors;
  const auth = op('ft4.ft_auth', fromHex(account.accountId), fromHex(main.id));
  await sendAs(client, pairs, auth, op('ft4.add_auth_descriptor', descriptorToGtv(descriptor)));
  await expect.poll(() => lines(wallet)).toHaveLength(1);
  await sendAs(client, pairs.slice(0, 1), auth, op('ft4.delete_all_auth_descriptors_except_main'));
  await expect
    .poll(async () => (await lines(wallet))[1])
    .toEqual([expect.stringContaining('Access removed'), 'Key 1, outside this wallet']);
});

test('a node that shows an old list of keys once raises no alarm', async () => {
  const wallet = await practiceWallet();
  const asksForKeys = ({ body }) => Buffer.from(body ?? '').includes('get_account_auth_descriptors');
  let old: Response;
  wallet.intercept = async (_, init, pass) => {
    const reply = await pass();
    if (asksForKeys(init)) old = reply.clone();
    return reply;
  };
  await catchUp(wallet);
  wallet.intercept = undefined;
  await wallet.confirm(
    await wallet.call('logins.begin', { account: wallet.from, terms: {}, keeping: 'stored' }),
  );
  await catchUp(wallet);
  wallet.intercept = (_, init, pass) => {
    if (!asksForKeys(init)) return pass();
    wallet.intercept = undefined;
    return old;
  };
  await expectQuiet(wallet);
  expect(wallet.intercept).toBeUndefined();
  await expectQuiet(wallet);
});

test('a whole tour of ordinary use, with a dapp’s signature and login and a joint account, raises no alarm', async () => {
  const { wallet, app, transaction, approved } = await paired({ kind: 'evm' });
  const { from: account, chainRid: chain } = wallet;
  const client = await clientFor(wallet);
  await catchUp(wallet);
  const operations = transaction.operations.slice(0, 2);
  const { r, s, v } = await approved({ kind: 'evm-sign', chain, signer: wallet.key, operations });
  const [auth, transfer] = operations.map(({ name, args }) =>
    op(name, ...args.map((arg) => parseLiteral(arg))),
  );
  await sendAs(
    client,
    [],
    op(auth.name, auth.args[0], auth.args[1], [[fromHex(r), fromHex(s), v]]),
    transfer,
  );
  await expectQuiet(wallet);

  const { k1 } = recordedKeys;
  const ticket = await app.begin({
    kind: 'login',
    chain,
    account: account.accountId,
    key: k1.pubKey,
    flags: ['T'],
  });
  await wallet.yes();
  const status = async () => (await app.call('GET', `requests/${ticket.id}`)).body;
  await expect.poll(status).toMatchObject({ state: 'countersign' });
  const { txRid } = await status();
  await wallet.call('logins.countersign', {
    txRid,
    signature: toHex(signDigest(fromHex(txRid), fromHex(k1.privKey))),
  });
  await wallet.reaches(txRid, 'confirmed');
  const [, login] = (await wallet.call('access.show', { account })).descriptors;
  const asLogin = op('ft4.ft_auth', fromHex(account.accountId), fromHex(login.id));
  await sendAs(client, [k1], asLogin, transfer);
  expect(await actorsOf(wallet)).toEqual([
    `The login of ${DAPP}`,
    expect.stringMatching(`^This wallet, with .*, for ${DAPP}$`),
  ]);
  expect(wallet.notified).toContainEqual({
    title: expect.stringContaining('Sent 5 PLAY'),
    body: `From Account 1 on Practice. Signed by: The login of ${DAPP}.`,
  });
  await sendAs(client, [k1], asLogin, op('ft4.delete_auth_descriptors_for_signer', fromHex(k1.pubKey)));
  await expectQuiet(wallet);
  expect((await wallet.activity())[0].change.title).toContain('Access removed');

  const partner = await startWallet();
  await partner.create();
  await partner.call('networks.addChain', { url: wallet.nodeUrl, chain, name: 'Practice' });
  const [ann, bob] = [cosigning(wallet), cosigning(partner)];
  const members = await Promise.all([wallet, partner].map(async (each) => ({ key: await each.newKey() })));
  const together = async (offered, signers?) => {
    const id = await ann.propose(offered, signers);
    await bob.cosign(await ann.save(id));
    await bob.send(id);
    for (const each of [wallet, partner]) await expectQuiet(each);
  };
  const application = {
    signers: members.map(({ key }) => key),
    required: 2,
    way: { kind: 'open' },
    login: null,
  };
  await together(await wallet.call('registration.start', { chainRid: chain, application }));
  const [{ id: accountId }] = await partner.call('accounts.list');
  const joint = { chainRid: chain, accountId };
  await wallet.confirm(await wallet.draft(10n * TOKEN, accountId));
  const payment = { from: joint, to: wallet.shop, assetId: wallet.asset.id, amount: TOKEN };
  await together(await wallet.call('payments.draft', payment), members);
  expect(await actorsOf(wallet, joint)).toEqual([expect.stringContaining('through a proposal')]);

  await wallet.confirm(await wallet.call('logins.begin', { account, terms: {}, keeping: 'stored' }));
  const change = { kind: 'replaceMain', descriptor: soleOwner(await wallet.newKey()) };
  await wallet.confirm(await wallet.call('access.change', { account, change }));
  await wallet.confirm(await wallet.draft(TOKEN));
  await expectQuiet(wallet);
});

/** Whoever has a key can work out the nonce of one of its signatures, and sign another text with the same `r`. */
function signWithSameR(privateKey, signed, text) {
  const { n } = Point.CURVE();
  const number = (hex) => BigInt(`0x${hex}`);
  const digest = (text) =>
    number(toHex(keccak_256(Buffer.from(`\x19Ethereum Signed Message:\n${Buffer.byteLength(text)}${text}`))));
  const product = number(signed.r) * number(privateKey);
  const s =
    (number(signed.s) * (digest(text) + product) * etc.invert(digest(signed.message) + product, n)) % n;
  return [fromHex(signed.r), fromHex(s.toString(16).padStart(64, '0')), signed.v];
}

test('a thief’s EVM signature that shares its r with one of this wallet’s, or has one behind it, raises an alarm', async () => {
  const { wallet, transaction, approved } = await paired({ kind: 'evm' });
  const client = await clientFor(wallet);
  await catchUp(wallet);
  const operations = transaction.operations.slice(0, 2);
  const signed = await approved({ kind: 'evm-sign', chain: wallet.chainRid, signer: wallet.key, operations });
  const [auth, transfer] = operations.map(({ name, args }) =>
    op(name, ...args.map((arg) => parseLiteral(arg))),
  );
  const send = (...signatures) =>
    sendAs(client, [], op(auth.name, auth.args[0], auth.args[1], signatures), transfer);
  const own = [fromHex(signed.r), fromHex(signed.s), signed.v];
  await send(own);
  await expectQuiet(wallet);

  const [stolen, version] = [await secretOf(wallet), await client.hashVersion()];
  const forged = (counter) => {
    const nonce = merkleHash([fromHex(wallet.chainRid), transfer.name, transfer.args, counter], version);
    return signWithSameR(stolen, signed, signed.message.replace(/\w{64}$/, toHex(nonce)));
  };
  await send(forged(1));
  await send(forged(2), own);
  await expect
    .poll(() => lines(wallet))
    .toEqual([
      [
        expect.stringMatching(/^Sent 10 PLAY .* in 2 payments$/),
        expect.stringContaining('outside this wallet'),
      ],
    ]);
});

test('a request to withdraw the stake raises an alarm, unless it was signed here', async () => {
  const [clock, economy] = [hurriedClock(100), 5];
  const sandbox = await testSandbox({ now: clock.now });
  const client = clientOf(sandbox, economy);
  const wallet = await startWallet({ clock });
  await wallet.create();
  await wallet.call('networks.addChain', { url: sandbox.url, chain: client.chainRid, name: 'Economy' });
  wallet.key = await wallet.newKey();
  const staker = await openStaker(wallet, client.chainRid, await economyAdminOf(client), wallet.key);
  for (const request of [() => staker.add(100n * CHR), staker.withdraw, staker.cancel]) {
    clock.skip(5000);
    sandbox.buildBlocks(economy);
    await wallet.confirm(await request());
    await expectQuiet(wallet);
  }
  clock.skip(2 * 3_600_000);
  sandbox.buildBlocks(economy);
  await expectQuiet(wallet);
  await thiefWith(await secretOf(wallet), { client, ...staker.account }).send(op(WITHDRAW));
  await expect.poll(() => alarmsShown(wallet)).toHaveLength(1);
  await catchUp(wallet);
  expect(await lines(wallet)).toEqual([
    [expect.stringMatching(/^Asked to withdraw the stake of 100 pCHR, due /), expect.any(String)],
  ]);
});

test('a login of this wallet that pays, expires or logs out, and a new main key, raise no alarm', async () => {
  const wallet = await practiceWallet();
  const { from: account, call } = wallet;
  const logIn = async (terms) => {
    await wallet.confirm(await call('logins.begin', { account, terms, keeping: 'stored' }));
    await catchUp(wallet);
  };
  await logIn({ lifetimeMs: 60_000 });
  await logIn({ flags: ['T'] });
  wallet.clock.skip(120_000);
  await call('accounts.faucet', { account });
  await wallet.confirm(await wallet.draft(1n));
  await call('logins.end', { key: (await call('logins.list', { account })).at(-1).key });
  await expect.poll(() => call('logins.list', { account })).toEqual([]);
  const change = { kind: 'replaceMain', descriptor: soleOwner(await wallet.newKey()) };
  await wallet.confirm(await call('access.change', { account, change }));
  await expectQuiet(wallet);
  expect((await wallet.activity()).filter(({ kind }) => kind === 'access')).toEqual([]);
});

test.for(['chromia', 'evm'])(
  '%s co-signers raise an alarm only in a wallet that never saw their proposal',
  async (kind) => {
    const chain = await sharedChain({ kind });
    const [ann, bob, cat] = await Promise.all([chain.newWallet(), chain.newWallet(), chain.newWallet()]);
    const { from, pay } = await chain.openAccount([ann, bob, cat], 2);
    for (const each of [ann, bob, cat]) await catchUp(each);

    const id = await ann.propose(await pay(ann, 1n), [ann, bob]);
    await bob.cosign(await ann.save(id));
    await bob.send(id);
    for (const each of [ann, bob]) await expectQuiet(each);
    expect(await actorsOf(ann, from)).toEqual([expect.stringContaining('through a proposal')]);
    await expect
      .poll(() => lines(cat))
      .toEqual([[expect.stringContaining('Sent'), expect.stringMatching(/^Co-signers /)]]);
  },
);

test('on FT3 too, a stranger raises an alarm and the wallet itself none', async () => {
  const wallet = await ft3Wallet();
  const { client, from, other, assetId } = wallet;
  await catchUp(wallet);
  // The chain deletes a key that is not active yet at the account's next operation.
  const early = keyWith(await wallet.newKey(), ['A'], ['block_height', 'ge', 1000]);
  await wallet.confirm(await wallet.change({ kind: 'add', descriptor: early }));
  await catchUp(wallet);
  await wallet.confirm(await wallet.draft(1n));
  for (const change of [
    { kind: 'add', descriptor: soleOwner(await wallet.newKey()) },
    { kind: 'removeOthers' },
  ]) {
    const keep = change.kind === 'removeOthers' && { keep: from.accountId };
    await wallet.confirm(await wallet.change({ ...change, ...keep }));
    await expectQuiet(wallet);
  }
  const thief = thiefWith(await secretOf(wallet), { client, ...from, library: 'ft3' });
  await thief.addKey();
  await thief.pay(other.accountId, assetId, 5n);
  await expect
    .poll(() => lines(wallet))
    .toEqual([
      [expect.stringContaining('Access given'), 'Key 1, outside this wallet'],
      ['Sent 5 GOLD to Account 2', 'Key 1, outside this wallet'],
    ]);
});

test('entries that an older release stored learn who signed them, and an idle chain is asked for nothing else', async () => {
  const wallet = await practiceWallet();
  await wallet.confirm(await wallet.draft(1n));
  await catchUp(wallet);
  await wallet.restart(() => {
    using database = new DatabaseSync(join(wallet.dataFolder, 'wallet.db'));
    database.exec('UPDATE history SET signedBy = NULL; DELETE FROM access_lists; DELETE FROM access_events');
  });
  expect(await actorsOf(wallet)).toEqual(['This wallet, with Key 1']);
  await expectQuiet(wallet);

  wallet.requests.length = 0;
  await expect.poll(() => wallet.requests.length).toBeGreaterThanOrEqual(20);
  const asked = wallet.requests.filter(({ url }) => url.includes(wallet.chainRid));
  expect(new Set(asked.map(({ body }) => decodeGtv(body)[0]))).toEqual(new Set(['last_block_info']));
});
