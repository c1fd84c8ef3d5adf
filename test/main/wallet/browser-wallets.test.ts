import { request } from 'node:http';
import { Wallet } from 'ethers';
import { expect, test } from 'vitest';
import { pairedApp, payment, withBridge } from '../../support/bridge.ts';
import { practiceWallet } from '../../support/wallet.ts';

const signer = new Wallet(`0x${'42'.repeat(32)}`);
const stranger = new Wallet(`0x${'43'.repeat(32)}`);

/** The page that the wallet opens next, as a browser would load and answer it. */
async function nextPage(wallet) {
  await expect.poll(() => wallet.opened).toHaveLength(1);
  const url = wallet.opened.pop();
  const html = await (await fetch(url)).text();
  const question = /data-question="(.*?)"/
    .exec(html)[1]
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  const { hex = '0x' } = JSON.parse(question);
  const answer = (body, origin = new URL(url).origin) =>
    fetch(url, { method: 'POST', headers: { origin }, body: JSON.stringify(body) });
  return { url, answer, message: Buffer.from(hex.slice(2), 'hex').toString() };
}

async function connected(options?) {
  const wallet = await practiceWallet(options);
  const connecting = wallet.call('browser.connect');
  await (await nextPage(wallet)).answer({ value: signer.address });
  const key = await connecting;
  const opening = await wallet.call('registration.openWithKey', { chainRid: wallet.chainRid, key });

  /** Approves, lets `respond` deal with the page, and gives how the approval ended. */
  async function approve(respond, requested = opening) {
    const ended = wallet.approve(requested).catch((error) => error.message);
    await respond(await nextPage(wallet));
    return ended;
  }
  return { wallet, key, approve };
}

const signedBy = (account) => async (page) => page.answer({ value: await account.signMessage(page.message) });

test('a signature is taken from the connected address alone, with v as 0 or 1 too', async () => {
  const { wallet, key, approve } = await connected();
  expect(key).toBe(signer.address.slice(2).toUpperCase());
  expect(await approve(signedBy(stranger))).toMatch(/not a signature of this message/);
  expect(await approve((page) => page.answer({ value: '0x1234' }))).toMatch(
    /not a signature of this message/,
  );
  expect(await approve((page) => page.answer({ refused: true }))).toMatch(/refused in the browser wallet/);

  const txRid = await approve(async (page) => {
    const signature = await signer.signMessage(page.message);
    await page.answer({ value: signature.slice(0, -2) + { '1b': '00', '1c': '01' }[signature.slice(-2)] });
  });
  await wallet.reaches(txRid, 'confirmed');
});

test('the wait can be cancelled, times out and ends at a lock, and its page goes with it', async () => {
  const { wallet, key, approve } = await connected({ passphrase: 'correct horse' });
  let address = '';
  const cancelled = await approve(async ({ url }) => {
    address = url;
    expect(await wallet.call('browser.waiting')).toEqual({ address: key });
    await wallet.call('browser.cancel');
  });
  expect(cancelled).toMatch(/You cancelled/);
  await expect(fetch(address)).rejects.toThrow();
  expect(await wallet.call('browser.waiting')).toBeNull();
  expect(await approve(() => wallet.clock.skip(3 * 60_000))).toMatch(/within 3 minutes/);
  expect(await approve(() => wallet.call('vault.lock'))).toMatch(/locked/);
});

test('the page is served once, and takes an answer only at its own path, Host and Origin', async () => {
  const { wallet, approve } = await connected();
  const txRid = await approve(async (page) => {
    const { url, answer } = page;
    const under = (host) =>
      new Promise((resolve) =>
        request(url, { headers: { host } }, (reply) => resolve(reply.resume().statusCode)).end(),
      );
    expect((await fetch(url)).status).toBe(410);
    expect((await fetch(new URL('/', url))).status).toBe(404);
    expect(await under('wallet.example')).toBe(404);
    expect((await answer({ refused: true }, 'https://dapp.example')).status).toBe(403);
    expect((await answer({ value: 'F'.repeat(5000) })).status).toBe(400);
    await signedBy(signer)(page);
  });
  await wallet.reaches(txRid, 'confirmed');
});

test('the address outlasts a restart and a change of keys, and a login key spares the browser', async () => {
  const { wallet, key, approve } = await connected();
  await wallet.reaches(await approve(signedBy(signer)), 'confirmed');
  await wallet.newKey();
  await wallet.restart();
  await wallet.call('accounts.refresh');
  const { id: accountId } = (await wallet.call('accounts.list')).find(({ keys }) => keys.includes(key));
  const account = { chainRid: wallet.chainRid, accountId };
  await wallet.call('accounts.faucet', { account });

  const login = await wallet.call('logins.begin', { account, terms: { flags: ['T'] }, keeping: 'stored' });
  await wallet.reaches(await approve(signedBy(signer), login), 'confirmed');
  const payment = { from: account, to: wallet.shop, assetId: wallet.asset.id, amount: 1n };
  await wallet.confirm(await wallet.call('payments.draft', payment));
  expect(wallet.opened).toEqual([]);

  await wallet.call('browser.disconnect', { id: key });
  expect((await wallet.call('keys.list')).keys.map(({ id }) => id)).not.toContain(key);
});

test("the bridge goes off and the wallet quits at once while an app's request waits for the browser", async () => {
  const { wallet, key, approve } = await connected();
  await wallet.reaches(await approve(signedBy(signer)), 'confirmed');
  await wallet.call('accounts.refresh');
  const { id: accountId } = (await wallet.call('accounts.list')).find(({ keys }) => keys.includes(key));
  const from = { chainRid: wallet.chainRid, accountId };
  await wallet.call('accounts.faucet', { account: from });

  const user = await withBridge(wallet);
  const app = await pairedApp(user, { accounts: [from] });
  await app.begin({ kind: 'sign', transaction: await payment(wallet, 1n, { from }) });
  const ended = await approve(
    async () => {
      await wallet.call('bridge.configure', { enabled: false, port: 0 });
      expect(await wallet.call('browser.waiting')).toEqual({ address: key });
      await wallet.close();
    },
    await user.next(),
  );
  expect(ended).toMatch(/You cancelled/);
});

test('while a browser wallet is waited for, another account signs', async () => {
  const { wallet, approve } = await connected();
  const txRid = await approve(async (page) => {
    await wallet.confirm(await wallet.draft(1n));
    await signedBy(signer)(page);
  });
  await wallet.reaches(txRid, 'confirmed');
});
