import { expect, test } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { fromJson } from '../../../main/postchain/gtv/json.ts';
import { Int64 } from '../../../main/postchain/gtv/value.ts';
import { sendAs } from '../../support/admin.ts';
import { olderNode } from '../../support/older-node.ts';
import { clientOf, recordedDapp, testSandbox } from '../../support/sandbox.ts';

const NOTE = { name: 'set_note', args: ['a', 'b'] };

async function probeBehind(without, settings = {}) {
  const chain = recordedDapp('probe');
  const sandbox = await testSandbox({ chains: [chain] });
  const node = await olderNode(sandbox.url, without);
  const client = new ChainClient({ nodeUrls: node.url, chainRid: chain.rid, ...settings });
  return { sandbox, node, client, iid: chain.iid, modern: clientOf(sandbox, chain.iid) };
}

test.each([2n ** 63n - 1n, -(2n ** 63n), 2n ** 53n + 1n])('%i goes there and back as JSON', async (value) => {
  const { client } = await probeBehind();
  expect(await client.query('echo_integer', { value: new Int64(value) })).toEqual(new Int64(value));
});

test.each([
  [
    '["9007199254740993 \\" 9007199254740993", 1000000000000000]',
    ['9007199254740993 " 9007199254740993', 1e15],
  ],
  ['9223372036854775808', undefined],
  ['1.5', undefined],
  ['"open', undefined],
])('the JSON %s reads as %j', (text, value) => {
  expect(fromJson(Buffer.from(text))).toEqual(value);
});

test('bytes come back as hex text, and failures keep their names', async () => {
  const { client } = await probeBehind();
  expect(await client.query('echo_bytes', { value: Uint8Array.of(1, 255) })).toBe('01FF');
  await expect(client.query('failing')).rejects.toMatchObject({ name: 'QueryFailedError' });
  await expect(client.query('missing')).rejects.toMatchObject({ name: 'QueryNotFoundError' });
  await expect(client.query('hello', { type: 'failing' })).rejects.toThrow('no argument can be named "type"');
});

test('the binary route is tried once, and again when that is long ago', async () => {
  let now = 0;
  const { client, node } = await probeBehind(undefined, { clock: { now: () => now } });
  for (now of [0, 1000, 300_000]) await client.query('hello');
  const routes = node.requests.map(({ path }) => path.split('/')[1]);
  expect(routes).toEqual(['query_gtv', 'query', 'query', 'query_gtv', 'query']);
  expect(await client.health()).toMatchObject([{ state: 'up' }]);
});

test('a transaction is posted as JSON, and found in its block', async () => {
  const { client, modern } = await probeBehind();
  const txRid = await sendAs(client, [], NOTE);
  expect(await client.transactionInfo(txRid)).toEqual(await modern.transactionInfo(txRid));
  expect(await client.landing('00'.repeat(32))).toBeNull();
  expect([await client.configuration(), await client.hashVersion()]).toEqual([null, 1]);
});

test('a transaction that waits already counts as a duplicate', async () => {
  const { client, sandbox, iid } = await probeBehind();
  sandbox.holdBlocks(iid);
  const bytes = (await client.newTransaction()).addOperation(NOTE.name, ...NOTE.args).encode();
  expect([await client.post(bytes), await client.post(bytes)]).toMatchObject([
    { outcome: 'queued' },
    { outcome: 'duplicate' },
  ]);
});

test('a node without the route for transactions is never taken to say that one is in no block', async () => {
  const { client, modern } = await probeBehind(/^\/transactions/);
  const txRid = await sendAs(client, [], NOTE);
  const { height, timestamp } = await modern.lastBlock();
  await expect(client.transactionInfo(txRid)).rejects.toThrow();
  expect(await client.landing(txRid)).toEqual({ height, timestamp });
  expect(await client.landing('00'.repeat(32))).toBeNull();
});

test('a lower bound holds though the node ignores it', async () => {
  const { client, modern, sandbox, iid } = await probeBehind();
  await sendAs(modern, [], NOTE);
  await sendAs(modern, [], NOTE);
  sandbox.buildBlocks(iid, 2);
  const [newest, second, third] = await modern.blocks();
  expect(await client.blocks({ afterHeight: third.height })).toEqual([newest, second]);
  expect(await client.blocks({ afterTime: second.timestamp })).toEqual([newest]);
  const [last, first] = await modern.transactions();
  expect(await client.transactions({ afterTime: first.timestamp })).toEqual([last]);
});

test('blocks are found by height, and the first takes one request from then on', async () => {
  const { client, modern, sandbox, node, iid } = await probeBehind();
  sandbox.buildBlocks(iid, 130);
  for (const height of [0, 7, 100, 130, 131]) {
    expect(await client.blockAt(height), `block ${height}`).toEqual(await modern.blockAt(height));
  }
  const page = { beforeHeight: 50, limit: 3 };
  expect(await client.blocks(page)).toEqual(await modern.blocks(page));

  node.requests.length = 0;
  await client.blockAt(0);
  expect(node.requests.filter(({ path }) => path.includes('before-time'))).toHaveLength(1);
});

test.each([undefined, /last_block_info/, /^\/blocks/])(
  'the last block is read without %s',
  async (without) => {
    const { client, modern } = await probeBehind(without);
    expect(await client.lastBlock()).toEqual(await modern.lastBlock());
  },
);
