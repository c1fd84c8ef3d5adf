import { join } from 'node:path';
import { verifyMessage } from 'ethers';
import { formatTime } from '../../shared/time.ts';
import { ABANDON } from '../support/phrases.ts';
import { IN_A_BLOCK } from '../support/receipts.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { askToPair, browserWithExtension, dappOf, EXTENSION, serveDapps } from './support/extension.ts';
import { importWallet } from './support/steps.ts';
import { expect, test } from './support/test.ts';

const RISK = 'I have read the warning and accept the risk';

/** Gives an error as its code and message. */
const request = (frame, method, params = []) =>
  frame.evaluate((call) => window.ethereum.request(call).catch(({ code, message }) => ({ code, message })), {
    method,
    params,
  });

test('dapps that know nothing of Latchkey use it through the extension', async ({ app, folder }) => {
  const serving = serveDapps(join(folder, 'dapps'), ['index.html', 'wagmi.html']);
  await importWallet(app, ABANDON);
  await app.press(/^Try the sandbox/);
  await app.press('Reject');
  await app.call('bridge.configure', { enabled: false, port: 0 });
  const [{ nodeUrls, chains }] = await app.call('networks.list');
  const [practice, workshop] = ['Practice', 'Workshop'].map((wanted) => {
    const { rid, hashVersion } = chains.find(({ name }) => name === wanted);
    return { node: nodeUrls[0], rid, hashVersion };
  });
  const to = (await app.call('contacts.list')).find(({ chainRid }) => chainRid === practice.rid).accountId;
  const browser = await browserWithExtension(join(folder, 'profile'));
  const server = await serving;
  const connected = app.region('Connected apps');
  let popup = null;

  /** Opens the next review, checks it, and approves. */
  async function sign(asked, check, { isDanger = false } = {}) {
    await app.press('Review');
    await check();
    if (isDanger) await app.toggle(RISK);
    await app.press('Approve and sign');
    const result = await asked;
    await app.press('Done');
    return result;
  }
  const shows = (text) => () => expect(app.dialog).toContainText(text);
  async function fund({ rid: chainRid }, accountId) {
    await app.call('accounts.refresh');
    await app.call('accounts.faucet', { account: { chainRid, accountId } });
    const accounts = await app.call('accounts.list');
    return accounts.find(({ chain, id }) => chain.rid === chainRid && id === accountId).balances[0].asset.id;
  }

  /** All that a dapp does, once it is connected. */
  async function use(dapp, { isFirst }) {
    const picture = (name) => isFirst && checkAccessibility(app, name);
    const readOpening = async () => {
      await shows(
        isFirst ? /Only the site’s word.*The login maymove tokens before/ : 'Open an account controlled by',
      )();
      await picture('site-registration');
    };
    const registering = dapp('register', { ...practice, withLogin: isFirst });
    const accountId = await sign(registering, readOpening, { isDanger: isFirst });
    const asset = await fund(practice, accountId);

    let review = '';
    const began = Date.now();
    const readLogin = async () => {
      await shows('move tokens before')();
      review = await app.dialog.textContent();
      await picture('site-login');
    };
    const key = await sign(dapp('logIn', practice), readLogin, { isDanger: true });
    const { descriptors } = await app.call('access.show', { account: { chainRid: practice.rid, accountId } });
    const expiry = Number(descriptors.find(({ signers }) => signers[0] === key).rules[0].value);
    expect(expiry - began).toBeGreaterThan(7_000_000);
    for (const part of [key, formatTime(expiry)]) expect(review).toContain(part);

    const pay = (amount) => dapp('transfer', { ...practice, to, asset, amount });
    const amount = isFirst ? '12.5' : '7';
    expect(await sign(pay(amount), shows(`Send ${amount} PLAY to Practice shop`))).toMatch(IN_A_BLOCK);
    const refused = pay('1');
    await app.press('Review');
    await app.press('Reject');
    expect(await refused).toMatchObject({ code: 4001 });

    if (isFirst) await app.call('networks.removeChain', { chainRid: workshop.rid });
    const opening = dapp('register', workshop);
    if (isFirst) {
      await app.press('Add it…');
      await shows('Workshop')();
      await picture('site-add-chain');
      await app.press('Add the chain');
    }
    await sign(opening, shows(/Only the site’s word.*Free, with no deposit/));
    const staking = dapp('stake', { ...workshop, asset: await fund(workshop, accountId) });
    expect(await sign(staking, shows(/Call workshop.stake.*3.000.000/), { isDanger: true })).toMatch(
      IN_A_BLOCK,
    );
  }

  await test.step('the extension is set up', async () => {
    await app.go('Connected apps');
    await app.press('Set up the extension');
    await shows(EXTENSION)();
    await shows('Enter the port')();
    popup = await askToPair(browser, (await app.call('bridge.status')).url);
    await shows(await popup.locator('#code').textContent())();
    await checkAccessibility(app, 'extension-setup');
    await checkAccessibility({ page: popup }, 'extension-popup');
    await app.press('Pair');
    await shows('The extension is connected')();
    await expect(popup.getByRole('status')).toContainText('Latchkey is running');
    await app.press('Done');
  });

  const tab = await browser.newPage();
  await test.step('a page with @chromia/ft4 alone', async () => {
    await tab.goto(server.origin);
    expect(await request(tab, 'eth_accounts')).toEqual([]);
    await expect(popup.getByRole('status')).toContainText('is not connected');
    await app.go('Home');
    const connecting = dappOf(tab)('connect');
    await app.press('Go to Approvals');
    await app.press('Connect…');
    await app.press('Make an EVM key');
    await shows('None is open yet')();
    await checkAccessibility(app, 'site-connect');
    await app.press('Connect');
    // The first address of this phrase, as MetaMask derives it.
    expect(await connecting).toBe('9858EFFD232B4033E47D90003D41EC34ECAEDA94');
    await expect(popup.getByRole('status')).toContainText(`${new URL(server.origin).host} is connected`);
    await use(dappOf(tab), { isFirst: true });
    for (const method of ['eth_sendTransaction', 'eth_signTypedData_v4', 'eth_sign']) {
      expect(await request(tab, method)).toEqual({
        code: 4200,
        message: expect.stringContaining('not an Ethereum wallet'),
      });
    }
  });

  const other = await browser.newPage();
  const otherOrigin = server.origin.replace('127.0.0.1', 'localhost');
  await test.step('another origin, and frames', async () => {
    const [address] = await request(tab, 'eth_accounts');
    await other.goto(`${otherOrigin}/wagmi.html`);
    const frameIn = async (page, attributes) => {
      const added = await page.evaluateHandle(
        (attributes) =>
          new Promise((resolve) => {
            const frame = Object.assign(document.createElement('iframe'), attributes);
            document.body.appendChild(frame).onload = () => resolve(frame);
          }),
        { src: `${server.origin}/index.html`, ...attributes },
      );
      return added.contentFrame();
    };
    for (const [asker, reason] of [
      [other, 'not connected'],
      [await frameIn(other, {}), 'a frame inside another site'],
      [await frameIn(tab, { sandbox: 'allow-scripts' }), 'no origin of its own'],
    ]) {
      expect(await request(asker, 'eth_accounts')).toEqual([]);
      expect(await request(asker, 'personal_sign', ['Hello', address])).toEqual({
        code: 4100,
        message: expect.stringContaining(reason),
      });
    }
    expect(await request(await frameIn(tab, {}), 'eth_accounts')).toEqual([address]);
    // A page can send the extension's own events, but cannot say who it is in them.
    const forged = await other.evaluate(
      (origin) =>
        new Promise((resolve) => {
          addEventListener(
            'latchkey:reply',
            ({ detail }) => JSON.parse(detail).id === 'x' && resolve(JSON.parse(detail).reply),
          );
          const detail = JSON.stringify({ id: 'x', name: 'accounts', input: { origin, top: origin } });
          dispatchEvent(new CustomEvent('latchkey:call', { detail }));
        }),
      server.origin,
    );
    expect(forged).toEqual({ answer: { addresses: [] } });
  });

  await test.step('a page that connects through wagmi', async () => {
    const [{ id: phraseId }] = (await app.call('keys.list')).phrases;
    const key = await app.call('keys.derive', { phraseId, kind: 'evm' });
    const connecting = dappOf(other)('connect');
    await app.press('Connect…');
    await app.toggle(/EVM key 2/);
    await app.press('Connect');
    expect(await connecting).toBe(key);
    await use(dappOf(other), { isFirst: false });

    const text = `bank.example wants you to sign in with your Ethereum account:\n0x${key}\n\nNonce: k3Jd9sLq`;
    const check = async () => {
      await shows(/This signs you in to bank.example.*Nonce: k3Jd9sLq/s)();
      await checkAccessibility(app, 'site-message');
    };
    const signature = await sign(
      other.evaluate((text) => window.wagmi.signMessage(text), text),
      check,
      { isDanger: true },
    );
    expect(verifyMessage(text, signature).toUpperCase()).toBe(`0X${key}`);
  });

  await test.step('a page that leaves withdraws its request', async () => {
    const [address] = await request(tab, 'eth_accounts');
    void request(tab, 'personal_sign', ['Hello', address]).catch(() => {});
    await app.press('Review');
    await expect(tab.getByRole('status')).toContainText('Answer the request in Latchkey');
    await tab.reload();
    await expect(app.title).toHaveText('No longer waiting');
    await app.press('Close');
  });

  await test.step('it gives way to another wallet, unless the user says otherwise', async () => {
    const holder = () =>
      tab.evaluate(() => {
        window.ethereum = { isMetaMask: true };
        return Object.keys(window.ethereum)[0];
      });
    expect(await holder()).toBe('isMetaMask');
    await popup.getByRole('checkbox').check();
    await tab.reload();
    await expect.poll(holder).toBe('isLatchkey');
  });

  await test.step('a site is disconnected, and its login ended', async () => {
    await app.go('Connected apps');
    await expect(connected).toContainText(
      /last used.*Login to .* on Practice: Key .* may move tokens before/,
    );
    await checkAccessibility(app, 'connected-sites');
    await app.pick(`More for ${otherOrigin}`, 'Disconnect');
    await shows('End its logins too')();
    await checkAccessibility(app, 'site-disconnect');
    await app.press('Disconnect');
    await app.press('Reject');
    await expect(connected).toContainText('Disconnected, but its logins have not ended');
    await app.press('End its logins');
    await shows("End one key's access")();
    await app.press('Approve and sign');
    await expect(app.dialog.getByRole('status')).toContainText('Confirmed');
    expect(await app.call('sites.logins', { origin: otherOrigin })).toEqual([]);
    await app.press('Done');
    await expect(connected).not.toContainText(otherOrigin);
    await app.go('Activity');
    await expect(app.activity.filter({ hasText: `for ${otherOrigin}` }).first()).toBeVisible();
    expect([await app.call('alarms.list'), await app.call('networks.notices')]).toEqual([[], []]);
    await other.evaluate(() => dispatchEvent(new Event('focus')));
    await expect.poll(() => other.evaluate(() => window.wagmi.config.state.status)).toBe('disconnected');

    await app.call('bridge.configure', { enabled: false, port: 0 });
    await expect(popup.getByRole('status')).toContainText('Latchkey cannot be reached');
    expect(await request(tab, 'eth_requestAccounts')).toMatchObject({ code: 4900 });
  });
  await Promise.all([browser.close(), server.close()]);
});
