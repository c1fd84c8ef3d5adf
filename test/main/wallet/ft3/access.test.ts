import { expect, test } from 'vitest';
import { descriptorToGtv } from '../../../../main/tokens/ft3/descriptor.ts';
import { sendAs } from '../../../support/admin.ts';
import { ft3Wallet, keyWith } from '../../../support/ft3.ts';
import { payoutSteps } from '../../../support/payouts.ts';

const HOUR = 3_600_000;
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const add = async (wallet, descriptor) => wallet.confirm(await wallet.change({ kind: 'add', descriptor }));
const pairOf = async (wallet, id) => ({
  pubKey: id,
  privKey: await wallet.call('keys.revealKey', { id, passphrase: null }),
});

test('rules that the wallet set are remembered across a restart, and those of others are said to be unknown', async () => {
  const wallet = await ft3Wallet();
  const { from, key, client } = wallet;
  const [own, foreign] = [await wallet.newKey(), await wallet.newKey()];
  const limited = keyWith(own, ['A'], ['block_height', 'lt', 500], ['op_count', 'le', 7]);
  await add(wallet, limited);
  const args = [
    from.accountId,
    from.accountId,
    descriptorToGtv(keyWith(foreign, ['T'], ['block_height', 'lt', 500])),
  ];
  await sendAs(client, [await pairOf(wallet, key), await pairOf(wallet, foreign)], {
    name: 'ft3.add_auth_descriptor',
    args,
  });
  await wallet.restart();

  const [first, second, third] = await wallet.descriptors();
  expect([first, second]).toMatchObject([
    { rules: [] },
    { rules: limited.rules, uses: { left: 7n, of: 7n } },
  ]);
  expect([first, second, third].map((each) => each.rulesUnknown)).toEqual([undefined, undefined, true]);
  expect(third.sentence).toMatch(/may move tokens within unknown limits$/);
  // It is the weaker key, but it may have expired.
  expect((await wallet.reviewOf(await wallet.draft(1n))).signers).toMatchObject([{ id: key }]);
});

test('the last key that may manage the account is not removed, until another lasting one may', async () => {
  const wallet = await ft3Wallet();
  const [spender, heir] = [await wallet.newKey(), await wallet.newKey()];
  const first = { kind: 'remove', id: wallet.from.accountId };
  await add(wallet, keyWith(spender, ['T']));
  await add(wallet, keyWith(heir, ['A'], ['block_time', 'gt', Date.now() + HOUR]));
  for (const change of [first, { kind: 'removeSigner', signer: wallet.key }]) {
    await expect(wallet.change(change)).rejects.toThrow(/the last key that is known to manage the account/);
  }

  await add(wallet, keyWith(heir, ['A', 'T']));
  await wallet.confirm(await wallet.change(first));
  expect(await wallet.descriptors()).toMatchObject([{ signers: [spender] }, { signers: [heir], rules: [] }]);
});

test('removing all others keeps the key that can do most, or the one that is named', async () => {
  const wallet = await ft3Wallet();
  const manager = await wallet.newKey();
  await add(wallet, keyWith(manager, ['A']));
  const [first, second] = await wallet.descriptors();
  const { effects } = await wallet.reviewOf(await wallet.change({ kind: 'removeOthers' }));
  expect(effects[0].details).toContainEqual({ label: 'Stays', kind: 'id', value: first.id });

  await wallet.confirm(await wallet.change({ kind: 'removeOthers', keep: second.id }));
  expect(await wallet.descriptors()).toMatchObject([{ id: second.id }]);
});

test("a key that is not active yet gets a warning, and so does the account's next operation, which drops it", async () => {
  const wallet = await ft3Wallet();
  const descriptor = keyWith(await wallet.newKey(), ['T'], ['block_time', 'ge', Date.now() + HOUR]);
  const preview = await wallet.call('access.preview', {
    account: wallet.from,
    change: { kind: 'add', descriptor },
  });
  expect(codesOf(preview)).toEqual(['dropped-if-early']);
  expect(codesOf((await add(wallet, descriptor)).review)).toEqual(['dropped-if-early']);
  expect(await wallet.descriptors()).toMatchObject([{}, { state: 'not yet active' }]);

  const { load, draft } = payoutSteps(wallet, wallet.from, wallet.assetId);
  const payout = await draft(await load(`${wallet.other.accountId},2`));
  expect(codesOf(await wallet.reviewOf(payout))).toEqual(['drops-early-key']);
  expect(codesOf((await wallet.confirm(await wallet.draft(1n))).review)).toEqual(['drops-early-key']);
  expect(await wallet.descriptors()).toHaveLength(1);
});

test('a key that is not active yet can be removed, though the chain has no operation for it', async () => {
  const wallet = await ft3Wallet();
  await add(wallet, keyWith(await wallet.newKey(), ['A', 'T'], ['block_height', 'ge', 1000]));
  const [first, { id }] = await wallet.descriptors();
  await wallet.confirm(await wallet.change({ kind: 'remove', id }));
  expect(await wallet.descriptors()).toEqual([first]);
});

test('what FT3 cannot hold is refused in plain words', async () => {
  const wallet = await ft3Wallet();
  const change = (descriptor, kind = 'add') => wallet.change({ kind, descriptor });
  const rule = ['block_height', 'lt', 500];
  await expect(change(keyWith(await wallet.newKey('evm'), ['T']))).rejects.toThrow(/Chromia keys only/);
  await expect(change(keyWith(wallet.key, ['T'], rule, rule, rule, rule))).rejects.toThrow(
    /at most 3 limits/,
  );
  await expect(change(keyWith(wallet.key, ['T', 'A']))).rejects.toThrow(/already has that key/);
  await expect(change(keyWith(wallet.key, ['A']), 'replaceMain')).rejects.toThrow(/no main key/);
  expect((await wallet.call('registration.offers', { chainRid: wallet.chainRid })).ways).toEqual([
    { kind: 'open' },
  ]);
});

test("an account is found by its id, by a descriptor's and by a participant", async () => {
  const wallet = await ft3Wallet();
  const guest = await wallet.newKey();
  await add(wallet, keyWith(guest, ['T']));
  const [, { id }] = await wallet.descriptors();
  for (const who of [wallet.from.accountId, id, guest]) {
    const watching = wallet.call('accounts.watch', { chainRid: wallet.chainRid, who, name: 'Found' });
    await expect(watching).rejects.toThrow('That account is in this wallet already.');
  }
});

test('an EVM key, which can open no account here, is not offered to an app', async () => {
  const wallet = await ft3Wallet();
  const [chromia, evm] = [await wallet.newKey(), await wallet.newKey('evm')];
  const offered = (await wallet.call('bridge.offers', { chainRid: wallet.chainRid })).flatMap(
    ({ keys }) => keys,
  );
  expect([offered.includes(chromia), offered.includes(evm)]).toEqual([true, false]);
});
