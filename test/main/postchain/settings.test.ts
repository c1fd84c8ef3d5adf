import { describe, expect, test } from 'vitest';
import { ChainClient, createClient } from '../../../main/postchain/client.ts';
import { plainHttpWarning, toNodeUrl } from '../../../main/postchain/nodes/url.ts';
import { downNode, error, gtv, inOrder, serially, startNode } from '../../support/nodes.ts';

const chainRid = '11'.repeat(32);
const clientOf = (nodes, options) => new ChainClient({ chainRid, ...inOrder(nodes, options) });
const numbered = (count) => Promise.all(Array.from({ length: count }, (_, i) => startNode(gtv(i))));

async function answers(client, count) {
  const all = [];
  while (all.length < count) all.push(await client.query('q'));
  return all;
}

test("the defaults are postchain-client's, with a time-out and hedging added", async () => {
  expect(new ChainClient({ chainRid, nodeUrls: (await downNode()).url }).settings).toMatchObject({
    strategy: 'abort-on-error',
    attemptsPerEndpoint: 3,
    attemptInterval: 500,
    unreachableDuration: 30_000,
    stickyNode: false,
    connectionPoolSize: 10,
    statusPollInterval: 500,
    statusPollCount: 20,
    timeout: 15_000,
    hedgeDelay: 100,
  });
});

test.each([
  [{ nodeUrls: undefined }, 'give nodeUrls or directoryNodeUrls'],
  [{ nodeUrls: [] }, 'The list of nodes is empty'],
  [{ chainRid: undefined }, 'give either chainRid or chainIid'],
  [{ chainIid: 1 }, 'give either chainRid or chainIid'],
  [{ chainRid: 'AB' }, 'A RID has 32 bytes'],
  [{ strategy: 'abortOnError' }, 'Choose from abort-on-error'],
  [{ attemptsPerEndpoint: 0 }, 'attemptsPerEndpoint must be a whole number from 1'],
  [{ timeout: Number.POSITIVE_INFINITY }, 'timeout must be a whole number'],
])('%o is refused', async (options, cause) => {
  await expect(createClient({ chainRid, ...inOrder([await downNode()]), ...options })).rejects.toThrow(cause);
});

test('requests are spread at random over connections that are kept alive', async () => {
  const nodes = await numbered(3);
  expect(new Set(await answers(clientOf(nodes, { random: Math.random }), 90)).size).toBe(3);
  for (const { connections } of nodes) expect(connections).toBeLessThan(3);
});

test('the attempts and their interval can be set', async () => {
  const node = await startNode(error(503, 'Busy'));
  const client = clientOf([node], { attemptsPerEndpoint: 4, attemptInterval: 9 });
  await expect(client.query('q')).rejects.toThrow('too busy');
  expect([node.requests.length, client.settings.clock.sleeps]).toEqual([4, [9, 9, 9]]);
});

test('a node that failed is asked again once its rest is over', async () => {
  const nodes = [await startNode(serially(error(500, ''), gtv('back'))), await startNode(gtv('other'))];
  const client = clientOf(nodes, { unreachableDuration: 1000 });
  await client.query('q');
  client.settings.clock.time = 999;
  expect(await client.query('q')).toBe('other');
  client.settings.clock.time = 1000;
  expect(await client.query('q')).toBe('back');
});

describe('the sticky node', () => {
  test('gets every request until it fails, and then another does', async () => {
    const nodes = await numbered(4);
    const client = clientOf(nodes, { stickyNode: true, random: Math.random, unreachableDuration: 0 });
    const [first, ...rest] = await answers(client, 15);
    expect(rest).toEqual(Array(14).fill(first));

    nodes[first].behave = error(503, 'Busy');
    const second = await client.query('q');
    nodes[first].behave = gtv(first);
    expect(second).not.toBe(first);
    expect(await answers(client, 15)).toEqual(Array(15).fill(second));
  });

  test('is not one that refused', async () => {
    const nodes = [await startNode(error(400, 'No')), await startNode(gtv(1))];
    await answers(clientOf(nodes, { stickyNode: true, strategy: 'try-next-on-error' }), 3);
    expect(nodes[0].requests).toHaveLength(1);
  });
});

test('the connection pool holds requests back, and a cancelled one gives up its place', async () => {
  const held = [];
  const node = await startNode((response) => held.push(response));
  let started = 0;
  const counting = (url, init) => ++started && fetch(url, init);
  const client = clientOf([node], { connectionPoolSize: 2, fetch: counting });
  const cancel = new AbortController();
  const [a, b, cancelled, c] = [0, 1, 2, 3].map((i) => client.query('q', {}, i === 2 ? cancel : {}));

  cancel.abort();
  await expect(cancelled).rejects.toThrow('cancelled');
  await expect.poll(() => held.length).toBe(2);
  expect(started).toBe(2);
  node.behave = gtv(1);
  held.forEach(gtv(1));
  expect([await Promise.all([a, b, c]), started]).toEqual([[1, 1, 1], 3]);
});

test("the logger hears of each request and failure, but of no argument and no node's words", async () => {
  const nodes = [await startNode(error(500, 'private words')), await startNode(gtv(1))];
  const lines = [];
  const logger = { debug: (line) => lines.push(line), warn: (line) => lines.push(`! ${line}`) };
  await clientOf(nodes, { logger }).query('q', { note: 'private' });
  expect(lines).toEqual([
    `POST ${nodes[0].url}/query_gtv/${chainRid}: 500 in 0 ms`,
    `! The node ${nodes[0].url} had an internal fault. Try again later, or choose another node.`,
    `POST ${nodes[1].url}/query_gtv/${chainRid}: 200 in 0 ms`,
  ]);
});

test("a health check gives each node's state, height and delay", async () => {
  const slow = await startNode((response) => {
    client.settings.clock.time += 40;
    gtv({ blockRID: new Uint8Array(32), height: 7, timestamp: 1 })(response);
  });
  const client = clientOf([slow, await downNode()]);
  expect(await client.checkHealth()).toMatchObject([
    { url: slow.url, state: 'up', height: 7, delay: 40 },
    { state: 'down', failure: { name: 'NodeUnreachableError' } },
  ]);
});

// These reach no socket: the addresses are only parsed, or given to a stand-in for `fetch`.
describe("a node's address", () => {
  test.each([
    [' HTTPS://Node.Example:7740/ ', 'https://node.example:7740'],
    ['node.example/chromia//', 'https://node.example/chromia'],
    ['localhost:7740', 'http://localhost:7740'],
    ['[::1]:7740', 'http://[::1]:7740'],
  ])('%j is %s', (typed, url) => {
    expect(toNodeUrl(typed)).toBe(url);
  });

  test.each(['', 'ftp://node.example', 'https://me:secret@node.example'])('%j is refused', (typed) => {
    expect(() => toNodeUrl(typed)).toThrow(/address/);
  });

  test('gets a warning if it is plain HTTP across a network', () => {
    const warnings = [];
    const nodeUrls = [
      'http://node.example',
      'https://node.example',
      'http://127.0.0.1',
      'http://localhost.example',
    ];
    new ChainClient({ chainRid, nodeUrls, logger: { warn: (line) => warnings.push(line) } });
    expect(warnings).toEqual([
      plainHttpWarning(nodeUrls[0]),
      expect.stringContaining('localhost.example uses plain'),
    ]);
  });

  test.each([
    'https://localhost/',
    'https://app.localhost./',
    'https://2130706433/',
    'https://0.0.0.0/',
    'https://[::ffff:127.0.0.1]/',
    'http://other.example/',
    'data:,hello',
  ])('cannot redirect to %s', async (location) => {
    const reached = new Set();
    const fetch = async (url) => reached.add(new URL(url).host) && Response.redirect(location, 307);
    await expect(clientOf([{ url: 'node.example' }], { fetch }).query('q')).rejects.toThrow(
      'not safe to follow',
    );
    expect([...reached]).toEqual(['node.example']);
  });
});
