import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { askToPair, browserWithExtension, dappOf, serveDapps } from '../e2e/support/extension.ts';
import { bridgedWallet } from '../support/bridge.ts';
import { nextPrompt } from '../support/site.ts';
import { hurriedClock, temporaryFolder } from '../support/wallet.ts';
import { median, report } from './figures.ts';

const [WARM_UP, TURNS] = [3, 21];

/** Notes when a page asks either kind of wallet for a signature. */
function markRequests() {
  addEventListener(
    'latchkey:call',
    ({ detail }) => detail.includes('"sign"') && performance.mark('request'),
    true,
  );
  const { fetch } = window;
  window.fetch = (url, init) => {
    if (String(url).endsWith('/v1/requests')) performance.mark('request');
    return fetch(url, init);
  };
}

test('a page’s transfer, until its review waits in the wallet', async () => {
  const wallet = await bridgedWallet({ kind: 'evm', clock: hurriedClock(1000) });
  const folder = temporaryFolder();
  const server = await serveDapps(join(folder, 'dapps'), ['index.html', 'provider.html']);
  const browser = await browserWithExtension(join(folder, 'profile'));
  onTestFinished(() => Promise.all([browser.close(), server.close()]));
  const popup = await askToPair(browser, wallet.url);
  await wallet.accept([]);
  await popup.getByText('Latchkey is running').waitFor();
  await popup.close();

  async function open(page, accept) {
    const tab = await browser.newPage();
    await tab.goto(`${server.origin}/${page}`);
    await tab.evaluate(markRequests);
    await Promise.all([dappOf(tab)('connect', { url: wallet.url }), accept()]);
    return { tab, transfer: [], request: [] };
  }
  const ours = await open('index.html', async () =>
    wallet.call('sites.connect', {
      id: (await nextPrompt(wallet)).id,
      addresses: [wallet.key],
      accounts: [],
    }),
  );
  const theirs = await open('provider.html', () => wallet.accept());

  const payment = {
    node: wallet.nodeUrl,
    rid: wallet.chainRid,
    hashVersion: 1,
    to: wallet.shop,
    asset: wallet.asset.id,
    amount: '1',
  };
  for (let turn = -WARM_UP; turn < TURNS; turn++) {
    for (const side of [ours, theirs]) {
      await side.tab.bringToFront();
      const reviewed = Promise.withResolvers();
      wallet.announced.push = (topic) => topic === 'approvals' && reviewed.resolve(Date.now());
      const paying = dappOf(side.tab)('transfer', payment);
      const at = await reviewed.promise;
      expect((await wallet.next()).summary).toBe('Send 1 PLAY to Practice shop');
      await Promise.all([wallet.no(), paying]);
      for (const mark of turn < 0 ? [] : ['transfer', 'request']) {
        const since = (mark) =>
          Date.now() - performance.now() + performance.getEntriesByName(mark).at(-1).startTime;
        side[mark].push(at - (await side.tab.evaluate(since, mark)));
      }
    }
  }
  for (const [mark, name] of [
    ['transfer', 'A page’s transfer to its review, through the extension'],
    ['request', 'Of that, from the request for a signature'],
  ]) {
    const baseline = { unit: 'ms', baseline: 'latchkey/provider', theirs: median(theirs[mark]) };
    report({ name, ours: median(ours[mark]), ...baseline, aim: 'at most 1.5' });
  }
});
