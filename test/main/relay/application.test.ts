import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { buffer } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Request, Response } from 'cosmjs-types/tendermint/abci/types';
import { expect, onTestFinished, test } from 'vitest';
import { decodeGtv, encodeGtv } from '../../../main/postchain/index.ts';
import { transactionHash } from '../../../main/relay/ids.ts';
import { DefaultServer } from '../../../main/relay/index.ts';
import { hashWithNote, removalItem, writeItem } from '../../../main/relay/items.ts';
import { serveAbci } from '../../../main/relay/server/abci.ts';
import { Application } from '../../../main/relay/server/application.ts';
import { Database } from '../../../main/relay/server/database.ts';
import { temporaryFolder } from '../../support/wallet.ts';
import { newUser, record, recordingAcceptor, startServer } from './users.ts';

const SET = { chainId: 'test' };
const POST = [record('posts', 'a')];

function application({ quotas = {}, acceptor = undefined, now = Date.now, db = new Database() } = {}) {
  const app = new Application(db, { acceptor, now, report: console.error });
  if (app.info().height === 0) app.initChain(SET.chainId, quotas);
  const commit = (txs, time = now()) => {
    const { results } = app.finalizeBlock(txs, time, app.info().height + 1);
    app.commit();
    return results.map(({ code }) => code);
  };
  return { app, commit, reason: async (tx) => (await app.checkTx(await tx)).log };
}

const removal = (user, sequence, ...transactions) => {
  const items = transactions.map((each) => removalItem(each.fingerprint, transactionHash(each)));
  return user.sign(sequence, [], { kind: 'remove', items });
};

test('a batch is refused for each way in which it can be wrong', async () => {
  const { reason, commit } = application();
  const user = newUser(SET);
  commit([await user.sign(1, POST)]);
  const [header, signature] = decodeGtv(await user.sign(2, POST));
  const [, , otherItems] = decodeGtv(await user.sign(2, [record('posts', 'b')]));

  expect(await reason(user.sign(2, POST))).toBe('');
  expect(await reason(Buffer.from('hello'))).toContain('not in the form');
  expect(await reason(encodeGtv([header, signature, otherItems]))).toContain('not in the form');
  expect(await reason(user.sign(2, POST, { chainId: 'other' }))).toContain('another relay set');
  expect(await reason(user.sign(1, POST))).toContain('sequence');
  expect(await reason(user.sign(3, POST))).toContain('sequence');
  expect(await reason(user.sign(2, POST, { expires: Date.now() - 1 }))).toContain('has expired');
  expect(await reason(user.sign(2, POST, { expires: Date.now() + 90_000_000 }))).toContain('more than a day');
  expect(await reason(removal(user, 2, ...POST, ...POST))).toContain('is not there');
});

test('a removal by note takes each record once, and loads none of its other copies', async () => {
  const db = new Database();
  const { reason, commit } = application({ db });
  const user = newUser(SET);
  const copies = Array.from({ length: 50 }, (_, i) => ({ ...writeItem(POST[0]), note: Buffer.from([i]) }));
  commit([await user.sign(1, [], { items: copies })]);
  const hash = transactionHash(POST[0]);
  const byNote = copies.map(({ note }) => removalItem('posts', hashWithNote(hash, note)));
  const remove = (sequence, items) => user.sign(sequence, [], { kind: 'remove', items });
  for (const items of [
    [byNote[0], byNote[0]],
    [byNote[0], removalItem('posts', hash)],
    [removalItem('other', hashWithNote(hash, copies[0].note))],
  ])
    expect(await reason(remove(2, items))).toContain('is not there');

  let loaded = 0;
  const each = db.each.bind(db);
  db.each = function* (...query) {
    for (const row of each(...query)) {
      loaded += Number('data' in row);
      yield row;
    }
  };
  expect(commit([await remove(2, byNote.slice(1))])).toEqual([0]);
  expect(loaded).toBe(49);
  expect(await reason(remove(3, [byNote[1]]))).toContain('is not there');
  expect(await reason(remove(3, [byNote[0]]))).toBe('');
});

test('a dry run is answered with the last sequence number, and no block applies it', async () => {
  const { app, commit } = application();
  const user = newUser(SET);
  commit([await user.sign(1, POST)]);
  const dryRun = await user.sign(0, POST);
  expect(await app.checkTx(dryRun)).toEqual({ code: 100, log: '1' });
  expect(await app.processProposal([dryRun], Date.now())).toBe(false);
  expect(commit([dryRun])).toEqual([7]);
});

test('a proposal holds one batch an owner, none that fails, and no more than fits', async () => {
  const { app } = application();
  const [a, b] = [newUser(SET), newUser(SET)];
  const txs = await Promise.all([a.sign(1, POST), a.sign(1, POST), Buffer.from('junk'), b.sign(1, POST)]);
  expect(await app.prepareProposal(txs, Date.now(), 10_000)).toEqual([txs[0], txs[3]]);
  expect(await app.prepareProposal(txs, Date.now(), txs[0].length + 100)).toEqual([txs[0]]);
  expect(await app.processProposal([txs[0], txs[3]], Date.now())).toBe(true);
  expect(await app.processProposal([txs[0], txs[1]], Date.now())).toBe(false);
});

test("after a halt, a batch that has expired by the clock is not proposed, though the block's time is older", async () => {
  const { app } = application();
  const tx = await newUser(SET).sign(1, POST, { expires: Date.now() - 11_000 });
  expect(await app.prepareProposal([tx], Date.now() - 60_000, 10_000)).toEqual([]);
});

test('the state hash moves with batches alone, whatever the Acceptor says, and only at the commit', async () => {
  const [open, strict] = [application(), application({ acceptor: recordingAcceptor([], 'a') })];
  const empty = open.app.info().hash;
  open.commit([]);
  const tx = await newUser(SET).sign(1, POST);
  const { hash } = open.app.finalizeBlock([tx], Date.now(), 2);
  expect(open.app.info()).toEqual({ height: 1, hash: empty });
  expect(Buffer.from(hash).equals(empty)).toBe(false);

  expect(await strict.app.processProposal([tx], Date.now())).toBe(false);
  expect(strict.commit([tx])).toEqual([0]);
  expect(Buffer.from(hash).equals(strict.app.info().hash)).toBe(true);
});

test('quotas hold for bytes, networks and owners, and an owner at the limit can still remove', async () => {
  // Each record counts 512 bytes more than its data.
  const { commit, reason } = application({ quotas: { bytesPerOwner: 2024, networksPerOwner: 2, owners: 2 } });
  const [user, second, third] = [newUser(SET), newUser(SET), newUser(SET)];
  const large = record('posts', 'x'.repeat(1000));
  expect(await reason(user.sign(1, [large, record('posts', 'y')]))).toContain('pass the space');
  expect(
    await reason(
      user.sign(
        1,
        ['a', 'b', 'c'].map((scope) => record(scope, '')),
      ),
    ),
  ).toContain('number of collections');
  const block = [user.sign(1, [large, record('likes', '')]), second.sign(1, POST), third.sign(1, POST)];
  expect(commit(await Promise.all(block))).toEqual([0, 0, 11]);
  expect(await reason(third.sign(1, POST))).toContain('no new owners');
  expect(commit([await removal(user, 2, large)])).toEqual([0]);
  expect(await reason(user.sign(3, POST))).toBe('');
});

test('a removal history cannot be removed from', async () => {
  const { commit, reason } = application();
  const user = newUser(SET);
  commit([await user.sign(1, POST)]);
  commit([await removal(user, 2, ...POST)]);
  const entry = removalItem('posts', transactionHash(POST[0]));
  expect(await reason(removal(user, 3, entry))).toContain('is not there');
});

test("a relay's Acceptor rolls back what expires, but not what was signed again and committed", async () => {
  const calls = [];
  const { app, commit } = application({ acceptor: recordingAcceptor(calls) });
  const user = newUser(SET);
  const same = { id: '11'.repeat(16), expires: Date.now() + 60_000 };
  await app.checkTx(await user.sign(1, [record('posts', 'overtaken')], same));
  await app.checkTx(await user.sign(1, [record('posts', 'lost')], { expires: same.expires }));
  commit([await user.sign(1, POST)]);
  const again = await user.sign(2, [record('posts', 'overtaken')], same);
  await app.checkTx(again);
  commit([again], same.expires);
  await nextTurn();
  expect(calls).toHaveLength(2);
  commit([], same.expires + 1);
  await nextTurn();
  expect(calls.slice(2)).toMatchObject([{ name: 'rollbackTx', texts: ['lost'] }]);
});

test('a rollback outlasts a restart and runs once, and none runs for what was committed with no Acceptor', async () => {
  const [db, calls] = [new Database(), []];
  const restarted = (acceptor) => application({ db, acceptor });
  const user = newUser(SET);
  const expires = Date.now() + 60_000;
  restarted(undefined).commit([await user.sign(1, POST)]);
  const items = [removalItem('posts', transactionHash(POST[0]))];
  const batches = await Promise.all([
    user.sign(2, [record('posts', 'committed')], { expires }),
    user.sign(2, [record('posts', 'lost')], { expires }),
    user.sign(2, [], { kind: 'remove', items, expires }),
  ]);
  for (const tx of [...batches, ...batches]) await restarted(recordingAcceptor(calls)).app.checkTx(tx);
  expect(calls.splice(0)).toHaveLength(3);

  restarted(undefined).commit([batches[0]]);
  for (const late of [1, 2]) {
    restarted(recordingAcceptor(calls)).commit([], expires + late);
    await nextTurn();
  }
  expect(calls).toMatchObject([
    { name: 'rollbackTx', address: user.address, texts: ['lost'] },
    { name: 'rollbackTxRemoval', address: user.address, texts: ['a'] },
  ]);
});

test('a batch that was committed while a slow Acceptor thought is not rolled back', async () => {
  const [db, calls, thought] = [new Database(), [], Promise.withResolvers()];
  const acceptor = { ...recordingAcceptor(calls), acceptBroadcastTx: () => thought.promise };
  const { app, commit } = application({ db, acceptor });
  const tx = await newUser(SET).sign(1, POST);
  const checked = app.checkTx(tx);
  commit([tx]);
  thought.resolve();
  await checked;
  application({ db, acceptor }).commit([], Date.now() + 3_600_000);
  await nextTurn();
  expect(calls).toEqual([]);
});

test('an Acceptor that never answers refuses the batch, and does not hang the relay', async () => {
  const { reason } = application({ acceptor: { acceptBroadcastTx: () => new Promise(() => {}) } });
  expect(await reason(newUser(SET).sign(1, POST))).toBe('Its Acceptor took too long.');
});

test('ABCI messages are answered in order however they are cut up, and a stray connection is only dropped', async () => {
  const failures = [];
  const server = await serveAbci(application().app, 0, (error) => failures.push(error));
  onTestFinished(server.close);
  const stray = connect(server.port, '127.0.0.1').on('error', () => {});
  await once(stray.resume().end(Buffer.alloc(20, 0xff)), 'close');

  const framed = (type, message) => {
    const bytes = type.encode(type.fromPartial(message)).finish();
    const length = bytes.length < 128 ? [bytes.length] : [(bytes.length % 128) + 128, bytes.length >> 7];
    return Buffer.concat([Uint8Array.from(length), bytes]);
  };
  const messages = [{ echo: { message: 'x'.repeat(300) } }, { listSnapshots: {} }, { flush: {} }];
  const sent = Buffer.concat(messages.map((message) => framed(Request, message)));
  const socket = connect({ port: server.port, host: '127.0.0.1', noDelay: true });
  for (const piece of [sent.subarray(0, 1), sent.subarray(1, 100), sent.subarray(100)]) {
    await new Promise((written) => socket.write(piece, written));
    await nextTurn();
  }
  const expected = Buffer.concat(messages.map((message) => framed(Response, message)));
  expect(await buffer(socket.end())).toEqual(expected);
  expect(failures).toEqual([]);
});

test('a server keeps its records and its key in a folder, alone, and leaves a newer format untouched', async () => {
  const folder = temporaryFolder();
  const first = await startServer({ folder });
  const user = newUser(first.set);
  await user.write(POST);
  await expect(new DefaultServer({ folder }).mustStart()).rejects.toThrow('is running already');
  await first.server.close();
  const second = await startServer({ folder });
  expect(second.set.relays[0].key).toBe(first.set.relays[0].key);
  expect(await user.read('posts', second.set)).toEqual(['a']);
  await second.server.close();

  const file = join(folder, 'relay.db');
  const db = new DatabaseSync(file);
  db.exec('PRAGMA user_version = 2');
  db.close();
  const before = readFileSync(file);
  await expect(new DefaultServer({ folder }).mustStart()).rejects.toThrow('A newer Latchkey wrote');
  expect([readFileSync(file).equals(before), readdirSync(folder)]).toEqual([true, ['relay.db']]);
});
