import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DefaultClient, getFingerprint } from '../../../main/relay/index.ts';
import { masterSeedOf } from '../../../main/vault/derivation.ts';
import { LOCAL_SET } from '../../../shared/contract/relays.ts';
import { ABANDON, LEGAL } from '../../support/phrases.ts';
import { temporaryFolder } from '../../support/wallet.ts';
import { newUser, record, recordingAcceptor, startServer, textOf } from './users.ts';
import { relayWallet, text, written } from './wallet.ts';

const ADDRESS = 'E3F4D27C9C13AA5906A3C59DEEA1442BEC4F8621';
const PASSPHRASE = 'an old brass lantern';
const methodsOf = (wallet) => wallet.requests.map(({ body }) => JSON.parse(body).method);
const losing = (method) => (_, init, pass) =>
  JSON.parse(init.body).method === method ? Promise.reject(new Error('lost')) : pass();

test('with nothing installed, text and a file are committed, outlast a restart, and are removed', async () => {
  const wallet = await relayWallet();
  const picture = randomBytes(5000).fill(0, 0, 1);
  const file = await wallet.pick(written('cat.png', picture), 'record');
  const request = await wallet.draftBatch(
    text('posts', 'Hello\nthere', true),
    text('notes', 'secret \u202Eplan'),
    { scope: 'notes', isPublic: false, content: { file } },
  );
  const { target, review } = await wallet.call('approvals.show', request);
  expect(target).toEqual({ kind: 'relays', name: 'This computer only', relays: 1, isLocal: true });
  expect(
    review.effects.map(({ sentence, details }) => [sentence, ...details.map(({ value }) => value)]),
  ).toEqual([
    ['Publish 1 record in “posts”', 'Hello ↵ there'],
    ['Store 2 encrypted records in “notes”', 'secret ⟨U+202E⟩plan', 'cat.png, 4.9 KiB'],
  ]);
  expect([review.signers[0].id, review.warnings[0].code]).toEqual([ADDRESS, 'public-record']);
  expect(await wallet.scopes()).toEqual([]);
  await wallet.commit(request);

  await wallet.restart();
  const [stored] = (await wallet.page('notes')).records;
  expect(stored).toMatchObject({
    fileName: 'cat.png',
    content: { kind: 'binary', isPublic: false, bytes: 5000 },
  });
  wallet.picked = join(temporaryFolder(), 'copy.png');
  await wallet.call('relayRecords.save', {
    set: wallet.set,
    fingerprint: getFingerprint('notes'),
    position: stored.position,
  });
  expect(readFileSync(wallet.picked)).toEqual(picture);

  const removal = await wallet.draftRemoval('posts');
  expect(await wallet.reviewOf(removal)).toMatchObject({
    effects: [
      { sentence: 'Remove a record from “posts”', details: [{ value: 'Hello ↵ there' }, { label: 'Hash' }] },
    ],
    warnings: [{ message: expect.stringContaining('cannot erase old blocks') }],
  });
  await wallet.commit(removal);
  expect(await wallet.scopes()).toMatchObject([
    { name: 'posts', records: 0, removals: 1 },
    { name: 'notes', records: 2, removals: 0 },
  ]);
  const [entry] = (await wallet.page('posts', null, 'removals')).records;
  const at = { set: wallet.set, fingerprint: getFingerprint('posts'), position: entry.position };
  expect(entry.content.kind).toBe('removal');
  await expect(wallet.call('relayRecords.draftRemoval', at)).rejects.toThrow('does not have that record');
  expect(wallet.requests).toEqual([]);
});

test('relays see public data alone, and another computer with the phrase sees names and all', async () => {
  const { set } = await startServer();
  const here = await relayWallet(set);
  const request = await here.draftBatch(text('diary', 'dear diary'), text('bulletin', 'for all', true));
  expect(methodsOf(here)).toEqual(['status']);
  await here.commit(request);

  const sent = here.requests
    .map(({ body }) => Buffer.from(JSON.parse(body).params.tx ?? '', 'base64'))
    .join();
  expect(['diary', 'bulletin', 'for all'].map((words) => sent.includes(words))).toEqual([false, false, true]);
  expect((await new DefaultClient().records(ADDRESS, set, 'bulletin')).records.map(textOf)).toEqual([
    'for all',
  ]);

  const there = await relayWallet(set);
  expect((await there.scopes()).map(({ name }) => name)).toEqual(['diary', 'bulletin']);
  expect(await there.texts('diary')).toEqual(['dear diary']);

  await here.close();
  const files = readdirSync(here.dataFolder).filter((name) => name.startsWith('wallet.db'));
  expect(files.map((name) => readFileSync(join(here.dataFolder, name))).join()).not.toContain('dear diary');
});

test('a record that a script wrote with the same key is shown under its fingerprint, in pages, and can be removed', async () => {
  const { set } = await startServer();
  const script = newUser(set, { seed: masterSeedOf(Buffer.from(ABANDON)) });
  await script.write(Array.from({ length: 21 }, (_, i) => record('posts', `post ${i}`)));
  const wallet = await relayWallet(set);
  const { records, next } = await wallet.page('posts');
  expect([records.length, (await wallet.page('posts', next)).records[0].content.beginning]).toEqual([
    20,
    'post 0',
  ]);
  await wallet.commit(wallet.draftRemoval('posts'));
  expect(await wallet.scopes()).toMatchObject([{ name: null, records: 20, removals: 1 }]);
});

test('a set that cannot commit is said to be so before there is a review', async () => {
  const { server, set } = await startServer();
  const wallet = await relayWallet(set);
  await server.close();
  expect(await wallet.call('relays.health', { set: wallet.set })).toMatchObject({ canCommit: false });
  await expect(wallet.draftBatch(text('posts', 'a'))).rejects.toThrow(
    'cannot store records now: 0 of its 1 relays',
  );
});

test('a batch whose fate is unknown is followed over a restart, and commits once', async () => {
  const wallet = await relayWallet((await startServer()).set);
  wallet.intercept = losing('abci_query');
  const { id } = await wallet.approve(await wallet.draftBatch(text('posts', 'a')));
  await expect.poll(() => methodsOf(wallet)).toContain('abci_query');
  wallet.clock.skip(10_000);
  await wallet.comesTo(id, 'unknown');
  await expect(wallet.call('relayBroadcasts.draftAgain', { id })).rejects.toThrow(
    'Only a batch that has failed',
  );

  await wallet.restart(() => Object.assign(wallet, { intercept: undefined }));
  await wallet.comesTo(id, 'committed');
  expect(await wallet.texts('posts')).toEqual(['a']);
});

test('a batch that another computer overtakes is signed again under its approval, once the wallet is unlocked', async () => {
  const { set } = await startServer();
  const [slow, quick] = [await relayWallet(set, { passphrase: PASSPHRASE }), await relayWallet(set)];
  slow.intercept = losing('broadcast_tx_sync');
  const { id } = await slow.approve(await slow.draftBatch(text('posts', 'slow')));
  await slow.comesTo(id, 'sending');
  await slow.call('vault.lock');
  slow.requests.length = 0;
  await quick.commit(quick.draftBatch(text('posts', 'quick')));
  slow.intercept = undefined;

  await expect.poll(() => methodsOf(slow)).toContain('status');
  expect(await quick.texts('posts')).toEqual(['quick']);
  await slow.call('vault.unlock', { passphrase: PASSPHRASE });
  await slow.comesTo(id, 'committed');
  expect(await quick.texts('posts')).toEqual(['slow', 'quick']);
});

test('a refused batch says why, stores nothing, and is stored once however often it is sent anew', async () => {
  const acceptor = recordingAcceptor([], 'spam');
  const wallet = await relayWallet((await startServer({ acceptor })).set);
  const { id } = await wallet.approve(
    await wallet.draftBatch(text('notes', 'fine'), text('posts', 'spam', true)),
  );
  expect(await wallet.comesTo(id, 'failed')).toMatchObject({
    cause: { name: 'BatchRefusedError', nodeWords: 'No spam.' },
    relays: [{ state: 'refused' }],
  });
  expect(await wallet.scopes()).toEqual([]);

  const again = (id) => wallet.call('relayBroadcasts.draftAgain', { id });
  const { id: second } = await wallet.approve(await again(id));
  await wallet.comesTo(second, 'failed');

  acceptor.acceptBroadcastTx = () => {};
  const [request, rival] = [await again(second), await again(second)];
  await wallet.commit(request);
  await expect(wallet.approve(rival)).rejects.toThrow('sent anew already');
  await expect(again(id)).rejects.toThrow('sent anew already');
  expect(await wallet.call('relayBroadcasts.list', { set: wallet.set, limit: 9 })).toMatchObject([
    { stage: 'committed', resent: null },
    { id: second, stage: 'failed', resent: 'committed' },
    { id, stage: 'failed', resent: 'committed' },
  ]);
  expect(await wallet.texts('notes')).toEqual(['fine']);
});

test('a receipt is saved, and checked offline by any wallet that has its set', async () => {
  const { server, set } = await startServer();
  const wallet = await relayWallet(set);
  const { id } = await wallet.commit(wallet.draftBatch(text('posts', 'a'), text('likes', 'b')));
  await server.close();
  const path = join(temporaryFolder(), 'receipt.json');
  wallet.picked = path;
  await wallet.call('relayBroadcasts.saveReceipt', { id });

  const other = await relayWallet(undefined, { phrase: LEGAL });
  const check = async () =>
    other.call('relayBroadcasts.checkReceipt', { file: await other.pick(path, 'relay receipt') });
  await expect(check()).rejects.toThrow('Import that set first');
  await other.importSet(set);
  expect(await check()).toMatchObject({ address: ADDRESS, kind: 'write', records: 2, height: 2 });
});

test("a set's keys stay pinned, its name stays its own, and it can be forgotten", async () => {
  const [{ set }, { set: other }] = [await startServer(), await startServer()];
  const wallet = await relayWallet(set);
  await expect(wallet.importSet({ ...set, relays: other.relays })).rejects.toThrow('has other keys');
  await wallet.importSet({
    ...other,
    name: 'This computer only',
    relays: [{ ...other.relays[0], url: 'http://a.example' }],
  });
  expect(await wallet.call('relays.list')).toMatchObject([
    { name: 'This computer', warnings: [] },
    { name: 'This computer only (2)', warnings: [expect.stringContaining('plain HTTP')] },
    { name: 'This computer only' },
  ]);
  const request = await wallet.draftBatch(text('posts', 'a'));
  await wallet.call('relays.forget', { set: wallet.set });
  await expect(wallet.approve(request)).rejects.toThrow('does not have that relay set');
});

test('what cannot be a batch is refused with its cause', async () => {
  const wallet = await relayWallet();
  const file = await wallet.pick(written('big.bin', Buffer.alloc(701 * 1024)), 'record');
  for (const [entry, cause] of [
    [text(' ', 'a'), 'Give each record a collection'],
    [text('posts', ''), 'Write something in each record'],
    [text('delete_posts', 'a'), 'hold removal histories'],
    [text('address-book', 'a'), 'kept for your saved address books'],
    [text(getFingerprint('address-book'), 'a'), 'kept for your saved address books'],
    [{ scope: 'files', isPublic: false, content: { file } }, 'big.bin is over 700 KiB'],
  ]) {
    await expect(wallet.draftBatch(entry)).rejects.toThrow(cause);
  }
});

test('a wallet with no phrase makes a relay key, and keeps to it when a phrase comes', async () => {
  const wallet = await relayWallet(undefined, { phrase: null });
  await expect(wallet.draftBatch(text('posts', 'a'))).rejects.toThrow('no relay key yet');
  await wallet.call('relays.makeOwner');
  await wallet.commit(wallet.draftBatch(text('posts', 'a')));
  await wallet.call('keys.importPhrase', { phrase: ABANDON, chrOnly: false });
  const [own, phrases] = await wallet.call('relays.owners');
  expect([own.needsBackup, phrases.address, await wallet.texts('posts')]).toEqual([true, ADDRESS, ['a']]);
  await wallet.call('relays.useOwner', { id: phrases.id });
  expect(await wallet.scopes()).toEqual([]);
});

test('of public files with one content, only the chosen one is removed, or else the review names all that go', async () => {
  const { set } = await startServer();
  const wallet = await relayWallet(set);
  const file = async (name) => ({
    scope: 'papers',
    isPublic: true,
    content: { file: await wallet.pick(written(name, 'As agreed.'), 'record') },
  });
  await wallet.commit(wallet.draftBatch(await file('a.txt'), await file('b.txt'), await file('c.txt')));
  const names = async () => (await wallet.page('papers')).records.map(({ fileName }) => fileName);
  await wallet.commit(wallet.draftRemoval('papers', 1));
  expect(await names()).toEqual(['c.txt', 'a.txt']);
  expect(await wallet.scopes()).toMatchObject([{ records: 2, bytes: 20, removals: 1 }]);

  // A relay of release 0.1.0 knows no query of its features.
  wallet.intercept = (url, init) =>
    fetch(url, { ...init, body: init.body.replace('"features"', '"unknown"') });
  const request = await wallet.draftRemoval('papers');
  expect(await wallet.reviewOf(request)).toMatchObject({
    effects: [{ sentence: 'Remove 2 records from “papers”' }],
    warnings: [{ code: 'removes-copies', severity: 'danger' }, { code: 'old-blocks' }],
  });
  await wallet.commit(request);
  expect(await names()).toEqual([]);

  expect(await wallet.call('relays.chosen')).toBe(wallet.set);
  await wallet.call('relays.choose', { set: LOCAL_SET });
  await wallet.restart();
  expect(await wallet.call('relays.chosen')).toBe(LOCAL_SET);
});
