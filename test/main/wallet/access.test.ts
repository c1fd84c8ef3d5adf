import { expect, test } from 'vitest';
import { soleOwner } from '../../../shared/descriptors.ts';
import { adminOf } from '../../support/admin.ts';
import { DAY, sharedChain } from '../../support/cosigners.ts';
import { keyOf } from '../../support/recorded-chain.ts';
import { clientOf, recordedDapp, testSandbox } from '../../support/sandbox.ts';
import { hurriedClock, practiceWallet, startWallet } from '../../support/wallet.ts';

const together = (required, ...signers) => ({ ...soleOwner(signers[0]), kind: 'multi', required, signers });

async function setUp() {
  const wallet = await practiceWallet();
  const { from: account, call } = wallet;
  return Object.assign(wallet, {
    change: (change) => call('access.change', { account, change }),
    preview: (change) => call('access.preview', { account, change }),
    descriptors: async () => (await call('access.show', { account })).descriptors,
  });
}

test('the editor warns of handing over control and of a lock-out, and of nothing where there is neither', async () => {
  const wallet = await setUp();
  const [own, second, stranger, another] = [wallet.key, await wallet.newKey(), keyOf('k1'), keyOf('k2')];
  const codes = async (kind, descriptor) =>
    (await wallet.preview({ kind, descriptor })).warnings.map(({ code }) => code);
  const inAYear = { variable: 'block_time', operator: 'ge', value: BigInt(wallet.clock.now() + 365 * DAY) };

  expect(await codes('add', { ...soleOwner(stranger), rules: [inAYear] })).toEqual([
    'gives-control',
    'never-expires',
  ]);
  expect(await codes('add', together(2, own, second, stranger))).toEqual([]);
  expect(await codes('add', { ...soleOwner(second), rules: [{ ...inAYear, operator: 'eq' }] })).toEqual([
    'exact-time',
  ]);
  expect(await codes('replaceMain', soleOwner(second))).toEqual(['replaces-main']);
  expect(await codes('replaceMain', together(2, own, stranger))).toEqual(['replaces-main', 'needs-others']);
  expect(await codes('replaceMain', together(2, stranger, another))).toEqual([
    'replaces-main',
    'gives-control',
    'locks-out',
  ]);
  expect(await wallet.preview({ kind: 'add', descriptor: soleOwner(own) })).toMatchObject({
    sentence: 'Let Key 1 manage the account and move tokens',
    refusal: { message: expect.stringContaining('already has that key') },
  });
});

test('removals that the chain would refuse are refused first, and one that locks the wallet out is warned of', async () => {
  const wallet = await setUp();
  const [second, brief] = [await wallet.newKey(), await wallet.newKey()];
  await expect(wallet.change({ kind: 'removeOthers' })).rejects.toThrow(/nothing to remove/);
  await wallet.confirm(await wallet.change({ kind: 'add', descriptor: soleOwner(second) }));
  const once = {
    ...soleOwner(brief),
    flags: ['T'],
    rules: [{ variable: 'op_count', operator: 'le', value: 1n }],
  };
  await wallet.confirm(await wallet.change({ kind: 'add', descriptor: once }));
  await wallet.confirm(await wallet.draft(1n));

  const [main, manager, spent] = await wallet.descriptors();
  expect(spent).toMatchObject({
    state: 'spent',
    sentence: 'Key 3 could move tokens once',
    uses: { left: 0n, of: 1n },
  });
  await expect(wallet.change({ kind: 'remove', id: main.id })).rejects.toThrow(/Replace it instead/);
  await expect(wallet.change({ kind: 'removeSigner', signer: wallet.key })).rejects.toThrow(
    /Replace it instead/,
  );

  for (const id of [wallet.key, brief]) await wallet.call('keys.remove', { id, passphrase: null });
  const { warnings, effects } = await wallet.reviewOf(
    await wallet.change({ kind: 'remove', id: manager.id }),
  );
  expect(warnings).toMatchObject([{ code: 'locks-out', severity: 'danger' }]);
  expect(effects[0].details[1].value).toBe('The right of Key 2 to manage the account and move tokens');
});

test('before a rotation, every other place where the old key works is listed', async () => {
  const wallet = await setUp();
  const [{ chains }] = await wallet.call('networks.list');
  const places = async () =>
    (await wallet.call('access.mainKeyUsage', { account: wallet.from })).places.map(({ chain, account }) => [
      chain.name,
      account.name,
    ]);
  expect(await places()).toEqual([]);
  await wallet.register(chains[1].rid, wallet.key);
  await wallet.confirm(
    await wallet.change({ kind: 'add', descriptor: { ...soleOwner(wallet.key), flags: ['T'] } }),
  );
  expect(await places()).toEqual([
    ['Practice', 'Account 1'],
    ['Workshop', 'Account 1'],
  ]);
});

test('a login that needs a co-signer keeps its key while the proposal waits, and then pays alone', async () => {
  const chain = await sharedChain();
  const [ada, ben] = [await chain.newWallet(), await chain.newWallet()];
  const { from: account, pay } = await chain.openAccount([ada, ben], 2);
  const login = await ada.call('logins.begin', { account, terms: { flags: ['T'] }, keeping: 'until-exit' });
  const id = await ada.propose(login, [ada, ben]);
  await chain.passTime(DAY / 2, account.accountId);
  await ada.open(await ben.cosign(await ada.save(id)));
  await ada.send(id);
  expect((await ada.confirm(await pay(ada, 1n))).review.signers).toMatchObject([{ name: 'Login key 1' }]);
});

test("a transaction waits for a rate-limit point, which only the chain's time brings, also across a restart", async () => {
  const clock = hurriedClock();
  let now = clock.now();
  const sandbox = await testSandbox({
    chains: [{ ...recordedDapp('ft4-ratelimit'), iid: 1 }],
    now: () => now,
  });
  const wallet = await startWallet({ clock });
  await wallet.create();
  const chainRid = await wallet.call('networks.addChain', { url: sandbox.url, chain: '1', name: 'Limited' });
  const account = await wallet.register(chainRid, await wallet.newKey());
  const to = (await wallet.register(chainRid, await wallet.newKey())).accountId;
  const admin = adminOf(clientOf(sandbox));
  const assetId = await admin.asset('Test Token');
  await admin.mint(account, assetId, 10n);
  const pay = (amount) => wallet.call('payments.draft', { from: account, to, assetId, amount });
  const points = async () => (await wallet.call('access.show', { account })).points;

  expect(await points()).toEqual({ available: 1, max: 3, recoveryMs: 5000 });
  await wallet.confirm(await pay(1n));
  const second = await pay(2n);
  expect((await wallet.reviewOf(second)).warnings).toMatchObject([{ code: 'waits-for-points' }]);
  const txRid = await wallet.approve(second);
  await wallet.reaches(txRid, 'throttled');

  now += 6000;
  clock.skip(6000);
  const asked = wallet.requests.length;
  await wallet.restart();
  await expect
    .poll(() => wallet.requests.slice(asked).filter(({ url }) => url.endsWith('/status')).length)
    .toBeGreaterThan(2);
  expect(wallet.requests.slice(asked).filter(({ url, body }) => url.includes('/tx/') && body)).toEqual([]);
  sandbox.buildBlocks(1);
  await wallet.reaches(txRid, 'confirmed');
  expect((await points()).available).toBe(0);
});
