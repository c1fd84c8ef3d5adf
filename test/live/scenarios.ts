import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { ChainClient } from '../../main/postchain/client.ts';
import { toHex } from '../../shared/bytes.ts';
import { adminOf, ft3AdminOf } from '../support/admin.ts';
import { terminalWith } from '../support/terminal.ts';
import { hurriedClock, startWallet, temporaryFolder } from '../support/wallet.ts';
import { accessScenarios } from './access-scenarios.ts';
import { dappScenarios } from './dapp-scenarios.ts';
import { rescueScenarios } from './rescue-scenarios.ts';
import { siteScenarios } from './site-scenarios.ts';
import { teamScenarios } from './team-scenarios.ts';

/** Where the recorded dapps differ. */
const DAPPS = {
  ft4: {
    adminOf,
    kinds: ['chromia', 'evm'],
    minted: { counterparty: null, operation: 'ft4.admin.mint' },
    overdrawn: /holds 0\.001 \w+, which is less than 0\.001001/,
    takesDeposits: true,
  },
  ft3: {
    adminOf: ft3AdminOf,
    kinds: ['chromia'],
    minted: { operation: 'ft3.transfer' },
    overdrawn: /holds 1\s000 “Test Token”, which is less than 1\s001/,
    takesDeposits: false,
  },
};

/**
 * What the wallet does on a chain, for any node that runs the recorded dapp of this library. Each scenario
 * makes keys of its own, so they can be run again on a chain that is in use.
 */
export function chainScenarios(library, findNode, { withTeams = true } = {}) {
  const dapp = DAPPS[library];
  const rarestKind = dapp.kinds.at(-1);

  async function join(wallet) {
    const { url, chain } = findNode();
    const chainRid = await wallet.call('networks.addChain', { url, chain, name: 'Live' });
    return new ChainClient({ nodeUrls: url, chainRid });
  }

  const newWallet = () => startWallet({ remote: true, clock: hurriedClock(findNode().pause) });

  /** A wallet with two accounts, of which the first holds 1,000 units. */
  async function setUp(kind = 'chromia') {
    const wallet = await newWallet();
    const words = await wallet.create();
    const client = await join(wallet);
    const admin = dapp.adminOf(client);
    const assetId = await admin.asset('Test Token');
    const [ownKey, otherKey] = [await wallet.newKey(kind), await wallet.newKey()];
    const from = await wallet.register(client.chainRid, ownKey);
    const other = await wallet.register(client.chainRid, otherKey);
    await admin.mint(from, assetId, 1000n);
    const draft = (amount, to = other.accountId) =>
      wallet.call('payments.draft', { from, to, assetId, amount });
    return { wallet, words, client, admin, assetId, ownKey, otherKey, from, other, draft };
  }

  test.for(dapp.kinds)(
    'a %s key opens an account and pays twice, and both histories show it',
    async (kind) => {
      const { wallet, from, other, draft } = await setUp(kind);
      const first = await wallet.confirm(await draft(300n));
      const second = await wallet.confirm(await draft(45n));

      await expect.poll(() => wallet.holdings(from)).toEqual([655n]);
      await expect.poll(() => wallet.holdings(other)).toEqual([345n]);
      await expect
        .poll(() => wallet.movements(from))
        .toMatchObject([
          { direction: 'out', amount: 45n, counterparty: { id: other.accountId }, txRid: second.txRid },
          { direction: 'out', amount: 300n, counterparty: { id: other.accountId }, txRid: first.txRid },
          { direction: 'in', amount: 1000n, ...dapp.minted },
        ]);
      await expect
        .poll(() => wallet.movements(other))
        .toMatchObject([
          {
            direction: 'in',
            amount: 45n,
            counterparty: { id: from.accountId },
            height: second.progress.height,
          },
          {
            direction: 'in',
            amount: 300n,
            counterparty: { id: from.accountId },
            height: first.progress.height,
          },
        ]);
    },
  );

  test('a payment is proven, its receipt can be saved, and the payee is notified of it', async () => {
    const { wallet, admin, assetId, from, draft } = await setUp();
    const { txRid, progress } = await wallet.confirm(await draft(300n));
    expect(progress.proven).toBe(true);
    wallet.picked = `${temporaryFolder()}/receipt.json`;
    await wallet.call('proofs.save', { chainRid: from.chainRid, txRid });
    const checked = await wallet.call('proofs.check', { file: await wallet.pick(wallet.picked, 'receipt') });
    expect(checked).toMatchObject({ txRid, crossCheck: { hasBlock: true } });

    // Payments that one reading finds are told as one.
    await wallet.call('accounts.refresh');
    await admin.mint(from, assetId, 7n);
    await expect.poll(() => wallet.notified.at(-1)?.title).toMatch(/^Received (0\.000007|7) /);
    expect(await wallet.call('networks.notices')).toEqual([]);
  });

  test('the whole balance can be sent, and one unit more is refused before the review', async () => {
    const { wallet, from, draft } = await setUp();
    await expect(draft(1001n)).rejects.toThrow(dapp.overdrawn);
    await wallet.confirm(await draft(1000n));
    await expect.poll(() => wallet.holdings(from)).toEqual([]);
  });

  test('a transfer that the chain rejects says why, and the same bytes succeed once the cause is gone', async () => {
    const { wallet, admin, assetId, from, other, draft } = await setUp();
    const late = await draft(900n);
    await wallet.confirm(await draft(600n));
    const { txRid, progress } = await wallet.reaches(await wallet.approve(late), 'rejected');
    expect(progress.cause.name).toBe('InsufficientBalance');

    await admin.mint(from, assetId, 500n);
    await wallet.call('activity.retry', { txRid });
    await wallet.reaches(txRid, 'confirmed');
    await expect.poll(() => wallet.holdings(other)).toEqual([1500n]);
  });

  test.for(dapp.kinds)('a %s key as the recipient is resolved to its account', async (kind) => {
    const { wallet, ownKey, from, other } = await setUp(kind);
    const [typed, via] =
      kind === 'evm' ? [`0x${ownKey.toLowerCase()}`, 'EVM address'] : [ownKey, 'public key'];
    expect(await wallet.call('payments.findRecipient', { from: other, typed })).toMatchObject([
      { id: from.accountId, via },
    ]);
  });

  test('an id with no account is refused or warned of, and a public key is never paid as an id', async () => {
    const { wallet, otherKey, draft } = await setUp();
    const nobody = toHex(randomBytes(32));
    await expect(draft(100n, otherKey)).rejects.toThrow(/No account on this chain has that id/);
    if (!dapp.takesDeposits) return expect(draft(100n, nobody)).rejects.toThrow(/cannot be sent to open one/);

    await expect(draft(99n, nobody)).rejects.toThrow(/it takes at least 0\.0001 /);
    const { warnings } = await wallet.reviewOf(await draft(100n, nobody));
    expect(warnings).toContainEqual(
      expect.objectContaining({ code: 'unregistered-recipient', severity: 'danger' }),
    );
  });

  test('two keys open an account together, and pay from it', async () => {
    const { wallet, admin, assetId, from, other } = await setUp();
    const { chainRid } = from;
    const signers = [await wallet.newKey(), await wallet.newKey()];
    const application = { signers, required: 2, way: { kind: 'open' }, login: null };
    await wallet.confirm(await wallet.call('registration.start', { chainRid, application }));
    await wallet.call('accounts.refresh');
    const { id } = (await wallet.call('accounts.list')).find(({ keys }) => keys.length === 2);
    const joint = { chainRid, accountId: id };
    await admin.mint(joint, assetId, 9n);

    const payment = { from: joint, to: other.accountId, assetId, amount: 9n };
    const { review } = await wallet.confirm(await wallet.call('payments.draft', payment));
    expect(review.signers.map(({ id }) => id)).toEqual(signers);
    await expect.poll(() => wallet.holdings(other)).toEqual([9n]);
  });

  test('a key for two uses pays twice, and then the first key pays again', async () => {
    const { wallet, ownKey, from: account, draft } = await setUp();
    const key = await wallet.newKey();
    const rules = [{ variable: 'op_count', operator: 'le', value: 2n }];
    const descriptor = { kind: 'single', signers: [key], required: 1, flags: ['T'], rules };
    await wallet.confirm(
      await wallet.call('access.change', { account, change: { kind: 'add', descriptor } }),
    );
    const pay = async () => (await wallet.confirm(await draft(1n))).review.signers[0].id;

    expect(await pay()).toBe(key);
    const [, shown] = (await wallet.call('access.show', { account })).descriptors;
    expect(shown).toMatchObject({ rules, uses: { left: 1n, of: 2n } });
    expect([await pay(), await pay()]).toEqual([key, ownKey]);
  });

  test('a history of several pages is read to its end, and after that only what is new', async () => {
    const { wallet, admin, assetId, other } = await setUp();
    const amounts = Array.from({ length: 230 }, (_, i) => BigInt(i + 1));
    const received = async () => (await wallet.movements(other)).map(({ amount }) => amount);
    await admin.mint(other, assetId, ...amounts);
    await expect.poll(received).toEqual(amounts.toReversed());
    await admin.mint(other, assetId, 7000n);
    await expect.poll(received).toEqual([7000n, ...amounts.toReversed()]);
  });

  test('the phrase alone finds the keys, accounts and history on another computer', async () => {
    const { wallet, words, from, other, draft } = await setUp(rarestKind);
    const { txRid } = await wallet.confirm(await draft(5n));

    const elsewhere = await newWallet();
    await elsewhere.call('vault.create', { passphrase: null });
    await elsewhere.call('keys.importPhrase', { phrase: words.join(' '), chrOnly: false });
    await join(elsewhere);
    expect(await elsewhere.holdings(from)).toEqual([995n]);
    expect(await elsewhere.holdings(other)).toEqual([5n]);
    await expect.poll(() => elsewhere.movements(other)).toMatchObject([{ txRid }]);
  });

  test('a terminal with the key alone pays once under an id, calls an operation, and reads the books', async () => {
    const { wallet, ownKey, assetId, other } = await setUp();
    const { url, chain } = findNode();
    const key = await wallet.call('keys.revealKey', { id: ownKey, passphrase: null });
    const { json } = terminalWith(key, ['--node', url, chain.length === 64 ? '--rid' : '--iid', chain]);
    const [{ amount }] = (await json(['balance'])).balances;
    const send = ['send', amount, assetId, '--to', other.accountId, '--id', 'all', '--yes'];

    const paid = await json(send);
    expect(paid).toMatchObject({ code: 0, state: 'confirmed', proven: true, repeated: false });
    expect(await json(send)).toMatchObject({ code: 0, txRid: paid.txRid, repeated: true });
    expect(await json(['tx', 'tick', '--yes', '--accept', 'unknown-operation'])).toMatchObject({ code: 0 });
    await expect.poll(() => wallet.holdings(other)).toEqual([1000n]);
    expect((await json(['export'])).entries.at(-1)).toMatchObject({
      balance: '0',
      transaction_id: paid.txRid,
    });
  });

  rescueScenarios(setUp, library);
  if (withTeams) teamScenarios({ newWallet, join, adminOf: dapp.adminOf });
  // Main keys, logins and deposits are FT4's alone.
  if (library === 'ft4') accessScenarios(setUp);
  if (library === 'ft4') dappScenarios(setUp);
  if (library === 'ft4') siteScenarios(setUp);
}
