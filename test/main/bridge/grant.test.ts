import { expect, test } from 'vitest';
import { bridgedWallet, bytes, paired, pairedApp, payment } from '../../support/bridge.ts';
import { recordedKeys } from '../../support/recordings.ts';

const OTHER_KEY = recordedKeys.admin.pubKey.toUpperCase();

/** Lets the wallet's first key spend from another account too. */
async function letIn(wallet, account) {
  const descriptor = { kind: 'single', signers: [wallet.key], required: 1, flags: ['T'], rules: [] };
  await wallet.confirm(await wallet.call('access.change', { account, change: { kind: 'add', descriptor } }));
}

test.for(['chromia', 'evm'])(
  'a shared %s key signs for no account or chain outside the grant',
  async (kind) => {
    const { wallet, app, transaction } = await paired({ kind });
    const key = await wallet.newKey(kind);
    const savings = await wallet.register(wallet.chainRid, key);
    await wallet.call('accounts.faucet', { account: savings });
    const outside = { code: 'not-granted' };
    expect(
      await app.ask({ kind: 'send', transaction: await payment(wallet, 1n, { from: savings }) }),
    ).toMatchObject(outside);
    expect(await app.ask({ kind: 'sign', transaction, signer: key })).toMatchObject(outside);
    const [{ chains }] = await wallet.call('networks.list');
    expect(
      await app.ask({ kind: 'sign', transaction: { ...transaction, chain: chains[1].rid } }),
    ).toMatchObject({
      ...outside,
      message: expect.stringContaining(`chain ${chains[1].rid}`),
    });

    await letIn(wallet, savings);
    const reaching = await payment(wallet, 1n, { from: savings });
    const named = { ...outside, message: expect.stringContaining(`account ${savings.accountId}`) };
    expect(await app.ask({ kind: 'sign', transaction: reaching })).toMatchObject(named);
    const login = { kind: 'login', chain: wallet.chainRid, account: savings.accountId, key: OTHER_KEY };
    expect(await app.ask(login)).toMatchObject(named);
    if (kind === 'evm') {
      // A joining signer's message is also the one that authorises at counter 0.
      const [auth, transfer] = reaching.operations;
      const consent = { name: 'ft4.evm_signatures', args: [`[${bytes(wallet.key)}]`, '[null]'] };
      const disguised = { kind: 'evm-sign', chain: wallet.chainRid, signer: wallet.key };
      const forAccount = { name: 'ft4.ft_auth', args: auth.args.slice(0, 2) };
      expect(await app.ask({ ...disguised, operations: [consent, forAccount, transfer] })).toMatchObject(
        named,
      );
      expect((await app.ask({ ...disguised, operations: [consent, transfer] })).message).toMatch(
        /for which account/,
      );
    }
    expect(await wallet.signedForApps()).toEqual([]);
  },
);

test("an EVM signature whose message names no account is refused until all of the key's accounts are shared, and is a danger then", async () => {
  const wallet = await bridgedWallet({ kind: 'evm' });
  const [{ chains }] = await wallet.call('networks.list');
  const { rid } = chains.find(({ hashVersion }) => hashVersion === 2);
  const account = await wallet.register(rid, wallet.key);
  const app = await pairedApp(wallet, { accounts: [account] });
  const [{ id }] = (await wallet.call('access.show', { account })).descriptors;
  const auth = { name: 'ft4.evm_auth', args: [bytes(account.accountId), bytes(id), '[null]'] };
  const asking = (operation) => ({
    kind: 'evm-sign',
    chain: rid,
    signer: wallet.key,
    operations: [auth, operation],
  });
  const warningsFor = async (operation) => {
    await app.begin(asking(operation));
    const { requestId } = await wallet.next();
    const { warnings } = await wallet.reviewOf({ requestId });
    await wallet.no();
    return warnings.map(({ code }) => code);
  };
  // The account's id among the arguments does not tie the signature to it.
  const stake = { name: 'workshop.stake', args: [bytes(account.accountId), '1L'] };
  expect(await warningsFor(stake)).not.toContain('any-account');
  const other = await wallet.register(rid, await wallet.newKey());
  await letIn(wallet, other);
  const outside = { code: 'not-granted', message: expect.stringContaining(other.accountId) };
  expect(await app.ask(asking(stake))).toMatchObject(outside);
  const transaction = { chain: rid, operations: [auth, stake] };
  expect(await app.ask({ kind: 'send', transaction })).toMatchObject(outside);
  expect(await warningsFor({ name: 'ft4.delete_auth_descriptor', args: [bytes(id)] })).not.toContain(
    'any-account',
  );

  const [paired] = await wallet.call('bridge.apps');
  await wallet.call('bridge.share', { id: paired.id, accounts: [account, other], mayBroadcast: false });
  expect(await warningsFor(stake)).toContain('any-account');
});

test("on FT3, where any operation can act for a key's accounts, all of them must be shared", async () => {
  const wallet = await bridgedWallet();
  const [{ chains }] = await wallet.call('networks.list');
  const { rid } = chains.find(({ library }) => library === 'FT3');
  const [offer] = await wallet.call('bridge.offers', { chainRid: rid });
  const shared = await wallet.register(rid, wallet.key);
  expect(offer.accountId).toBe(shared.accountId);
  const app = await pairedApp(wallet, { accounts: [shared] });
  const request = {
    kind: 'sign',
    transaction: { chain: rid, operations: [{ name: 'play', args: [] }], signers: [wallet.key] },
  };
  expect((await Promise.all([app.ask(request), wallet.no()]))[0].code).toBe('rejected');

  const other = await wallet.register(rid, await wallet.newKey());
  await letIn(wallet, other);
  expect(await app.ask(request)).toMatchObject({
    code: 'not-granted',
    message: expect.stringContaining(other.accountId),
  });
});
