import { getBytes, Wallet } from 'ethers';
import { checkAccessibility } from './support/accessibility.ts';
import { test } from './support/browser.ts';
import { begin, play } from './support/steps.ts';
import { expect } from './support/test.ts';

const signer = new Wallet(`0x${'42'.repeat(32)}`);

test('a wallet with no phrase opens an account and pays through a browser wallet', async ({ app, tab }) => {
  let refuses = false;
  await tab.exposeFunction('askEthers', async ({ method, params }) => {
    if (method === 'eth_requestAccounts') return [signer.address];
    expect([method, params[1]]).toEqual(['personal_sign', signer.address]);
    return refuses ? null : signer.signMessage(getBytes(params[0]));
  });
  await tab.addInitScript(() => {
    const request = async (call) => (await window.askEthers(call)) ?? Promise.reject({ code: 4001 });
    window.ethereum = { request };
  });
  // The system's browser cannot be driven, so the link goes to this tab.
  await app.electron.evaluate(({ shell }) => {
    globalThis.links = [];
    shell.openExternal = async (url) => void globalThis.links.push(url);
  });
  async function followLink() {
    await expect.poll(() => app.electron.evaluate(() => globalThis.links.length)).toBe(1);
    await tab.goto(await app.electron.evaluate(() => globalThis.links.pop()));
  }
  async function answer() {
    await tab.getByRole('button', { name: 'your browser wallet' }).click();
    await expect(tab.getByRole('status')).toContainText('Latchkey has the answer');
  }

  await begin(app, 'Connect a browser wallet');
  await app.press('Open my browser');
  await followLink();
  await checkAccessibility(app, 'connect-browser-wallet');
  await answer();
  await app.press(/^Try the sandbox/);
  await app.press('Approve and sign');
  await followLink();
  await answer();
  await expect(app.dialog.getByRole('status')).toContainText('Confirmed');
  await app.press('Done');
  await expect(app.account('Account 1')).toContainText(play('1 000'));

  await app.go('Send');
  await app.pick('Address book', 'Practice shop');
  await app.submit({ Amount: '7' }, 'Review');
  await app.press('Approve and sign');
  await followLink();
  await checkAccessibility(app, 'review-browser-wallet');
  await app.press('Stop waiting');
  await expect(app.alert).toContainText('You cancelled it');

  refuses = true;
  await app.press('Approve and sign');
  await followLink();
  await answer();
  await expect(app.alert).toContainText('refused in the browser wallet');

  refuses = false;
  await app.press('Approve and sign');
  await followLink();
  await expect(tab.getByRole('main')).toContainText('to transfer 7.000000');
  await checkAccessibility({ page: tab }, 'browser-wallet-page');
  await answer();
  await expect(app.dialog.getByRole('status')).toContainText('Confirmed');
  await app.press('Done');
  await app.go('Home');
  await expect(app.account('Account 1')).toContainText(play('993'));
  await app.go('Keys');
  await expect(app.region('Browser wallets')).toContainText(signer.address.slice(2).toUpperCase());
  await checkAccessibility(app, 'keys-browser-wallet');
});
