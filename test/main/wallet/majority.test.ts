import { expect, test } from 'vitest';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { PRESETS } from '../../../main/wallet/chains/presets.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { DEFAULT_FAILOVER } from '../../../shared/contract/network-settings.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { lying, ofAssets, ofKeys } from '../../support/false-answers.ts';
import { chainOf, faucet, testSandbox } from '../../support/sandbox.ts';
import { hurriedClock, startWallet } from '../../support/wallet.ts';

const { directoryRid } = PRESETS.find(({ id }) => id === 'testnet');
const NODES = [0, 1, 2, 3].map((i) => `https://node${i}.invalid`);

/**
 * A wallet on a public network whose four nodes all lead to one sandbox, so no request leaves loopback. `faults[i]`
 * comes between node i and its answers.
 */
async function onPublicNetwork(faults) {
  const clock = hurriedClock();
  const [wallet, sandbox] = [await startWallet({ clock }), await testSandbox({ now: clock.now })];
  const chainRid = chainOf(sandbox).rid;
  const answers = { get_economy_chain_rid: fromHex(chainRid), cm_get_blockchain_api_urls: NODES };
  wallet.intercept = (url, init) => {
    const { origin, pathname, search } = new URL(url);
    const honest = async () => {
      if (pathname === '/brid/iid_0') return new Response(directoryRid);
      if (!pathname.includes(directoryRid)) return fetch(sandbox.url + pathname + search, init);
      return new Response(encodeGtv(answers[decodeGtv(init.body)[0]]));
    };
    const fault = faults[NODES.indexOf(origin)];
    return fault ? fault(url, init, honest) : honest();
  };
  await wallet.create();
  // A request that waited for a node that hangs would outlast the test.
  const failover = { ...DEFAULT_FAILOVER, timeout: 120_000 };
  await wallet.call('networks.update', { id: 'testnet', nodes: NODES.join(), failover });
  await wallet.call('networks.setEnabled', { id: 'testnet', enabled: true });
  const from = await wallet.register(chainRid, (await wallet.call('keys.list')).keys[0].id);
  const signer = await wallet.newKey();
  const { accountId: to } = await wallet.register(chainRid, signer);
  await faucet(sandbox, from.accountId);
  await expect
    .poll(() => wallet.call('accounts.refresh').then(() => wallet.holdings(from)))
    .toEqual([1_000_000_000n]);
  const [{ asset }] = (await wallet.account(from)).balances;
  return Object.assign(wallet, {
    asset,
    from,
    to,
    find: () => wallet.call('payments.findRecipient', { from, typed: signer }),
    draft: () => wallet.call('payments.draft', { from, to, assetId: asset.id, amount: 1_000_000n }),
    setMajority: (byMajority) =>
      wallet.call('networks.update', { id: 'testnet', failover: { ...failover, byMajority } }),
  });
}

const dead = () => Promise.reject(new TypeError('fetch failed'));
const hanging = (_, { signal }) =>
  new Promise((_, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason));
  });
const asksAbout = (url, { body }, pattern) => url.includes('/query_gtv/') && pattern.test(decodeGtv(body)[0]);

test('on a public network one node changes neither the list of nodes, nor a first sight, nor a recipient', async () => {
  const liar = lying((answer, name) =>
    name === 'cm_get_blockchain_api_urls'
      ? [NODES[0]]
      : ofKeys('AB'.repeat(32))(ofAssets({ decimals: 8 })(answer), name),
  );
  // Balances are one node's word, and only the liar gives them.
  const honest = (url, init, pass) => (asksAbout(url, init, /balances|history/) ? dead() : pass());
  const wallet = await onPublicNetwork([liar, honest, honest, honest]);
  expect(wallet.asset.decimals).toBe(6);
  expect(await wallet.find()).toMatchObject([{ id: wallet.to, warnings: [] }]);
  expect((await wallet.reviewOf(await wallet.draft())).effects[0].sentence).toMatch(/^Send 1\sPLAY/);
});

test('on a public network the nodes vote on what a key may do, so one alone cannot hide that a login may pay', async () => {
  const faults = [];
  const wallet = await onPublicNetwork(faults);
  const open = { name: 'ft4.transfer', flags: [], dynamic: 0 };
  const telling = lying((answer, name) =>
    name === 'ft4.get_all_auth_handlers' ? [...answer, open] : answer,
  );
  for (const liar of NODES.keys()) {
    faults.splice(0, NODES.length, ...NODES.map((_, i) => (i === liar ? undefined : telling)));
    const login = await wallet.call('logins.begin', {
      account: wallet.from,
      terms: {},
      keeping: 'until-exit',
    });
    expect((await wallet.reviewOf(login)).warnings).toMatchObject([{ code: 'login-spends' }]);
  }
});

test('on a public network one node that hides a leaked key cannot have its account called safe', async () => {
  const faults = [];
  const wallet = await onPublicNetwork(faults);
  const leaked = await wallet.newKey();
  const change = { kind: 'add', descriptor: soleOwner(leaked) };
  await wallet.approve(await wallet.call('access.change', { account: wallet.from, change }));
  const descriptors = async () => (await wallet.call('access.show', { account: wallet.from })).descriptors;
  await expect.poll(descriptors).toHaveLength(2);
  await wallet.newPhrase();
  const plan = await wallet.call('rescue.request', { leaked: [leaked] });

  let liar = null;
  const hiding = lying((answer) => answer.slice(0, 1));
  const fault = (url, init, pass) => {
    if (init.method === 'POST' && url.includes('/tx/'))
      return Response.json({ error: 'No' }, { status: 400 });
    if (!asksAbout(url, init, /get_account_auth_descriptors$/)) return pass();
    liar ??= new URL(url).origin;
    return url.startsWith(liar) ? hiding(url, init, pass) : pass();
  };
  faults.push(...NODES.map(() => fault));
  await wallet.approve(plan);
  const steps = () => wallet.call('rescue.steps', { purpose: 'rescue' });
  await expect
    .poll(steps)
    .toMatchObject([{ state: 'failed', note: expect.not.stringMatching(/^A leaked key/) }]);
});

test.for([
  ['hangs', hanging],
  ['is dead', dead],
])('a node that %s holds up neither a look-up, nor a review, nor a signature', async ([, fault]) => {
  const faults = [];
  const wallet = await onPublicNetwork(faults);
  faults.push(fault);
  expect(await wallet.find()).toMatchObject([{ id: wallet.to }]);
  await wallet.approve(await wallet.draft());
  await expect.poll(() => wallet.holdings({ ...wallet.from, accountId: wallet.to })).toEqual([1_000_000n]);
});

test('one node of four is not enough to pay, unless the user turns the check off', async () => {
  const faults = [];
  const wallet = await onPublicNetwork(faults);
  faults.push(dead, dead, dead);
  await expect(wallet.draft()).rejects.toThrow('No 2 of the 4 nodes gave the same answer');
  await wallet.setMajority(false);
  await wallet.approve(await wallet.draft());
  await expect.poll(() => wallet.holdings({ ...wallet.from, accountId: wallet.to })).toEqual([1_000_000n]);
});
