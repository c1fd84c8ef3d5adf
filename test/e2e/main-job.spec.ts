import { rm } from 'node:fs/promises';
import { ABANDON, CHR, keyByEthers } from '../support/phrases.ts';
import {
  ANY_HASH,
  approve,
  createWallet,
  importHexKey,
  importWallet,
  play,
  transactionId,
  trySandbox,
} from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('a newcomer makes a key and pays on the sandbox, and a restart finds it all again', async ({ app }) => {
  const phrase = await createWallet(app);
  await trySandbox(app);

  await app.press('Pay Practice shop');
  await app.submit({ Amount: '12,5' }, 'Review');
  await expect(app.dialog).toContainText('Send 12.5 PLAY to Practice shop');
  await expect(app.dialog).toContainText('Practice tokens with no value');
  const txRid = await approve(app);
  expect(txRid).toMatch(ANY_HASH);

  await app.restart();
  await expect(app.account('Account 1')).toContainText(play('987.5'));
  await expect(app.region('Your first transfer')).toBeHidden();
  await app.go('Keys');
  await expect(app.region('Recovery phrase')).toContainText(keyByEthers(phrase, 'chromia', 0).id);
  await app.go('Activity');
  await expect(app.activity).toHaveText([
    /Sent to Practice shop.*−12\.5 PLAY/,
    /Received from the faucet.*\+1.000 PLAY/,
    /Open an account/,
  ]);
  await app.press(/^Sent to Practice shop/);
  expect(await transactionId(app)).toBe(txRid);
});

test('the keys come back from the keychain after the data folder is deleted', async ({ app }) => {
  await importWallet(app, ABANDON);
  await app.press('Decide later');
  await importHexKey(app, CHR.privateKey);

  await app.quit();
  await rm(app.home, { recursive: true });
  await app.start();

  await app.go('Keys');
  await expect(app.region('Recovery phrase')).toContainText(keyByEthers(ABANDON, 'chromia', 0).id);
  await app.pick('More for Imported key 1', 'Reveal private key');
  await app.press('Reveal');
  await expect(app.dialog).toContainText(CHR.privateKey);
  await app.press('Hide');
  await app.go('Home');
  await app.press(/^Try the sandbox/);
  await app.press('Open it');
  expect(await approve(app)).toMatch(ANY_HASH);
});

test('Receive copies the id, and Activity scrolls through more than a page to the first entry', async ({
  app,
}) => {
  await importWallet(app, ABANDON);
  await trySandbox(app);
  const [{ id, chain }] = await app.call('accounts.list');

  await app.go('Receive');
  await expect(app.front).toContainText(id);
  await app.press('Copy account id');
  await expect.poll(() => app.clipboard()).toBe(id);

  const account = { chainRid: chain.rid, accountId: id };
  await Promise.all(Array.from({ length: 110 }, () => app.call('accounts.faucet', { account })));
  await app.go('Activity');
  await expect(async () => {
    await app.activity.last().evaluate((row) => row.scrollIntoView());
    // 111 times the faucet, and before them the opening of the account.
    expect(await app.activity.last().getAttribute('aria-posinset')).toBe('112');
  }).toPass({ intervals: [50], timeout: 20_000 });
  await expect(app.activity.last()).toContainText('Open an account');
  expect(await app.activity.count()).toBeLessThan(40);
});
