import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { bridgedWallet, DAPP, http, pairedApp, payment } from '../../support/bridge.ts';
import { startWallet } from '../../support/wallet.ts';

test('the bridge is off until it is turned on, names a port that is taken, and comes back after a restart', async () => {
  const wallet = await startWallet();
  expect(await wallet.call('bridge.status')).toEqual({
    enabled: false,
    port: 7745,
    url: null,
    trouble: null,
  });

  const squatter = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void squatter.close());
  await once(squatter, 'listening');
  const { port } = squatter.address();
  await wallet.call('bridge.configure', { enabled: true, port });
  expect((await wallet.call('bridge.status')).trouble.message).toMatch(/another program uses it/);

  await wallet.restart(() => once(squatter.close(), 'close'));
  const { url } = await wallet.call('bridge.status');
  expect([url, (await http(url, 'GET', 'accounts')).status]).toEqual([`http://127.0.0.1:${port}`, 401]);
  await wallet.call('bridge.configure', { enabled: false, port });
  await expect(http(url, 'GET', 'accounts')).rejects.toThrow();
});

test('an app pairs by a code that both sides show, sees only what was shared, and stays paired', async () => {
  const wallet = await bridgedWallet();
  await wallet.register(wallet.chainRid, await wallet.newKey());
  const offer = { name: 'Shop\u202Egpj', chain: 'AB'.repeat(32) };
  const { body: ticket } = await http(wallet.url, 'POST', 'pairings', { origin: DAPP, body: offer });
  expect(wallet.notified).toContainEqual({
    title: `${DAPP} asks to be paired`,
    body: 'Open Latchkey to answer.',
  });
  expect(await wallet.accept()).toMatchObject({
    code: ticket.code,
    requester: { name: 'Shop⟨U+202E⟩gpj', origin: DAPP },
    warnings: [{ code: 'unknown-chain' }],
  });
  expect(ticket.code).toMatch(/^\d{3} \d{3}$/);
  const collect = async () => (await http(wallet.url, 'GET', `pairings/${ticket.id}`, { origin: DAPP })).body;
  await expect.poll(collect).toMatchObject({ state: 'done' });
  const { token } = (await collect()).result;
  expect(await wallet.call('bridge.apps')).toMatchObject([{ origin: DAPP, lastUsedAt: null }]);

  await wallet.restart();
  const { url } = await wallet.call('bridge.status');
  const { body, headers } = await http(url, 'GET', 'accounts', {
    origin: DAPP,
    authorization: `Bearer ${token}`,
  });
  expect(body).toEqual({
    accounts: [{ chain: wallet.chainRid, id: wallet.from.accountId, keys: [wallet.key] }],
  });
  expect(headers['access-control-allow-origin']).toBe(DAPP);
  expect((await wallet.call('bridge.apps'))[0].lastUsedAt).toBeGreaterThan(0);
});

test('a pairing can be declined, replaced or left to expire, and only five wait at once', async () => {
  const wallet = await startWallet();
  await wallet.call('bridge.configure', { enabled: true, port: 0 });
  const { url } = await wallet.call('bridge.status');
  const begin = async (n) =>
    (await http(url, 'POST', 'pairings', { origin: `https://${n}.example`, body: { name: 'App' } })).body;
  const endOf = ({ id }) =>
    expect.poll(async () => (await http(url, 'GET', `pairings/${id}`)).body.error?.code);

  const tickets = [];
  for (const n of [1, 1, 2, 3, 4, 5, 6]) tickets.push(await begin(n));
  expect(tickets[6].error.code).toBe('too-many');
  await endOf(tickets[0]).toBe('cancelled');
  await wallet.call('bridge.decline', { id: tickets[1].id });
  await endOf(tickets[1]).toBe('rejected');
  expect([await wallet.call('bridge.waiting'), wallet.badge, wallet.notified.length]).toEqual([4, 4, 1]);
  wallet.clock.skip(5 * 60_000);
  await endOf(tickets[5]).toBe('expired');
  await expect.poll(() => wallet.badge).toBe(0);
});

test('no token, a revoked one, another origin and a wrong Host get no signature, and learn nothing', async () => {
  const wallet = await bridgedWallet();
  const app = await pairedApp(wallet);
  const script = await pairedApp(wallet, { origin: null });
  const body = { kind: 'sign', transaction: await payment(wallet, 1n) };
  const refusal = async (caller, headers, path = 'requests') => {
    const { status, body: answer } = await caller.call('POST', path, { body, ...headers });
    return [status, answer];
  };

  const stranger = await refusal(app, { authorization: null });
  expect(stranger).toEqual([401, { error: { code: 'not-paired', message: expect.any(String) } }]);
  expect(await refusal(app, { authorization: null }, 'no-such-route')).toEqual(stranger);
  expect(await refusal(app, { authorization: `Bearer lk1_${'0'.repeat(64)}` })).toEqual(stranger);
  expect(await refusal(app, { origin: 'https://dapp.example.net' })).toEqual(stranger);
  expect(await refusal(app, { origin: null })).toEqual(stranger);
  expect(await refusal(script, { origin: DAPP })).toEqual(stranger);
  expect((await refusal(app, { origin: 'null' }))[0]).toBe(403);
  const rebound = await app.call('POST', 'requests', {
    body,
    host: `dapp.example:${new URL(wallet.url).port}`,
  });
  expect([rebound.status, rebound.headers['access-control-allow-origin']]).toEqual([403, undefined]);
  expect(await wallet.call('approvals.inbox')).toEqual([]);

  const { id } = await app.begin(body);
  const { requestId } = await wallet.next();
  expect((await script.call('GET', `requests/${id}`)).status).toBe(404);
  const { digest } = await wallet.call('approvals.show', { requestId });
  await wallet.call('bridge.revoke', { id: (await wallet.call('bridge.apps'))[0].id });
  wallet.clock.skip(600);
  await expect(wallet.call('approvals.approve', { requestId, digest })).rejects.toThrow(/withdrawn/);
  expect(await refusal(app, {})).toEqual(stranger);
  expect(await wallet.signedForApps()).toEqual([]);
});
