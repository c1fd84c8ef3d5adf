import { describe, expect, test } from 'vitest';
import { createClient } from '../../../main/postchain/client.ts';
import { openDirectory } from '../../../main/postchain/directory.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import {
  error,
  gtv,
  instantClock,
  NEVER,
  queries,
  raw,
  routes,
  serially,
  startNode,
} from '../../support/nodes.ts';

const [DIRECTORY, CHAIN, ANCHORING] = ['DD', '11', 'AA'].map((byte) => byte.repeat(32));
const KEY = fromHex('02'.repeat(33));

const systemNode = (table, rid = DIRECTORY) =>
  startNode(routes({ '/brid/iid_0': raw(200, 'text/plain', rid), [`/query_gtv/${rid}`]: queries(table) }));

/** A system node whose list of the chain's nodes the test can change. */
async function discovering(urls, options) {
  const system = await systemNode({
    cm_get_blockchain_api_urls: ({ blockchain_rid }) => (toHex(blockchain_rid) === CHAIN ? urls : []),
  });
  const clock = instantClock();
  const client = await createClient({ chainRid: CHAIN, directoryNodeUrls: system.url, clock, ...options });
  return { system, clock, client };
}

describe('discovery', () => {
  test('asks the directory once for many requests, and skips addresses that are none', async () => {
    const { url } = await startNode(gtv('first'));
    const { system, client } = await discovering(['ftp://x', `${url}/`, url]);
    expect(await Promise.all([client.query('q'), client.query('q')])).toEqual(['first', 'first']);
    expect(await client.nodes()).toEqual([url]);
    expect(system.requests).toHaveLength(2);
  });

  test('reads the list again after five minutes', async () => {
    const urls = [(await startNode(gtv('first'))).url];
    const { clock, client } = await discovering(urls);
    await client.query('q');
    urls[0] = (await startNode(gtv('second'))).url;
    clock.time = 299_999;
    expect(await client.query('q')).toBe('first');
    clock.time = 300_000;
    expect(await client.query('q')).toBe('second');
  });

  test('follows a chain that has moved', async () => {
    const first = await startNode(gtv('first'));
    const urls = [first.url];
    const { client } = await discovering(urls);
    await client.query('q');
    first.behave = error(404, "Can't find blockchain");
    urls[0] = (await startNode(gtv('second'))).url;
    expect(await client.query('q')).toBe('second');
  });

  test('keeps the known nodes while the directory is down', async () => {
    const { system, clock, client } = await discovering([(await startNode(gtv('first'))).url]);
    await client.query('q');
    system.behave = error(503, 'Busy');
    clock.time = 300_000;
    expect(await client.query('q')).toBe('first');
  });

  test('says so if the directory does not know the chain', async () => {
    await expect((await discovering([])).client.query('q')).rejects.toThrow('does not know this chain');
  });

  test('ends with the request that began it, and begins again for another that waits', async () => {
    const cancel = new AbortController();
    const { system, client } = await discovering([(await startNode(gtv('first'))).url], { timeout: 600_000 });
    system.behave = serially(() => cancel.abort(), system.behave);
    const [cancelled, other] = [client.query('q', {}, cancel), client.query('q')];
    await expect(cancelled).rejects.toThrow('cancelled');
    expect(await other).toBe('first');
  });

  test('passes over a system node of another network than the pinned one', async () => {
    const lists = async (answer) => {
      const { url } = await startNode(gtv(answer));
      return { cm_get_blockchain_api_urls: () => [url] };
    };
    const [wrong, right] = [
      await systemNode(await lists('wrong'), CHAIN),
      await systemNode(await lists('right')),
    ];
    const ask = async (directoryNodeUrls) =>
      (
        await createClient({ chainRid: CHAIN, directoryRid: DIRECTORY, directoryNodeUrls, random: () => 0 })
      ).query('q');
    expect(await ask([wrong.url, right.url])).toBe('right');
    await expect(ask([wrong.url])).rejects.toMatchObject({ name: 'WrongNetworkError' });
  });

  test('takes no address on this computer from a remote directory', async () => {
    const listed = encodeGtv(['http://127.0.0.1:7740', 'localhost', 'https://dapps.example']);
    const fetch = async (url) => new Response(url.endsWith('iid_0') ? DIRECTORY : listed);
    const client = await createClient({ chainRid: CHAIN, directoryNodeUrls: 'system.example', fetch });
    expect(await client.nodes()).toEqual(['https://dapps.example']);
  });
});

describe('the directory', () => {
  async function open() {
    const dapps = await startNode(gtv('dapp'));
    const running = { rid: fromHex(CHAIN), name: 'game', system: 0, state: 'RUNNING' };
    const system = await systemNode({
      get_blockchains: ({ include_inactive }) =>
        include_inactive ? [running, { ...running, system: 1, state: 'PAUSED' }] : [running],
      cm_get_blockchain_api_urls: ({ blockchain_rid }) => [
        toHex(blockchain_rid) === DIRECTORY ? system.url : dapps.url,
      ],
      cm_get_peer_info: ({ brid, height }) => (toHex(brid) === CHAIN && height === 7 ? [KEY] : []),
      cm_get_blockchain_cluster: ({ brid }) => (toHex(brid) === CHAIN ? 'blue' : null),
      cm_get_cluster_info: ({ name }) => ({
        name,
        anchoring_chain: fromHex(ANCHORING),
        peers: [{ pubkey: KEY, api_url: dapps.url }],
      }),
      cm_get_system_anchoring_chain: () => null,
      get_economy_chain_rid: () => fromHex(CHAIN),
    });
    return { dapps, directory: await openDirectory({ directoryNodeUrls: system.url, timeout: 59_000 }) };
  }

  test("lists the network's chains", async () => {
    const { directory } = await open();
    expect(await directory.chains()).toEqual([{ rid: CHAIN, name: 'game', system: false, state: 'RUNNING' }]);
    expect((await directory.chains({ includeInactive: true }))[1]).toMatchObject({
      system: true,
      state: 'PAUSED',
    });
    expect(await directory.economyChain()).toBe(CHAIN);
  });

  test("gives a chain's nodes, and a client of it with the same settings", async () => {
    const { directory, dapps } = await open();
    expect(await directory.nodeUrls(CHAIN)).toEqual([dapps.url]);
    expect(await directory.client(fromHex(CHAIN)).query('q')).toBe('dapp');
    expect(directory.client(CHAIN).settings.timeout).toBe(59_000);
  });

  test("gives a chain's cluster, signers and anchoring chain", async () => {
    const { directory, dapps } = await open();
    expect(await directory.cluster(await directory.clusterOf(CHAIN))).toEqual({
      name: 'blue',
      anchoringChain: ANCHORING,
      peers: [{ publicKey: KEY, url: dapps.url }],
    });
    expect(await directory.signers(CHAIN, 7)).toEqual([KEY]);
    expect((await directory.anchoringClient(CHAIN)).chainRid).toBe(ANCHORING);
    expect(await directory.systemAnchoringClient()).toBeNull();
    await expect(directory.clusterOf(ANCHORING)).rejects.toMatchObject({ name: 'MalformedReplyError' });
  });
});

test("by majority, one lying node names neither a chain's signers nor its balances", async () => {
  const urls = [];
  for (const said of [fromHex('03'.repeat(33)), KEY, KEY]) {
    const table = { cm_get_blockchain_api_urls: () => urls, cm_get_peer_info: () => [said] };
    const node = await systemNode(table);
    node.behave = routes({ [CHAIN]: gtv(said), '/': node.behave });
    urls.push(node.url);
  }
  const directory = await openDirectory({ directoryNodeUrls: urls, random: () => 0, hedgeDelay: NEVER });
  expect(await directory.signers(CHAIN, 7)).not.toEqual([KEY]);
  expect(await directory.byMajority().signers(CHAIN, 7)).toEqual([KEY]);
  expect(await directory.client(CHAIN).byMajority().query('q')).toEqual(KEY);
  expect(directory.byMajority().client(CHAIN)).toBe(directory.client(CHAIN));
});
