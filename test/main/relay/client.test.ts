import { expect, test } from 'vitest';
import { decodeGtv, encodeGtv } from '../../../main/postchain/index.ts';
import { decodeBatch } from '../../../main/relay/batch.ts';
import { transactionHash } from '../../../main/relay/ids.ts';
import { checkReceipt, DefaultClient, getChainId, getFingerprint } from '../../../main/relay/index.ts';
import { removalItem } from '../../../main/relay/items.ts';
import { toHex } from '../../../shared/bytes.ts';
import { hurriedClock } from '../../support/wallet.ts';
import { meddling, newUser, record, recordingAcceptor, startServer, textOf } from './users.ts';

const LOST = { error: { message: 'Internal error', data: 'lost on the way' } };

test("both Acceptors are told the address and the networks, and a removal's are told what it removes", async () => {
  const relayCalls = [];
  const acceptor = recordingAcceptor(relayCalls);
  const { server, set } = await startServer({ acceptor });
  const user = newUser(set);
  await user.write([record('posts', 'a'), record('likes', 'b')]);
  await user.remove([record('posts', 'a')]);

  const { address } = user;
  const told = (name, scopes, texts) => {
    return {
      name,
      address,
      context: { address, chainIds: scopes.map((scope) => getChainId(address, scope)) },
      texts,
    };
  };
  const expected = [
    told('acceptBroadcastTx', ['posts', 'likes'], ['a', 'b']),
    told('acceptBroadcastTxRemoval', ['posts', 'delete_posts'], ['a']),
  ];
  expect(user.calls).toEqual(expected);
  expect(relayCalls).toEqual(expected);
  expect(server.getAcceptor()).toBe(acceptor);
});

test('what the local Acceptor refuses reaches no relay, and has nothing to roll back', async () => {
  const { set } = await startServer();
  const methods = [];
  const user = newUser(set, {
    refuses: 'spam',
    fetch: meddling(({ method }, pass) => methods.push(method) && pass()),
  });
  const status = await user.write([record('posts', 'fine'), record('posts', 'spam')]);
  expect(status).toMatchObject({ stage: 'failed', error: { message: 'No spam.' } });
  expect([methods, user.callNames(), user.statuses.at(-1)]).toEqual([[], ['acceptBroadcastTx'], status]);
});

test('what the relays refuse is rolled back, and was never signed in a form that could be committed', async () => {
  const { set } = await startServer({ acceptor: recordingAcceptor([], 'spam') });
  const sequences = [];
  const fetch = meddling(({ params }, pass) => {
    if (params.tx) sequences.push(decodeBatch(Buffer.from(params.tx, 'base64')).sequence);
    return pass();
  });
  const user = newUser(set, { fetch });
  expect((await user.write([record('posts', 'spam')])).error.nodeWords).toBe('No spam.');
  expect([sequences, user.callNames()]).toEqual([[0], ['acceptBroadcastTx', 'rollbackTx']]);
});

test.each([
  ['no records', [], '1 to 1000 records, and this has 0'],
  ['too many records', Array(1001).fill(record('posts', '')), 'this has 1001'],
  ['too many bytes', [record('posts', 'x'.repeat(700 * 1024))], 'comes to 701 KiB, and the limit is 700 KiB'],
  ['no scope', [record('', 'a')], 'needs a collection'],
  ['a removal history as its scope', [record('delete_posts', 'a')], 'hold removal histories'],
])('a batch with %s fails before any Acceptor is asked', async (_, transactions, message) => {
  const user = newUser((await startServer()).set);
  expect(await user.write(transactions)).toMatchObject({
    stage: 'failed',
    error: { message: expect.stringContaining(message) },
  });
  expect(user.calls).toEqual([]);
});

test("a client does not write under another's address, but anyone may read it", async () => {
  const { set } = await startServer();
  const [user, stranger] = [newUser(set), newUser(set)];
  const status = await stranger.client.broadcastTx({}, user.address, set, () => {}, record('posts', 'a'));
  expect(status.error.message).toContain('Only its owner writes');
  await user.write([record('posts', 'abc')]);
  expect(await new DefaultClient().networks(user.address, set)).toEqual([
    {
      chainId: getChainId(user.address, 'posts'),
      fingerprint: 'A44F1B9751711635',
      records: 1,
      bytes: 3,
      removals: 0,
    },
  ]);
});

test('a time-out is unknown and rolls nothing back, and the kept bytes then commit once', async () => {
  const { set } = await startServer();
  const stop = new AbortController();
  const fetch = meddling(async ({ method }, pass) => {
    const reply = await pass();
    if (method === 'broadcast_tx_sync') stop.abort();
    return reply;
  });
  const first = newUser(set, { fetch });
  const kept = [];
  const status = await first.write([record('posts', 'a')], {
    signal: stop.signal,
    keep: (bytes) => void kept.push(bytes),
  });
  expect([status.stage, first.callNames()]).toEqual(['unknown', ['acceptBroadcastTx']]);

  const again = newUser(set, { seed: first.seed });
  expect((await again.write([record('posts', 'b')], { resume: kept[0] })).error.message).toContain(
    'other transactions',
  );
  expect((await again.write([record('posts', 'a')], { resume: kept[0] })).stage).toBe('committed');
  expect([await again.read('posts'), again.calls]).toEqual([['a'], []]);
});

test("a batch is rolled back when the relay's blocks pass its expiry, and not when only this clock does", async () => {
  const [ours, relays] = [hurriedClock(5), hurriedClock()];
  const { set } = await startServer({ now: relays.now });
  let proofs = 0;
  const fetch = meddling(({ method, params }, pass) => {
    if (params.path === 'account-proof') proofs++;
    return method === 'broadcast_tx_sync' ? LOST : pass();
  });
  const user = newUser(set, { fetch, clock: ours });
  const ending = user.write([record('posts', 'a')]);
  await expect.poll(user.stages).toContain('sending');
  ours.skip(601_000);
  await expect.poll(() => proofs).toBeGreaterThan(2);
  expect([user.statuses.at(-1).stage, user.callNames()]).toEqual(['unknown', ['acceptBroadcastTx']]);

  relays.skip(601_000);
  expect((await ending).error.name).toBe('BatchExpiredError');
  expect(user.callNames()).toEqual(['acceptBroadcastTx', 'rollbackTx']);
});

test('a relay that hides a commit cannot have it rolled back, signed again or passed off as another', async () => {
  const clock = hurriedClock(5);
  const { set } = await startServer({ now: clock.now });
  const stranger = newUser(set, { clock });
  const { tx } = JSON.parse((await stranger.write([record('posts', 'x')])).receipt);
  const strangers = Buffer.from(await crypto.subtle.digest('SHA-256', Buffer.from(tx, 'base64')));
  let lies = 0;
  const fetch = meddling(async ({ params }, pass) => {
    const reply = await pass();
    const answer = (value) =>
      Object.assign(reply.result.response, { value: Buffer.from(encodeGtv(value)).toString('base64') });
    if (params.path === 'outcome' && lies++ === 0) clock.skip(601_000);
    if (params.path === 'outcome' && lies < 8) answer(lies % 2 ? null : strangers);
    if (params.path === 'account-proof' && lies > 4) {
      answer({ ...decodeGtv(Buffer.from(reply.result.response.value, 'base64')), entries: [] });
    }
    return reply;
  });
  const user = newUser(set, { fetch, clock });
  expect((await user.write([record('posts', 'a')])).committed).toMatchObject({
    address: user.address,
    sequence: 1,
  });
  expect([lies, user.callNames()]).toEqual([8, ['acceptBroadcastTx']]);
});

test('records and removal histories stay apart, whatever fingerprints a client signs', async () => {
  const { set } = await startServer();
  const user = newUser(set);
  const DELETE_POSTS = 'E264698777B96A23';
  const [a, b, c] = [record('posts', 'a'), record('posts', 'b'), record('posts', 'c')];
  const honest = removalItem('posts', transactionHash(a));
  await user.write([a, b, c, record('likes', 'x'), { ...honest, fingerprint: DELETE_POSTS }]);
  expect(await user.read('delete_posts')).toEqual([]);

  const { committed } = await user.remove([a]);
  expect(committed.chainIds).toEqual([getChainId(user.address, DELETE_POSTS)]);
  await user.remove([record(getFingerprint('posts'), 'b')]);
  const items = [{ ...removalItem('posts', transactionHash(c)), fingerprint: getFingerprint('likes') }];
  const tx = Buffer.from(await user.sign(4, [], { kind: 'remove', items })).toString('base64');
  await fetch(set.relays[0].url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ method: 'broadcast_tx_sync', params: { tx } }),
  });

  const { records } = await user.client.records(user.address, set, 'delete_posts');
  expect(records.map(({ removed }) => removed)).toEqual(
    [c, b, a].map((each) => toHex(transactionHash(each))),
  );
  expect([await user.read('likes'), await user.read('delete_likes')]).toEqual([['x'], []]);
  expect(await user.client.networks(user.address, set)).toMatchObject([
    { fingerprint: getFingerprint('posts'), records: 0, removals: 3 },
    { fingerprint: getFingerprint('likes'), records: 1, removals: 0 },
    { fingerprint: DELETE_POSTS, records: 1, removals: 0 },
  ]);
});

test('a relay cannot pass a record off as a removal, or a removal as a record', async () => {
  const { set } = await startServer();
  const fetch = meddling(async ({ params }, pass, url) => {
    if (params.path !== 'records') return pass();
    const asked = decodeGtv(Buffer.from(params.data, 'hex'));
    const data = toHex(encodeGtv({ ...asked, kind: asked.kind === 'write' ? 'remove' : 'write' }));
    const body = JSON.stringify({ method: 'abci_query', params: { ...params, data } });
    const headers = { 'content-type': 'application/json' };
    return (await globalThis.fetch(url, { method: 'POST', headers, body })).json();
  });
  const user = newUser(set, { fetch });
  await user.write([record('posts', 'a'), record('posts', 'b')]);
  await user.remove([record('posts', 'a')]);
  for (const scope of ['posts', 'delete_posts'])
    await expect(user.read(scope)).rejects.toThrow('did not sign');
});

test('records come in pages, newest first, and each still verifies after its neighbours are removed', async () => {
  const { set } = await startServer();
  const user = newUser(set);
  await user.write([...'abcde'].map((text) => record('posts', text)));
  await user.write([record('posts', 'f'), record('posts', 'b')]);
  await user.remove([record('posts', 'b'), record('posts', 'd')]);
  const first = await user.client.records(user.address, set, 'posts', { limit: 2 });
  const second = await user.client.records(user.address, set, 'posts', { limit: 2, before: first.next });
  expect([first, second].map(({ records }) => records.map(textOf).join(''))).toEqual(['fe', 'ca']);
  expect(second.next).toBeNull();
});

test.each([
  ['changed data', ([own]) => [{ ...own, data: Buffer.from('b') }]],
  ['a changed note', ([own]) => [{ ...own, note: Buffer.from('b') }]],
  ['a changed signature', ([own]) => [{ ...own, signature: own.signature.toReversed() }]],
  ['one record twice', ([own]) => [own, own]],
  ["another scope's record", (_, [other]) => [other]],
  ["a stranger's record", (_, __, [strangers]) => [strangers]],
])('a page with %s is refused', async (_, forge) => {
  const { set } = await startServer();
  const pages = [];
  const fetch = meddling(async ({ params }, pass) => {
    const reply = await pass();
    if (params.path !== 'records') return reply;
    const { response } = reply.result;
    if (pages.push(decodeGtv(Buffer.from(response.value, 'base64')).records) <= 3) return reply;
    response.value = Buffer.from(encodeGtv({ records: forge(...pages), more: 0 })).toString('base64');
    return reply;
  });
  const [user, stranger] = [newUser(set, { fetch }), newUser(set, { fetch })];
  await user.write([record('posts', 'a'), record('likes', 'a')]);
  await stranger.write([record('posts', 'a')]);
  expect([await user.read('posts'), await user.read('likes'), await stranger.read('posts')]).toEqual([
    ['a'],
    ['a'],
    ['a'],
  ]);
  await expect(user.read('posts')).rejects.toThrow('gave a record that its owner did not sign');
});

test('a relay of another set is not healthy, and one with other keys proves nothing', async () => {
  const [{ set }, { set: other }] = [await startServer(), await startServer()];
  const user = newUser(set);
  expect(await user.client.health({ ...set, chainId: other.chainId })).toMatchObject({
    canCommit: false,
    relays: [{ trouble: { message: 'local belongs to another relay set.' } }],
  });
  const { receipt } = await user.write([record('posts', 'a')]);
  expect(() => checkReceipt(receipt, { ...set, relays: other.relays })).toThrow('validators are not those');
});

test('a receipt is checked with its relay gone, as any editor saves it, and not once it is altered', async () => {
  const { server, set } = await startServer();
  const user = newUser(set);
  const { receipt, committed } = await user.write([record('posts', 'a')]);
  await server.close();
  const saved = Buffer.from(`\uFEFF${receipt.replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(checkReceipt(saved, set)).toEqual(committed);

  const edited = (changes) => () => checkReceipt(JSON.stringify({ ...JSON.parse(receipt), ...changes }), set);
  const tx = Buffer.from(await user.sign(1, [record('posts', 'b')])).toString('base64');
  expect(edited({ tx })).toThrow('the batch is not in that block');
  expect(edited({ version: 2 })).toThrow('A newer Latchkey wrote this relay receipt');
  expect(edited({ block: null })).toThrow('The relay receipt is damaged');
  expect(edited({ format: 'latchkey-relay-set' })).toThrow('not a Latchkey relay receipt');
  expect(() => checkReceipt(receipt.slice(0, 100), set)).toThrow('not valid JSON');
});
