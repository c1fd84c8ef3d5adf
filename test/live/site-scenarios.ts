import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { publicKeyOf } from '../../main/postchain/signature.ts';
import { newAccountId } from '../../main/tokens/ft4/descriptor.ts';
import { fromHex, toHex } from '../../shared/bytes.ts';
import { soleOwner } from '../../shared/descriptors.ts';
import { DAPP, withBridge } from '../support/bridge.ts';
import { dappOn, pairedBrowser, send } from '../support/site.ts';

/** What a site gets signed through the extension. `setUp` is that of the access scenarios. */
export function siteScenarios(setUp) {
  test('a site opens an account and pays from it, and is caught leaving out its login’s expiry', async () => {
    const { wallet, client, admin, assetId, other } = await setUp();
    const { chainRid } = client;
    const address = await wallet.newKey('evm');
    const account = { chainRid, accountId: newAccountId(soleOwner(address)) };
    const site = (await pairedBrowser(await withBridge(wallet))).visit();
    await site.connect([address]);
    const dapp = dappOn(
      client,
      (await wallet.call('networks.list')).flatMap(({ chains }) => chains)[0].hashVersion,
    );
    const approved = (asked) => Promise.all([site.sign(address, asked), wallet.yes()]);

    const privateKey = randomBytes(32);
    const loginKey = publicKeyOf(privateKey);
    const strategy = (rules) => ({
      name: 'ft4.ras_open',
      args: [
        [0, [['A', 'T'], fromHex(address)], null],
        [0, [['T'], loginKey], rules],
      ],
    });
    const claimed = strategy(['lt', 'block_time', Date.now() + 3_600_000]);
    const [consent, { review }] = await approved(await dapp.openingText(claimed));
    expect(review.effects).toMatchObject([
      {
        sentence: expect.stringMatching(/Let the site log in to it with a key that may move tokens$/),
        claims: [
          { value: 'Free, with no deposit' },
          { value: expect.stringMatching(/^move tokens before /) },
        ],
      },
    ]);
    await send(client, dapp.opening(strategy(null), address, consent), [privateKey]);
    const [{ outcome }] = await wallet.signedForApps();
    const { progress } = await wallet.reaches(outcome.txRid, 'confirmed');
    expect(progress.alterations).toEqual([expect.stringContaining('may move tokens, and never expires')]);
    await expect
      .poll(() => wallet.call('networks.notices'))
      .toMatchObject([{ details: [expect.stringContaining('otherwise than it said')] }]);
    expect(await wallet.call('sites.logins', { origin: DAPP })).toMatchObject([
      { account, logins: [{ sentence: expect.stringContaining(toHex(loginKey).slice(0, 6)) }] },
    ]);

    await admin.mint(account, assetId, 50n);
    const transfer = { name: 'ft4.transfer', args: [fromHex(other.accountId), fromHex(assetId), 20n] };
    const { text } = await dapp.textFor(transfer, account.accountId, 0);
    const [signature, paying] = await approved({ text });
    expect(paying.review.effects[0].sentence).toMatch(/^Send 0.00002 /);
    await send(client, await dapp.authorised(transfer, account.accountId, signature), []);
    await wallet.reaches((await wallet.signedForApps())[0].outcome.txRid, 'confirmed');

    await wallet.confirm(await wallet.call('sites.endLogins', { origin: DAPP, account }));
    expect(await wallet.call('sites.logins', { origin: DAPP })).toEqual([]);
  });
}
