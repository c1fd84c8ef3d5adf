import { expect, test } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { RequestCancelledError } from '../../../main/postchain/errors.ts';
import {
  downNode,
  error,
  html,
  inOrder,
  json,
  raw,
  routes,
  serially,
  startNode,
} from '../../support/nodes.ts';
import { recording } from '../../support/recordings.ts';

const steps = recording('rest/2-transactions');
const recorded = (name) => JSON.parse(steps.find(({ step }) => step === name).responseBody);

const info = recorded('is the twice-posted transaction in a block');
const rid = info.txRID;
const inBlock = json(info);
const inNoBlock = json(recorded('transaction info before posting'), 404);
const says = (status) => json({ status });
const rejects = json({ status: 'rejected', rejectReason: 'Nope' });
const rejectsSecondCopy = json(recorded('status of the twice-posted transaction 2.5 s later'));

const node = (status, lookup = inNoBlock) =>
  startNode(routes({ '/status': status, '/transactions/': lookup }));
const clientOf = (nodes, options) =>
  new ChainClient({ chainRid: '11'.repeat(32), ...inOrder(nodes, options) });

test('polling goes on through "unknown" and "waiting" until the transaction is confirmed', async () => {
  const client = clientOf([await node(serially(says('unknown'), says('waiting'), says('confirmed')))]);
  expect(await client.waitFor(rid)).toEqual({ status: 'confirmed' });
  expect(client.settings.clock.sleeps).toEqual([500, 500]);
});

test('after 20 polls half a second apart the status is unknown', async () => {
  const stuck = await node(says('waiting'));
  const client = clientOf([stuck]);
  expect(await client.waitFor(rid)).toEqual({ status: 'unknown' });
  expect(stuck.requests.filter(({ path }) => path.endsWith('/status'))).toHaveLength(20);
  expect(client.settings.clock.sleeps).toEqual(Array(19).fill(500));
});

test('the poll count and interval can be set for a client and for one wait', async () => {
  const client = clientOf([await node(says('waiting'))], { statusPollCount: 3, statusPollInterval: 7 });
  await client.waitFor(rid);
  await client.waitFor(rid, { statusPollCount: 2, statusPollInterval: 9 });
  expect(client.settings.clock.sleeps).toEqual([7, 7, 9]);
});

test('with no node to ask the status is unknown, not failed', async () => {
  const client = clientOf([await downNode()], { statusPollCount: 2 });
  expect(await client.waitFor(rid)).toEqual({ status: 'unknown' });
});

test('a wait outlasts an outage', async () => {
  const flaky = await node(serially(error(503, 'Busy'), html(200), says('confirmed')));
  expect(await clientOf([flaky], { attemptsPerEndpoint: 1 }).waitFor(rid)).toEqual({ status: 'confirmed' });
});

test('a rejection is believed once the transaction is in no block', async () => {
  expect(await clientOf([await node(rejects)]).waitFor(rid)).toEqual({ status: 'rejected', reason: 'Nope' });
});

test('a rejected transaction that any node has in a block is confirmed', async () => {
  const client = clientOf([await node(rejects), await node(says('confirmed'), inBlock)]);
  expect(await client.waitFor(rid)).toEqual({ status: 'confirmed' });
});

test.each([
  ['fails', error(500, 'Unknown error')],
  ["gets a proxy's 404", html(404)],
  ['finds the chain gone', error(404, "Can't find blockchain with blockchainRID: 11")],
])('a rejection is not believed while the look-up in the blocks %s', async (_, lookup) => {
  const client = clientOf([await node(rejects, lookup)], { statusPollCount: 2 });
  expect(await client.waitFor(rid)).toEqual({ status: 'unknown' });
});

test('the rejection of a second copy is waited out until the block is stored', async () => {
  const client = clientOf([await node(rejectsSecondCopy, serially(inNoBlock, inNoBlock, inBlock))]);
  expect(await client.status(rid)).toEqual({ status: 'waiting' });
  expect(await client.waitFor(rid)).toEqual({ status: 'confirmed' });
});

test('the node that took the transaction is asked first', async () => {
  const [other, taker] = [await node(says('unknown')), await node(rejects)];
  const client = clientOf([other, taker], { strategy: 'single-endpoint' });
  expect(await client.waitFor(rid, { node: taker.url })).toEqual({ status: 'rejected', reason: 'Nope' });
});

test('other nodes are asked when the one that took the transaction is gone', async () => {
  const taker = await downNode();
  const client = clientOf([await node(says('confirmed')), taker]);
  expect(await client.waitFor(rid, { node: taker.url })).toEqual({ status: 'confirmed' });
});

test('a node that is stuck on "waiting" does not hide a block that another has', async () => {
  const client = clientOf([await node(says('waiting')), await node(says('confirmed'), inBlock)]);
  expect(await client.waitFor(rid, { statusPollCount: 2 })).toEqual({ status: 'confirmed' });
});

test('under query majority one node of four cannot confirm a transaction', async () => {
  const honest = await Promise.all([1, 2, 3].map(() => node(says('unknown'))));
  const client = clientOf([await node(says('confirmed'), inBlock), ...honest], {
    strategy: 'query-majority',
  });
  expect(await client.waitFor(rid, { statusPollCount: 2 })).toEqual({ status: 'unknown' });
});

test('a wait can be cancelled between two polls', async () => {
  const cancel = new AbortController();
  const clock = { now: () => 0, sleep: () => new Promise(() => cancel.abort()) };
  const waiting = clientOf([await node(says('waiting'))], { clock }).waitFor(rid, { signal: cancel.signal });
  await expect(waiting).rejects.toThrow(RequestCancelledError);
});

test('a malformed RID is an error, not an unknown status', async () => {
  await expect(clientOf([await downNode()]).waitFor('ABCD')).rejects.toThrow('A RID has 32 bytes');
});

test('a 404 that is cut short is named so, and not taken for a node too old to name the block', async () => {
  const cutShort = raw(404, 'application/json', '{"error":"Can');
  const client = clientOf([await node(says('confirmed'), serially(cutShort, inBlock))], {
    attemptsPerEndpoint: 1,
  });
  await expect(client.landing(rid)).rejects.toThrow('cut short');
  expect(await client.landing(rid)).toEqual({ height: info.blockHeight, timestamp: info.timestamp });
});
