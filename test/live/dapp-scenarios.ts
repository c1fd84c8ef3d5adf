import { expect, test } from 'vitest';
import { consoleOf } from '../support/console.ts';
import { withoutQueries } from '../support/false-answers.ts';

const ACCOUNT_QUERIES = /^ft4\.(get_config|get_accounts?_(?!id_for|creation)|get_auth_descriptor_counter)/;

/** The recorded dapp's `app_action` asks for the flag `app`. `setUp` is that of the access scenarios. */
export function dappScenarios(setUp) {
  const act = (wallet, { chainRid, accountId }) =>
    consoleOf(wallet, chainRid).draft(['app_action hello 7 C0FFEE'], { account: accountId });
  const give = async (wallet, account, key, flags) => {
    const descriptor = { kind: 'single', signers: [key], required: 1, flags, rules: [] };
    return wallet.confirm(
      await wallet.call('access.change', { account, change: { kind: 'add', descriptor } }),
    );
  };

  test.for(['chromia', 'evm'])(
    "a dapp's operation is a danger by a %s key that may move tokens, and by one that may not only if it is an EVM key",
    async (kind) => {
      const { wallet, from } = await setUp();
      await give(wallet, from, await wallet.newKey(kind), ['T', 'app']);
      expect((await wallet.reviewOf(await act(wallet, from))).warnings).toMatchObject([
        { severity: 'danger', message: expect.stringContaining('may move tokens') },
      ]);

      const added = await give(wallet, from, await wallet.newKey(kind), ['app']);
      const [{ lines }] = added.review.effects[0].keys;
      expect(lines.filter((line) => !line.includes('only its own'))).toEqual(['Call app_action']);
      const { review } = await wallet.confirm(await act(wallet, from));
      expect(review.warnings).toMatchObject([
        { code: 'unknown-operation', severity: kind === 'evm' ? 'danger' : 'caution' },
      ]);
      if (kind === 'chromia') expect(review.effects[0].keys).toMatchObject([{ lines }]);
    },
  );

  test("without the account queries, a key's account is still found and can pay", async () => {
    const { wallet, assetId, from, other } = await setUp();
    const { chainRid } = from;
    const guest = await wallet.newKey();
    await give(wallet, from, guest, ['T']);
    const { nodeUrls } = (await wallet.call('networks.list')).at(-1);
    await wallet.call('networks.removeChain', { chainRid });
    wallet.intercept = withoutQueries(ACCOUNT_QUERIES);
    await wallet.call('networks.addChain', { url: nodeUrls[0], chain: chainRid, name: 'Partial' });
    expect(await wallet.account(from)).toMatchObject({
      chain: { lacks: ['accounts'], trouble: null },
      keys: expect.arrayContaining([guest]),
    });

    const pay = (to) => wallet.call('payments.draft', { from, to, assetId, amount: 5n });
    await expect(pay('AB'.repeat(32))).rejects.toThrow('No account on this chain has that id');
    await wallet.confirm(await pay(other.accountId));
    await expect.poll(() => wallet.holdings(other)).toEqual([5n]);
  });
}
