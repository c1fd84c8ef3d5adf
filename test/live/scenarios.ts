import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { ChainClient } from '../../main/postchain/client.ts';
import { toHex } from '../../shared/bytes.ts';
import { adminOf } from '../support/admin.ts';
import { hurriedClock, startWallet } from '../support/wallet.ts';
import { accessScenarios } from './access-scenarios.ts';

/**
 * What the wallet does on a chain, for any node that runs the recorded FT4 dapp. Each scenario makes
 * keys of its own, so they can be run again on a chain that is in use.
 */
export function chainScenarios(findNode) {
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
    const admin = adminOf(client);
    const assetId = await admin.asset('Test Token');
    const [ownKey, otherKey] = [await wallet.newKey(kind), await wallet.newKey()];
    const from = await wallet.register(client.chainRid, ownKey);
    const other = await wallet.register(client.chainRid, otherKey);
    await admin.mint(from, assetId, 1000n);
    const draft = (amount, to = other.accountId) =>
      wallet.call('payments.draft', { from, to, assetId, amount });
    return { wallet, words, admin, assetId, ownKey, otherKey, from, other, draft };
  }

  test.for(['chromia', 'evm'])(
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
          { direction: 'in', amount: 1000n, counterparty: null, operation: 'ft4.admin.mint' },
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

  test('the whole balance can be sent, and one unit more is refused before the review', async () => {
    const { wallet, from, draft } = await setUp();
    await expect(draft(1001n)).rejects.toThrow(/holds 0\.001 \w+, which is less than 0\.001001/);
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

  test('a public key or an EVM address as the recipient is resolved to its account', async () => {
    const { wallet, ownKey, otherKey, from, other } = await setUp('evm');
    expect(await wallet.call('payments.findRecipient', { from, typed: otherKey })).toMatchObject([
      { id: other.accountId, via: 'public key' },
    ]);
    expect(
      await wallet.call('payments.findRecipient', { from: other, typed: `0x${ownKey.toLowerCase()}` }),
    ).toMatchObject([{ id: from.accountId, via: 'EVM address' }]);
  });

  test('an id with no account gets a warning, and a public key is never paid as an id', async () => {
    const { wallet, otherKey, draft } = await setUp();
    const nobody = toHex(randomBytes(32));
    await expect(draft(99n, nobody)).rejects.toThrow(/it takes at least 0\.0001 /);
    const { warnings } = await wallet.reviewOf(await draft(100n, nobody));
    expect(warnings).toContainEqual(
      expect.objectContaining({ code: 'unregistered-recipient', severity: 'danger' }),
    );
    await expect(draft(100n, otherKey)).rejects.toThrow(/No account on this chain has that id/);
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
    const { wallet, words, from, other, draft } = await setUp('evm');
    const { txRid } = await wallet.confirm(await draft(5n));

    const elsewhere = await newWallet();
    await elsewhere.call('vault.create', { passphrase: null });
    await elsewhere.call('keys.importPhrase', { phrase: words.join(' '), chrOnly: false });
    await join(elsewhere);
    expect(await elsewhere.holdings(from)).toEqual([995n]);
    expect(await elsewhere.holdings(other)).toEqual([5n]);
    await expect.poll(() => elsewhere.movements(other)).toMatchObject([{ txRid }]);
  });

  accessScenarios(setUp);
}
