import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { describe, expect, test } from 'vitest';
import { keySigner } from '../../../main/postchain/builder.ts';
import { accountQueries } from '../../../main/sandbox/ft4/account-queries.ts';
import { assetQueries } from '../../../main/sandbox/ft4/asset-queries.ts';
import { authQueries } from '../../../main/sandbox/ft4/auth-queries.ts';
import { history } from '../../../main/sandbox/ft4/history.ts';
import { descriptorIdOf, descriptorToGtv, newAccountId } from '../../../main/tokens/ft4/descriptor.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { bytes, pairedApp, withBridge } from '../../support/bridge.ts';
import { consoleOf } from '../../support/console.ts';
import { lying, withoutBlocks, withoutQueries } from '../../support/false-answers.ts';
import { recordedAnswers, whileStarting } from '../../support/recorded-answers.ts';
import { recordedKeys } from '../../support/recordings.ts';
import { clientOf, recordedDapp, testSandbox } from '../../support/sandbox.ts';
import { startWallet } from '../../support/wallet.ts';

/** A wallet on the twin of the recorded FT4 dapp, less some of its modules. `intercept` is there from the start. */
async function onDappWithout(modules, intercept = undefined) {
  const dapp = recordedDapp('ft4');
  const sandbox = await testSandbox({
    chains: [{ ...dapp, modules: dapp.modules.filter((module) => !modules.includes(module)) }],
  });
  const wallet = Object.assign(await startWallet(), { intercept });
  await wallet.create();
  const chainRid = await wallet.call('networks.addChain', {
    url: sandbox.url,
    chain: dapp.rid,
    name: 'Dapp',
  });
  return Object.assign(wallet, {
    chainRid,
    key: (await wallet.call('keys.list')).keys[0].id,
    chain: async () => (await wallet.call('networks.list')).at(-1).chains[0],
    act: ({ accountId }) => consoleOf(wallet, chainRid).draft(['app_action hi 1 00'], { account: accountId }),
    /** Has the admin open an account that may call the dapp's operation. */
    async open(...signers) {
      const kind = signers.length > 1 ? 'multi' : 'single';
      const main = { kind, signers, required: signers.length, flags: ['A', 'T', 'app'], rules: [] };
      const operation = { name: 'ft4.admin.register_account', args: [descriptorToGtv(main)] };
      await clientOf(sandbox, dapp.iid).signAndSend(operation, keySigner(recordedKeys.admin.privKey));
      await wallet.call('accounts.refresh');
      return { chainRid, accountId: newAccountId(main), descriptor: descriptorIdOf(main) };
    },
  });
}

test('the recorded news feed is added and read, and is known to lack accounts and assets', async () => {
  const node = recordedAnswers('dapp-without-account-queries', {
    'ft4.get_first_allowed_auth_descriptor_by_signers': () => null,
  });
  const wallet = await startWallet();
  wallet.intercept = node.fetch;
  await wallet.create();
  const chainRid = await wallet.call('networks.addChain', {
    url: '127.0.0.1:1',
    chain: node.rid,
    name: 'Feed',
  });
  await wallet.call('accounts.watch', { chainRid, who: 'AB'.repeat(32), name: 'Ann' });
  expect(await wallet.call('accounts.list')).toMatchObject([
    {
      name: 'Ann',
      readAt: expect.any(Number),
      chain: { library: 'FT4 1.0.0', lacks: ['accounts', 'assets'], trouble: null },
    },
  ]);
});

describe('a chain with neither account queries nor assets', () => {
  const onFeed = () => onDappWithout([accountQueries, assetQueries, history]);

  test("shows the account that a key opened, and signs the dapp's operation for it", async () => {
    const wallet = await onFeed();
    const account = await wallet.open(wallet.key);
    expect(await wallet.account(account)).toMatchObject({ keys: [wallet.key] });
    const { review } = await wallet.confirm(await wallet.act(account));
    expect(review.warnings).toMatchObject([{ code: 'unknown-operation', severity: 'danger' }]);
    await expect(wallet.call('access.show', { account })).rejects.toThrow(
      "left out the queries that tell an account's keys",
    );
    await wallet.call('accounts.refresh');
    expect((await wallet.chain()).trouble).toBeNull();
  });

  test('takes any other account by its id, and finds which keys sign for it', async () => {
    const wallet = await onFeed();
    const signers = [wallet.key, await wallet.newKey()];
    const joint = await wallet.open(...signers);
    expect(await wallet.call('accounts.list')).toEqual([]);
    const add = (who) => wallet.call('accounts.watch', { chainRid: wallet.chainRid, who, name: 'Joint' });
    await expect(add(wallet.key)).rejects.toThrow('This chain does not list accounts');
    await add(joint.accountId);
    expect((await wallet.account(joint)).keys).toEqual(signers);
    const { review } = await wallet.confirm(await wallet.act(joint));
    expect(review.signers.map(({ id }) => id)).toEqual(signers);
  });

  test("says why an EVM key cannot sign, and why a stranger's account cannot be used", async () => {
    const wallet = await onFeed();
    await expect(wallet.act(await wallet.open(await wallet.newKey('evm')))).rejects.toThrow(
      'An EVM key cannot sign on this chain',
    );
    await expect(wallet.act({ accountId: 'AB'.repeat(32) })).rejects.toThrow(
      "takes none of this wallet's keys",
    );
  });

  test('lets an app act for no account that was not shared, though no node says that the key reaches it', async () => {
    const wallet = await withBridge(await onFeed());
    const { descriptor, ...shared } = await wallet.open(wallet.key);
    const joint = await wallet.open(wallet.key, await wallet.newKey());
    const app = await pairedApp(wallet, { accounts: [shared] });
    const operations = [
      { name: 'ft4.ft_auth', args: [bytes(joint.accountId), bytes(joint.descriptor)] },
      { name: 'app_action', args: ['"hi"', '1', 'x""'] },
    ];
    const transaction = { chain: wallet.chainRid, operations, signers: [wallet.key] };
    expect(await app.ask({ kind: 'sign', transaction })).toMatchObject({ code: 'not-granted' });
  });

  test('that an earlier release added is asked what it lacks, and is not called updated', async () => {
    const wallet = await onFeed();
    await wallet.restart(() => {
      using database = new DatabaseSync(join(wallet.dataFolder, 'wallet.db'));
      expect(
        database.prepare("UPDATE chains SET facts = json_remove(facts, '$.library.lacks')").run().changes,
      ).toBe(1);
    });
    await expect.poll(wallet.chain).toMatchObject({ lacks: ['accounts', 'assets'], trouble: null });
    expect(await wallet.call('networks.notices')).toEqual([]);
  });
});

test('on a chain with accounts and no assets, an EVM key signs with no warning about the history', async () => {
  const wallet = await onDappWithout([assetQueries, history]);
  const { review } = await wallet.confirm(await wallet.act(await wallet.open(await wallet.newKey('evm'))));
  expect(review.warnings.map(({ code }) => code)).toEqual(['unknown-operation']);
  expect(await wallet.chain()).toMatchObject({ lacks: ['assets'], trouble: null });
});

test('a chain without auth queries shows its accounts and their keys', async () => {
  const wallet = await onDappWithout([authQueries]);
  const account = await wallet.open(wallet.key);
  expect((await wallet.call('access.show', { account })).descriptors).toHaveLength(1);
  expect(await wallet.chain()).toMatchObject({ lacks: ['auth'], trouble: null });
});

test("a node's denial of the account queries lasts no longer than the node keeps it up", async () => {
  const wallet = await onDappWithout([], withoutQueries(/get_config/));
  expect((await wallet.chain()).lacks).toEqual(['accounts']);
  wallet.intercept = undefined;
  await wallet.call('accounts.refresh');
  expect((await wallet.chain()).lacks).toEqual([]);
});

test("an EVM key's weak descriptor is a danger while the address has a stronger one, and so is one that an app lets pay", async () => {
  const wallet = await onDappWithout([]);
  const address = await wallet.newKey('evm');
  const account = await wallet.open(address);
  const warningAfter = async (signer) => {
    const descriptor = { ...soleOwner(signer), flags: ['app'] };
    await wallet.confirm(
      await wallet.call('access.change', { account, change: { kind: 'add', descriptor } }),
    );
    return (await wallet.reviewOf(await wallet.act(account))).warnings[0];
  };
  expect(await warningAfter(address)).toMatchObject({ severity: 'danger' });
  expect(await warningAfter(wallet.key)).toMatchObject({ severity: 'caution' });

  const transfer = { name: 'ft4.transfer', flags: ['app'], dynamic: 0 };
  wallet.intercept = lying((answer, name) =>
    name === 'ft4.get_all_auth_handlers' ? [...answer, transfer] : answer,
  );
  expect((await wallet.reviewOf(await wallet.act(account))).warnings).toMatchObject([
    { severity: 'danger', message: expect.stringContaining('may move tokens') },
  ]);
});

test('a chain with no block yet is added, signs nothing, and goes on by itself once it has one', async () => {
  const wallet = await onDappWithout([], withoutBlocks);
  expect(await wallet.chain()).toMatchObject({ hasBlock: false, library: 'FT4 1.1.0', trouble: null });
  const { chainRid, key } = wallet;
  await expect(wallet.call('registration.openWithKey', { chainRid, key })).rejects.toThrow('no block yet');

  wallet.intercept = undefined;
  await expect.poll(wallet.chain).toMatchObject({ hasBlock: true, hasArchive: false, trouble: null });
  const account = await wallet.register(chainRid, key);
  expect(await wallet.call('networks.notices')).toEqual([]);

  wallet.intercept = withoutBlocks;
  await wallet.call('accounts.refresh');
  await expect(wallet.act(account)).rejects.toThrow('no block yet');
  expect((await wallet.account(account)).chain).toMatchObject({
    hasBlock: true,
    trouble: { name: 'NoBlockYetError' },
  });
});

test('a node that is starting is not blamed on the RID', async () => {
  const wallet = await onDappWithout([]);
  wallet.intercept = whileStarting;
  await wallet.call('accounts.refresh');
  expect((await wallet.chain()).trouble.message).toMatch(
    / just now\. It may be starting, and Latchkey keeps asking\.$/,
  );
  const adding = wallet.call('networks.addChain', {
    url: '127.0.0.1:1',
    chain: 'AB'.repeat(32),
    name: 'New',
  });
  await expect(adding).rejects.toThrow('If the node is starting, try again in a moment');
  wallet.intercept = undefined;
  await expect.poll(async () => (await wallet.chain()).trouble).toBeNull();
});
