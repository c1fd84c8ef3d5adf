import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { practiceWallet } from './wallet.ts';

export const DAPP = 'https://dapp.example';
export const bytes = (hex) => `x"${hex}"`;

/** A practice wallet with its bridge on, and what its user does about apps. */
export async function bridgedWallet(options = {}) {
  return withBridge(await practiceWallet(options));
}

export async function withBridge(wallet) {
  await wallet.call('bridge.configure', { enabled: true, port: 0 });
  const { url } = await wallet.call('bridge.status');
  const [{ nodeUrls }] = await wallet.call('networks.list');
  const first = async (name) => {
    await expect.poll(() => wallet.call(name)).not.toEqual([]);
    return (await wallet.call(name))[0];
  };
  const user = {
    url,
    nodeUrl: nodeUrls[0],
    next: () => first('approvals.inbox'),
    async accept(accounts = [wallet.from], mayBroadcast = false, mayRead = false) {
      const pairing = await first('bridge.pairings');
      await wallet.call('bridge.pair', { id: pairing.id, accounts, mayBroadcast, mayRead });
      return pairing;
    },
    /** Approves the next request, and gives what was shown. */
    async yes() {
      const request = await user.next();
      const shown = await wallet.call('approvals.show', { requestId: request.requestId });
      await wallet.approve({ requestId: request.requestId });
      return shown;
    },
    no: async () => wallet.call('approvals.reject', { requestId: (await user.next()).requestId }),
    signedForApps: async () =>
      (await wallet.call('approvals.log', { after: null })).items.filter(({ requester }) => requester),
  };
  return Object.assign(wallet, user);
}

/** One call over plain HTTP, with the headers as they are given. */
export async function http(url, method, path, { body = undefined, ...headers } = {}) {
  const given = Object.entries({ 'content-type': 'application/json', ...headers }).filter(
    ([, value]) => value,
  );
  const sent = request(`${url}/v1/${path}`, { method, headers: Object.fromEntries(given) });
  const [response] = await once(sent.end(typeof body === 'object' ? JSON.stringify(body) : body), 'response');
  return {
    status: response.statusCode,
    headers: response.headers,
    body: JSON.parse((await text(response)) || '{}'),
  };
}

/** An app that speaks the API by hand, once the user has paired it. */
export async function pairedApp(
  wallet,
  { accounts = [wallet.from], origin = DAPP, name = 'Shop', mayBroadcast = false, mayRead = false } = {},
) {
  const ending = async (call, path) => {
    await expect.poll(async () => (await call('GET', path)).body.state).toMatch(/done|failed/);
    const { result, error } = (await call('GET', path)).body;
    return result ?? error;
  };
  const stranger = (method, path, body = undefined) => http(wallet.url, method, path, { origin, body });
  const { id } = (await stranger('POST', 'pairings', { name })).body;
  await wallet.accept(accounts, mayBroadcast, mayRead);
  const { token } = await ending(stranger, `pairings/${id}`);
  const call = (method, path, more = {}) =>
    http(wallet.url, method, path, { origin, authorization: `Bearer ${token}`, ...more });
  const begin = async (body) => (await call('POST', 'requests', { body })).body;
  const answerTo = (ticket) => ticket.error ?? ending(call, `requests/${ticket.id}`);
  return { token, call, begin, answerTo, ask: async (body) => answerTo(await begin(body)) };
}

/** A payment as an app would put it together, authorised by the account's first descriptor. */
export async function payment(wallet, amount, { from = wallet.from, to = wallet.shop } = {}) {
  const { review } = await wallet.call(
    'approvals.show',
    await wallet.call('payments.draft', { from, to, assetId: wallet.asset.id, amount }),
  );
  const signers = review.signers.map(({ id }) => id).filter((id) => id.length === 66);
  return { chain: from.chainRid, operations: review.operations.slice(1), signers };
}

/** A wallet, an app that is paired with it, and a payment of 5 tokens to ask for. */
export async function paired(options) {
  const wallet = await bridgedWallet(options);
  const [app, transaction] = [await pairedApp(wallet), await payment(wallet, 5_000_000n)];
  wallet.requests.length = 0;
  const approved = async (body) => (await Promise.all([app.ask(body), wallet.yes()]))[0];
  return { wallet, app, transaction, approved };
}
