import { expect, test } from 'vitest';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { DEFAULT_FAILOVER } from '../../../shared/contract/network-settings.ts';
import { downNode, gtv, hang, json, queries, raw, routes, startNode } from '../../support/nodes.ts';
import { chainOf, faucet, testSandbox } from '../../support/sandbox.ts';
import { startWallet } from '../../support/wallet.ts';

const DIRECTORY = 'DD'.repeat(32);
const [DEAD, PAUSED, REMOVED] = ['01', '02', '03'].map((byte) => byte.repeat(32));

async function newWallet() {
  const wallet = await startWallet();
  await wallet.create();
  const [{ id: key }] = (await wallet.call('keys.list')).keys;
  const network = async (id) => (await wallet.call('networks.list')).find((each) => each.id === id);
  return Object.assign(wallet, { key, network });
}

/** A node that passes on what the sandbox says, after `edit(value, query)` has had its way with a query's answer. */
const relaying =
  ({ url }, edit = (value) => value) =>
  async (response, { method, path, headers, body }) => {
    const sent = { accept: headers.accept, 'content-type': 'application/octet-stream' };
    const reply = await fetch(url + path, {
      method,
      headers: sent,
      body: method === 'POST' ? body : null,
    }).catch(() => new Response('', { status: 503 }));
    const bytes = await reply.bytes();
    if (reply.ok && path.startsWith('/query_gtv'))
      return gtv(edit(decodeGtv(bytes), decodeGtv(body)[0]))(response);
    raw(reply.status, reply.headers.get('content-type') ?? 'text/plain', bytes)(response);
  };

/** A system node whose directory lists two chains of the sandbox, and three that do not answer. */
async function systemNode(sandbox, deadNode) {
  const listed = [
    [chainOf(sandbox, 1).rid, 'economy_chain', 'RUNNING'],
    [chainOf(sandbox, 2).rid, 'Economy Chain', 'RUNNING'],
    [DEAD, 'dead', 'RUNNING'],
    [PAUSED, 'paused', 'PAUSED'],
    [REMOVED, 'removed', 'REMOVED'],
  ];
  const nodesOf = (rid) => [rid === DIRECTORY ? node.url : rid === DEAD ? deadNode.url : sandbox.url];
  const node = await startNode(
    routes({
      '/brid/iid_0': raw(200, 'text/plain', DIRECTORY),
      '/query_gtv': queries({
        last_block_info: () => ({ blockRID: new Uint8Array(32), height: 9, timestamp: 1 }),
        get_economy_chain_rid: () => fromHex(listed[0][0]),
        get_blockchains: () =>
          listed.map(([rid, name, state]) => ({ rid: fromHex(rid), name, state, system: 0 })),
        cm_get_blockchain_api_urls: ({ blockchain_rid }) => nodesOf(toHex(blockchain_rid)),
      }),
    }),
  );
  return node;
}

test("a development node's chains are found by their numbers", async () => {
  const [wallet, sandbox] = [await newWallet(), await testSandbox()];
  const add = (nodes) => wallet.call('networks.addPool', { name: 'Local node', nodes });
  await expect(add(' ,\n')).rejects.toThrow(/at least one node/);
  await expect(add((await downNode()).url)).rejects.toThrow(/cannot be reached/);
  await expect(add((await startNode(routes({}))).url)).rejects.toThrow(/No chain has a low number/);
  expect(await wallet.call('networks.list')).toHaveLength(3);

  const { nodeUrls, chains } = await wallet.network(await add(`["${sandbox.url}/", "${sandbox.url}"]`));
  expect(nodeUrls).toEqual([sandbox.url]);
  expect(chains).toContainEqual(expect.objectContaining({ name: 'Chain 2', rid: chainOf(sandbox, 2).rid }));
  await expect(add(sandbox.url)).rejects.toThrow(/already/);
});

test('a network with a directory is browsed and scanned, and its chains are added and removed', async () => {
  const [wallet, sandbox] = [await newWallet(), await testSandbox()];
  const [economy, second] = [chainOf(sandbox, 1).rid, chainOf(sandbox, 2).rid];
  await wallet.call('networks.addChain', { url: sandbox.url, chain: second, name: 'Mine' });
  const account = await wallet.register(second, wallet.key);
  await wallet.call('networks.removeChain', { chainRid: second });

  const system = await systemNode(sandbox, await downNode());
  const add = () => wallet.call('networks.addDirectory', { name: 'Devnet', nodes: system.url });
  const id = await add();
  await expect(add()).rejects.toThrow(/belong to “Devnet”/);
  expect(await wallet.network(id)).toMatchObject({ directoryRid: DIRECTORY, chains: [{ rid: economy }] });
  expect((await wallet.call('catalogue.list', { id })).map(({ rid, running }) => [rid, running])).toEqual([
    [economy, true],
    [second, true],
    [DEAD, true],
    [PAUSED, false],
  ]);

  await wallet.call('scans.start', { id });
  await expect
    .poll(() => wallet.call('scans.get', { id }))
    .toMatchObject({
      state: 'done',
      total: 3,
      asked: 3,
      found: [{ rid: second, accounts: 1 }],
      unreached: [{ rid: DEAD, failure: { name: 'NodeUnreachableError' } }],
    });
  expect(await wallet.account(account)).toBeUndefined();

  await expect(wallet.call('catalogue.add', { id, chainRid: REMOVED })).rejects.toThrow(/does not list/);
  await wallet.call('catalogue.add', { id, chainRid: second });
  expect((await wallet.account(account)).chain.name).toBe(
    `Economy Chain (${second.slice(0, 6)}…${second.slice(-4)})`,
  );

  for (const chainRid of [economy, second]) await wallet.call('networks.removeChain', { chainRid });
  expect(await wallet.network(id)).toMatchObject({ chains: [] });
  await wallet.call('networks.remove', { id });
  expect(await wallet.network(id)).toBeUndefined();
  await expect(wallet.call('networks.remove', { id: 'mainnet' })).rejects.toThrow(/Turn it off instead/);
});

test.for([
  ['the user stops it', (id) => ['scans.stop', { id }]],
  ['its network is turned off', (id) => ['networks.setEnabled', { id, enabled: false }]],
])('a scan shows how far it has come past a chain that hangs, and ends when %s', async ([, ending]) => {
  const wallet = await newWallet();
  const system = await systemNode(await testSandbox(), await startNode(hang));
  const id = await wallet.call('networks.addDirectory', { name: 'Devnet', nodes: system.url });
  const scan = () => wallet.call('scans.get', { id });
  await wallet.call('scans.start', { id });
  await expect.poll(scan).toMatchObject({ state: 'running', asked: 2, total: 3 });
  await wallet.call(...ending(id));
  await expect.poll(scan).toMatchObject({ state: 'stopped', asked: 2, unreached: [] });
});

test('a line that holds no address is quoted whole', async () => {
  const wallet = await newWallet();
  await expect(wallet.call('networks.addPool', { name: 'Pool', nodes: 'not a url\r\n' })).rejects.toThrow(
    /^"not a url" is not a node's address/,
  );
});

test.each(['not a url', 'node', 'nodes: 127.0.0.1:7740', '1. http://127.0.0.1:7740', '7740'])(
  '%j is refused as nodes, and no host is asked',
  async (nodes) => {
    const wallet = await newWallet();
    await expect(wallet.call('networks.addPool', { name: 'Pool', nodes })).rejects.toThrow(
      /is not a node's address/,
    );
    await expect(wallet.call('networks.addChain', { name: 'Chain', url: nodes, chain: '' })).rejects.toThrow(
      /is not a node's address/,
    );
    expect(wallet.requests).toEqual([]);
  },
);

test('nodes whose chain 0 is no directory are refused, and a network that is off is not asked', async () => {
  const wallet = await newWallet();
  const node = await startNode(routes({ '/brid': raw(200, 'text/plain', DIRECTORY), '/query': queries({}) }));
  await expect(wallet.call('networks.addDirectory', { name: 'Devnet', nodes: node.url })).rejects.toThrow(
    /is no directory/,
  );
  wallet.requests.length = 0;
  for (const [call, more] of [['catalogue.list'], ['scans.start'], ['nodes.health', { chainRid: null }]]) {
    await expect(wallet.call(call, { id: 'mainnet', ...more })).rejects.toThrow(/network is off/);
  }
  expect(wallet.requests).toEqual([]);
});

test('each node shows its health, height and delay, and one that hangs hides no other', async () => {
  const [wallet, sandbox] = [await newWallet(), await testSandbox()];
  const chainRid = await wallet.call('networks.addChain', { url: sandbox.url, chain: '1', name: 'Mine' });
  const { id } = (await wallet.call('networks.list')).at(-1);
  const behind = await startNode(
    relaying(sandbox, (value) => (value.blockRID ? { ...value, height: 0 } : value)),
  );
  const nodes = [sandbox, behind, await downNode(), await startNode(hang)].map(({ url }) => url);
  await wallet.call('networks.update', { id, nodes: nodes.join('\n') });
  await expect
    .poll(() => wallet.call('nodes.health', { id, chainRid }))
    .toMatchObject([
      { url: nodes[0], state: 'up', height: 1, delay: expect.any(Number) },
      { state: 'up', height: 0 },
      { state: 'down', height: null, failure: { name: 'NodeUnreachableError' } },
      { state: 'untried' },
    ]);
});

test('under query majority, one lying node of four can change neither a balance nor the fate of a payment', async () => {
  const [wallet, sandbox] = [await newWallet(), await testSandbox()];
  const inflating = relaying(sandbox, (value, query) =>
    query === 'ft4.get_asset_balances'
      ? { ...value, data: value.data.map((b) => ({ ...b, amount: 7n })) }
      : value,
  );
  const liar = await startNode(inflating);
  const chainRid = await wallet.call('networks.addChain', { url: liar.url, chain: '1', name: 'Mine' });
  const from = await wallet.register(chainRid, wallet.key);
  await faucet(sandbox, from.accountId);
  await expect.poll(() => wallet.holdings(from)).toEqual([7n]);

  const { id } = (await wallet.call('networks.list')).at(-1);
  const honest = await Promise.all([1, 2, 3].map(() => startNode(relaying(sandbox))));
  await wallet.call('networks.update', {
    id,
    nodes: [liar, ...honest].map(({ url }) => url).join(),
    failover: { ...DEFAULT_FAILOVER, strategy: 'query-majority' },
  });
  await wallet.restart();
  liar.requests.length = 0;
  await wallet.call('accounts.refresh');
  expect(await wallet.holdings(from)).toEqual([1_000_000_000n]);
  expect(liar.requests).not.toEqual([]);

  const [seen] = await (await fetch(`${sandbox.url}/transactions/${chainRid}?limit=1`)).json();
  const asked = () => liar.requests.filter(({ path }) => path.startsWith('/transactions/')).length;
  liar.behave = (response, request) =>
    request.path.startsWith('/transactions/')
      ? json({ ...seen, txRID: request.path.slice(-64), blockHeight: 99 })(response)
      : inflating(response, request);
  const hold = sandbox.holdBlocks(1);
  const [{ asset }] = (await wallet.account(from)).balances;
  const shop = (await (await fetch(`${sandbox.url}/sandbox`)).json()).chains.find(
    ({ iid }) => iid === 1,
  ).shop;
  const txRid = await wallet.approve(
    await wallet.call('payments.draft', { from, to: shop, assetId: asset.id, amount: 1n }),
  );
  await expect.poll(asked).toBeGreaterThan(1);
  expect((await wallet.call('activity.receipt', { txRid })).live).toBe(true);
  hold.release();
  expect((await wallet.reaches(txRid, 'confirmed')).progress.height).toBe(4);
});

test("an explorer's link is opened only if it is https, and a preset's settings are kept while it is off", async () => {
  const [wallet, sandbox] = [await newWallet(), await testSandbox()];
  const chainRid = await wallet.call('networks.addChain', { url: sandbox.url, chain: '1', name: 'Mine' });
  const { id, explorer } = (await wallet.call('networks.list')).at(-1);
  const open = () => wallet.call('networks.openExplorer', { chainRid, page: 'transaction', id: 'AB12' });
  const set = (transaction) => wallet.call('networks.update', { id, explorer: { ...explorer, transaction } });
  await expect(open()).rejects.toThrow(/no link for transaction pages/);
  for (const [link, fault] of [
    ['http://explorer.invalid/{id}', /must have https/],
    ['file:///{id}', /must have https/],
    ['https://', /must have https/],
    ['https://me:pw@explorer.invalid/{id}', /user name/],
    ['https://explorer.invalid/{tx}', /only \{chain\} and \{id\}/],
    ['https://explorer.invalid/{chain}', /needs \{id\}/],
  ]) {
    await expect(set(link)).rejects.toThrow(fault);
  }
  await set(' https://explorer.invalid/{chain}/tx/{id} ');
  await open();
  expect(wallet.opened).toEqual([`https://explorer.invalid/${chainRid}/tx/AB12`]);

  const preset = await wallet.network('mainnet');
  const update = (changes) => wallet.call('networks.update', { id: 'mainnet', ...changes });
  await expect(update({ failover: { ...DEFAULT_FAILOVER, timeout: 0 } })).rejects.toThrow(/time-out must be/);
  await update({ nodes: 'http://node.invalid:7740' });
  expect(await wallet.network('mainnet')).toMatchObject({
    enabled: false,
    warning: expect.stringMatching(/plain HTTP/),
  });
  await update({ nodes: '' });
  expect(await wallet.network('mainnet')).toEqual(preset);
});
