import { join } from 'node:path';
import { expect, test } from 'vitest';
import { publicKeyOf } from '../../../main/postchain/signature.ts';
import { practiceChainsOf } from '../../../main/sandbox/practice-chains.ts';
import { descriptorToGtv } from '../../../main/tokens/ft4/descriptor.ts';
import { toHex } from '../../../shared/bytes.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { adminOf, sendAs } from '../../support/admin.ts';
import { sharedChain } from '../../support/cosigners.ts';
import { HARBOUR, PLAY, PRACTICE, WORKSHOP } from '../../support/cross-chain.ts';
import { ft3Wallet, keyWith } from '../../support/ft3.ts';
import { clientOf, recordedDapp, testSandbox } from '../../support/sandbox.ts';
import { CHR, economyAdminOf, openStaker } from '../../support/staking.ts';
import { thiefWith } from '../../support/thief.ts';
import { DAY, OWN_KEY, TOKEN, walletOn } from '../../support/travelling-wallet.ts';
import { hurriedClock, startWallet, temporaryFolder } from '../../support/wallet.ts';

const [CLASSIC, ECONOMY] = [3, 5];

const stepsOf = (wallet, purpose = 'rescue') => wallet.call('rescue.steps', { purpose });
const statesOf = async (wallet, purpose?) => (await stepsOf(wallet, purpose)).map(({ state }) => state);
const descriptorsOf = async (wallet, account) => (await wallet.call('access.show', { account })).descriptors;
const isPost = (url, { method }) => method === 'POST' && url.includes('/tx/');

async function planFor(wallet, ...leaked) {
  await wallet.newPhrase();
  return wallet.call('rescue.request', { leaked });
}

const partsOf = async (wallet, plan) => (await wallet.reviewOf(plan)).parts;

function thiefOn(wallet, iid) {
  const { accountId } = wallet.accounts[iid];
  const library = iid === CLASSIC ? 'ft3' : 'ft4';
  return thiefWith(toHex(OWN_KEY), { client: clientOf(wallet.sandbox, iid), accountId, library });
}

/** A wallet with one funded account, on a chain that gives an account one point every few seconds. */
async function rationedWallet() {
  const clock = hurriedClock(100);
  // Points come back with the chain's time, so that moves only when the test says so.
  let chainTime = clock.now();
  const sandbox = await testSandbox({ now: () => chainTime });
  const client = clientOf(sandbox, ECONOMY);
  const wallet = await startWallet({ clock });
  await wallet.create();
  await wallet.call('networks.addChain', { url: sandbox.url, chain: client.chainRid, name: 'Economy' });
  const key = await wallet.newKey();
  const staker = await openStaker(wallet, client.chainRid, await economyAdminOf(client), key);
  const pass = (time) => {
    clock.skip(time);
    chainTime += time;
    sandbox.buildBlocks(ECONOMY);
  };
  return Object.assign(wallet, { client, key, staker, pass });
}

test('one approval rescues every chain, the most valuable account first, and marks the key', async () => {
  const wallet = await walletOn([WORKSHOP, CLASSIC, PRACTICE], {
    chains: [PRACTICE, WORKSHOP, CLASSIC, HARBOUR],
  });
  const { call, key } = wallet;
  await wallet.fund(PRACTICE);
  const accomplices = await Promise.all([PRACTICE, CLASSIC].map((iid) => thiefOn(wallet, iid).addKey()));
  await expect(call('rescue.request', { leaked: [key] })).rejects.toThrow('need a recovery phrase');

  const plan = await planFor(wallet, key);
  const { effects, parts, warnings } = await wallet.reviewOf(plan);
  expect(effects[0].sentence).toBe('Hand 2 accounts on 3 chains over to “Recovery phrase”');
  expect(parts).toHaveLength(3);
  expect(parts[0]).toMatchObject({
    chain: { name: 'Practice' },
    summary: 'Replace the main key, and remove every other key',
  });
  expect(warnings.filter(({ code }) => code === 'replaces-main')).toHaveLength(1);
  expect((await call('keys.list')).keys[0].isLeaked).toBeUndefined();

  await wallet.approve(plan);
  await expect.poll(() => statesOf(wallet)).toEqual(['done', 'done', 'done']);
  const { keys } = await call('keys.list');
  expect(keys).toMatchObject([{ id: key, isLeaked: true }, { origin: { kind: 'derived' } }]);
  for (const account of Object.values(wallet.accounts))
    expect(await descriptorsOf(wallet, account)).toMatchObject([{ signers: [keys[1].id] }]);
  for (const accomplice of accomplices) await expect(accomplice.addKey()).rejects.toThrow('not added');
  expect(await wallet.holdings(wallet.accounts[PRACTICE])).toEqual([1000n * TOKEN]);
  expect(await call('rescue.looseEnds')).toMatchObject([
    { title: 'Your account id is not open on Economy chain and Harbour' },
    { title: 'Chromia testnet and Chromia mainnet are off, so nothing was checked there' },
  ]);

  const change = { kind: 'add', descriptor: soleOwner(key) };
  const preview = await call('access.preview', { account: wallet.accounts[PRACTICE], change });
  expect(preview.warnings).toContainEqual(
    expect.objectContaining({ code: 'leaked-key', severity: 'danger' }),
  );

  wallet.picked = join(temporaryFolder(), 'backup');
  await call('backup.save', { password: 'correct horse battery', passphrase: null });
  const restored = await startWallet();
  await restored.call('vault.create', { passphrase: null });
  const file = await restored.pick(wallet.picked, 'backup');
  await restored.call('backup.restore', { file, password: 'correct horse battery' });
  expect((await restored.call('keys.list')).keys).toContainEqual(
    expect.objectContaining({ id: key, isLeaked: true }),
  );
});

test.for([PRACTICE, CLASSIC])(
  'a key that a thief slips into the same block goes too, on chain %i',
  async (iid) => {
    const wallet = await walletOn([iid]);
    const plan = await planFor(wallet, wallet.key);
    const blocks = wallet.sandbox.holdBlocks(iid);
    const { verdict, accomplice } = await thiefOn(wallet, iid).postKey();
    const posted = Promise.withResolvers();
    wallet.intercept = (url, init, pass) => pass().finally(() => isPost(url, init) && posted.resolve());
    await wallet.approve(plan);
    await posted.promise;
    blocks.release();

    expect(await verdict()).toMatchObject({ status: 'confirmed' });
    await expect.poll(() => statesOf(wallet)).toEqual(['done']);
    await expect(accomplice.addKey()).rejects.toThrow('not added');
  },
);

test('a rescue that is stopped before it signs goes on after a restart, with no second approval', async () => {
  const wallet = await walletOn([PRACTICE, CLASSIC]);
  const plan = await planFor(wallet, wallet.key);
  wallet.intercept = () => Promise.reject(new TypeError('fetch failed'));
  await wallet.approve(plan);
  expect(await statesOf(wallet)).toEqual(['working', 'working']);
  await wallet.restart(async () => {
    await thiefOn(wallet, PRACTICE).addKey();
    // What was signed has expired by now.
    wallet.skip(DAY / 2, [PRACTICE, CLASSIC]);
    wallet.intercept = undefined;
  });
  await expect.poll(() => statesOf(wallet)).toEqual(['done', 'done']);
  expect(await descriptorsOf(wallet, wallet.accounts[PRACTICE])).toHaveLength(1);
});

test('an approval does not cover signatures on the next day', async () => {
  const wallet = await walletOn([PRACTICE]);
  const plan = await planFor(wallet, wallet.key);
  wallet.intercept = (url, init, pass) =>
    isPost(url, init) ? Promise.reject(new TypeError('fetch failed')) : pass();
  await wallet.approve(plan);
  await wallet.restart(() => {
    wallet.skip(2 * DAY, [PRACTICE]);
    wallet.intercept = undefined;
  });
  await expect.poll(() => stepsOf(wallet)).toMatchObject([{ state: 'failed', isOpen: true }]);
  expect(await descriptorsOf(wallet, wallet.accounts[PRACTICE])).toMatchObject([{ signers: [wallet.key] }]);

  await wallet.approve(await wallet.call('rescue.request', { leaked: [] }));
  await expect.poll(() => statesOf(wallet)).toEqual(['done']);
  await expect(wallet.call('rescue.request', { leaked: [] })).rejects.toThrow('Nothing is left to rescue');
});

test('what a thief pays while the rescue waits for its block raises an alarm that is known to be over', async () => {
  const wallet = await walletOn([PRACTICE, HARBOUR]);
  await wallet.fund(PRACTICE);
  await expect.poll(() => wallet.movements(wallet.accounts[PRACTICE])).toHaveLength(1);
  const plan = await planFor(wallet, wallet.key);
  const paid = Promise.withResolvers();
  wallet.intercept = (url, init, pass) => (isPost(url, init) ? paid.promise.then(pass) : pass());
  await wallet.approve(plan);
  const shop = toHex(practiceChainsOf()[0].shop);
  await thiefOn(wallet, PRACTICE).pay(shop, PLAY, TOKEN).finally(paid.resolve);

  await expect.poll(() => statesOf(wallet)).toEqual(['done', 'done']);
  await expect.poll(() => wallet.call('alarms.list')).toMatchObject([{ lines: [{ kind: 'payment' }] }]);
  const [[{ lines }], [{ safeSince }]] = [await wallet.call('alarms.list'), await stepsOf(wallet)];
  expect(safeSince).toBeGreaterThanOrEqual(lines[0].timestamp);
});

test('a thief who gives the key to many accounts of his own cannot crowd the user’s out of the plan', async () => {
  const wallet = await walletOn([PRACTICE]);
  const leaked = { pubKey: wallet.key, privKey: toHex(OWN_KEY) };
  const open = (i) => {
    const privateKey = Buffer.alloc(32, 100 + i);
    const own = { pubKey: toHex(publicKeyOf(privateKey)), privKey: toHex(privateKey) };
    const main = { ...soleOwner(own.pubKey), kind: 'multi', signers: [own.pubKey, wallet.key] };
    const strategy = { name: 'ft4.ras_open', args: [descriptorToGtv(main), null] };
    return sendAs(clientOf(wallet.sandbox), [own, leaked], strategy, {
      name: 'ft4.register_account',
      args: [],
    });
  };
  await Promise.all([...Array(22).keys()].map(open));
  const parts = await partsOf(wallet, await planFor(wallet, wallet.key));
  expect([parts.length, parts[0].account.id]).toEqual([21, wallet.accountId]);
});

test('a rescue ends the logins of its accounts', async () => {
  const wallet = await walletOn([PRACTICE]);
  const account = wallet.accounts[PRACTICE];
  const terms = { flags: ['T'], rules: [] };
  await wallet.confirm(await wallet.call('logins.begin', { account, terms, keeping: 'stored' }));
  await wallet.approve(await planFor(wallet, wallet.key));
  await expect.poll(() => wallet.call('logins.list', { account })).toEqual([]);
  expect((await wallet.call('keys.list')).keys.map(({ origin }) => origin.kind)).not.toContain('login');
});

test('a chain that does not answer is named, and holds up no other', async () => {
  const wallet = await walletOn([PRACTICE, HARBOUR]);
  wallet.intercept = (url, _, pass) =>
    url.includes(wallet.rid(HARBOUR)) ? Promise.reject(new TypeError('fetch failed')) : pass();
  const plan = await planFor(wallet, wallet.key);
  expect((await wallet.reviewOf(plan)).warnings.at(-1).message).toMatch(/^Harbour did not answer/);
  await wallet.approve(plan);
  await expect.poll(() => statesOf(wallet)).toEqual(['done', 'failed']);
});

test('an EVM key that is used between the review and the block is asked again', async () => {
  const sandbox = await testSandbox({ chains: [recordedDapp('ft4')] });
  const client = clientOf(sandbox, recordedDapp('ft4').iid);
  const wallet = await startWallet();
  await wallet.create();
  await wallet.call('networks.addChain', { url: sandbox.url, chain: client.chainRid, name: 'Test' });
  const key = await wallet.newKey('evm');
  const from = await wallet.register(client.chainRid, key);
  const { accountId: to } = await wallet.register(client.chainRid, await wallet.newKey());
  const assetId = await adminOf(client).asset('Test Token');
  await adminOf(client).mint(from, assetId, 10n);

  const plan = await planFor(wallet, key);
  await wallet.confirm(await wallet.call('payments.draft', { from, to, assetId, amount: 1n }));
  await wallet.approve(plan);
  await expect.poll(() => statesOf(wallet)).toEqual(['done']);
  const [{ signers }] = await descriptorsOf(wallet, from);
  expect(signers).toEqual([expect.stringMatching(/^[0-9A-F]{40}$/)]);
  expect(signers).not.toContain(key);
  expect((await wallet.call('rescue.looseEnds'))[0].title).toMatch(/still works on Ethereum/);
});

test('with one rate-limit point the main key goes first, and the rest follows; a withdrawal is listed', async () => {
  const wallet = await rationedWallet();
  const { client, key, staker } = wallet;
  const { account } = staker;
  wallet.pass(5000);
  await wallet.confirm(await staker.add(100n * CHR));
  wallet.pass(15 * DAY);
  await wallet.confirm(await staker.withdraw());
  const stolen = await wallet.call('keys.revealKey', { id: key, passphrase: null });
  const thief = thiefWith(stolen, { client, accountId: account.accountId });
  const points = async () => (await wallet.call('access.show', { account })).points.available;
  await thief.addKey();
  const [{ asset }] = (await wallet.account(account)).balances;
  const nobody = 'AB'.repeat(32);
  while ((await points()) > 1) await thief.pay(nobody, asset.id, 10n * CHR);

  const plan = await planFor(wallet, key);
  const [{ limit, review }] = await partsOf(wallet, plan);
  expect(limit).toMatch(/too little allowance/);
  expect(review.effects).toMatchObject([{ sentence: expect.stringMatching(/^Replace the main key/) }]);
  await wallet.approve(plan);
  await expect
    .poll(async () => (await descriptorsOf(wallet, account)).flatMap(({ signers }) => signers))
    .not.toContain(key);
  wallet.pass(10_000);
  await expect.poll(() => statesOf(wallet)).toEqual(['done']);
  expect(await descriptorsOf(wallet, account)).toHaveLength(1);
  expect((await wallet.call('rescue.looseEnds'))[0].title).toMatch(
    /^100 pCHR staked by .* is on its way out/,
  );
});

/** A wallet whose key may only pay from its own, funded account. */
async function payOnlyWallet() {
  const wallet = await walletOn([PRACTICE]);
  const account = wallet.accounts[PRACTICE];
  await wallet.fund(PRACTICE);
  await wallet.call('keys.importHex', { hex: '07'.repeat(32), kind: 'chromia' });
  const lost = (await wallet.call('keys.list')).keys[1].id;
  const change = async (change) => wallet.confirm(await wallet.call('access.change', { account, change }));
  await change({ kind: 'add', descriptor: keyWith(wallet.key, ['T']) });
  await change({ kind: 'replaceMain', descriptor: soleOwner(lost) });
  await wallet.call('keys.remove', { id: lost, passphrase: null });
  return wallet;
}

test('a key that may only pay moves the tokens of its own account out, and says why', async () => {
  const wallet = await payOnlyWallet();
  const plan = await planFor(wallet, wallet.key);
  expect(await partsOf(wallet, plan)).toMatchObject([
    {
      summary: expect.stringMatching(/^Move 1\s000 PLAY to an account of your new phrase$/),
      limit: 'This wallet does not hold the account’s main key.',
    },
  ]);
  await wallet.approve(plan);
  await expect.poll(() => statesOf(wallet)).toEqual(['emptied']);
  const held = async () => (await wallet.call('accounts.list')).map(({ balances }) => balances);
  await expect.poll(held).toMatchObject([[], [{ asset: { id: PLAY }, amount: 1000n * TOKEN }]]);
});

test('an account that the thief has emptied first is not called emptied by the rescue', async () => {
  const wallet = await payOnlyWallet();
  const plan = await planFor(wallet, wallet.key);
  const thief = thiefWith(toHex(OWN_KEY), {
    client: clientOf(wallet.sandbox, PRACTICE),
    accountId: wallet.accountId,
    descriptorId: (await descriptorsOf(wallet, wallet.accounts[PRACTICE])).at(-1).id,
  });
  expect(await thief.pay(toHex(practiceChainsOf()[0].shop), PLAY, 1000n * TOKEN)).toBe('confirmed');
  await wallet.approve(plan);
  await expect
    .poll(() => stepsOf(wallet))
    .toMatchObject([{ state: 'failed', note: expect.stringContaining('not by the rescue') }]);
});

test('an account is not called safe when the main key that was to stay has been replaced', async () => {
  const wallet = await walletOn([PRACTICE]);
  const account = wallet.accounts[PRACTICE];
  await wallet.newPhrase();
  const spender = await wallet.newKey();
  const change = { kind: 'add', descriptor: keyWith(spender, ['T']) };
  await wallet.confirm(await wallet.call('access.change', { account, change }));
  const plan = await planFor(wallet, spender);
  const thief = thiefOn(wallet, PRACTICE);
  await thief.send({ name: 'ft4.delete_all_auth_descriptors_except_main', args: [] });
  await thief.takeOver();
  await wallet.approve(plan);
  await expect.poll(() => statesOf(wallet)).toEqual(['failed']);
});

test('the alarm stays on an account for which nothing can be done', async () => {
  const wallet = await walletOn([PRACTICE]);
  const account = wallet.accounts[PRACTICE];
  await expect.poll(() => wallet.call('access.records', { account })).toHaveLength(1);
  await thiefOn(wallet, PRACTICE).takeOver();
  await expect.poll(() => wallet.call('alarms.list')).toHaveLength(1);
  await wallet.newPhrase();
  await wallet.approve(await wallet.call('rescue.request', { leaked: [wallet.key], account }));
  expect(await statesOf(wallet)).toEqual(['failed']);
  expect(await wallet.call('alarms.list')).toHaveLength(1);
});

test('a rotation that is still to be signed does not put in a key that has leaked since', async () => {
  const wallet = await walletOn([PRACTICE]);
  const account = wallet.accounts[PRACTICE];
  await wallet.newPhrase();
  const next = await wallet.newKey();
  const plan = await wallet.call('rescue.rotate', { account, descriptor: soleOwner(next) });
  wallet.intercept = (url, init, pass) =>
    isPost(url, init) ? Promise.reject(new TypeError('fetch failed')) : pass();
  await wallet.approve(plan);
  await wallet.approve(await planFor(wallet, next));
  await wallet.restart(() => {
    wallet.skip(DAY / 2, [PRACTICE]);
    wallet.intercept = undefined;
  });
  await expect.poll(() => statesOf(wallet, 'rotation')).toEqual(['failed']);
  expect(await descriptorsOf(wallet, account)).toMatchObject([{ signers: [wallet.key] }]);
});

test('a leaked key of an FT3 account whose owner is safe is removed, and the owner stays', async () => {
  const wallet = await ft3Wallet();
  const spender = await wallet.newKey();
  await wallet.confirm(await wallet.change({ kind: 'add', descriptor: keyWith(spender, ['T']) }));
  await wallet.approve(await planFor(wallet, spender));
  await expect.poll(() => statesOf(wallet)).toEqual(['done']);
  expect(await wallet.descriptors()).toMatchObject([{ signers: [wallet.key] }]);
});

test('a joint account gets a proposal, and is safe once the others have signed', async () => {
  const { newWallet, openAccount } = await sharedChain();
  const [ann, bob] = [await newWallet(), await newWallet()];
  const { from: account } = await openAccount([ann, bob], 2);
  const plan = await planFor(ann, ann.key);
  expect((await partsOf(ann, plan))[0].limit).toMatch(/counts as one signature/);
  await ann.approve(plan);
  expect(await statesOf(ann)).toEqual(['joint']);

  const id = await ann.propose(await ann.call('rescue.propose', { account }), [ann, bob]);
  await ann.open(await bob.cosign(await ann.save(id)));
  await ann.send(id);
  await expect.poll(() => statesOf(ann)).toEqual(['done']);
  const [{ signers, required }] = await descriptorsOf(ann, account);
  expect([signers.length, required, signers.includes(bob.key), signers.includes(ann.key)]).toEqual([
    2,
    2,
    true,
    false,
  ]);
});

test('a joint account is not called safe when the thief has taken the leaked key out', async () => {
  const { newWallet, openAccount, client } = await sharedChain();
  const [ann, bob] = [await newWallet(), await newWallet()];
  const { from: account } = await openAccount([ann, bob], 1);
  await ann.approve(await planFor(ann, ann.key));
  const [{ id: descriptorId }] = await descriptorsOf(ann, account);
  const stolen = await ann.call('keys.revealKey', { id: ann.key, passphrase: null });
  await thiefWith(stolen, { client, ...account, descriptorId }).takeOver();
  await expect.poll(() => statesOf(ann)).toEqual(['failed']);
});

test('a rotation on all chains says which keys keep their access, and marks nothing as leaked', async () => {
  const wallet = await walletOn([PRACTICE, CLASSIC, HARBOUR]);
  const account = wallet.accounts[PRACTICE];
  await wallet.newPhrase();
  const [next, spender] = [await wallet.newKey(), await wallet.newKey()];
  const change = { kind: 'add', descriptor: keyWith(spender, ['T']) };
  await wallet.confirm(await wallet.call('access.change', { account, change }));
  await wallet.fund(PRACTICE);

  const plan = await wallet.call('rescue.rotate', { account, descriptor: soleOwner(next) });
  const limits = (await partsOf(wallet, plan)).map(({ limit }) => limit);
  expect(limits).toEqual([expect.stringMatching(/Key \d.* move tokens/), null, null]);
  await wallet.approve(plan);
  await expect.poll(() => statesOf(wallet, 'rotation')).toEqual(['done', 'done', 'done']);
  expect((await descriptorsOf(wallet, account)).flatMap(({ signers }) => signers).sort()).toEqual(
    [next, spender].sort(),
  );
  expect(await descriptorsOf(wallet, wallet.accounts[CLASSIC])).toMatchObject([{ signers: [next] }]);
  expect((await wallet.call('keys.list')).keys.some(({ isLeaked }) => isLeaked)).toBe(false);
});
