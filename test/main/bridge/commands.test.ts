import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { expect, test } from 'vitest';
import { bridgedWallet, pairedApp, withBridge } from '../../support/bridge.ts';
import { isPost, treasury } from '../../support/payouts.ts';
import { terminalWith } from '../../support/terminal.ts';
import { practiceWallet } from '../../support/wallet.ts';

async function programOf(wallet, rights = {}) {
  const app = await pairedApp(wallet, { origin: null, mayRead: true, ...rights });
  const run = (command) => app.ask({ kind: 'command', command });
  return {
    ...app,
    run,
    start: (command) => app.begin({ kind: 'command', command }),
    approved: async (command) => (await Promise.all([run(command), wallet.yes()]))[0],
  };
}

const payment = (more = {}) => ({
  name: 'send',
  id: 'a',
  amount: '5',
  asset: 'play',
  to: 'practice shop',
  ...more,
});
const sheetOf = (text, more = {}) => ({
  ...{ name: 'payout', fileName: 'june.csv', asset: 'TST', ...more },
  sheet: Buffer.from(text).toString('base64'),
});

/** The bridge keeps its port, so that paired programs find it again. */
async function restart(wallet, whileClosed = undefined) {
  await wallet.call('bridge.configure', { enabled: true, port: Number(new URL(wallet.url).port) });
  await wallet.restart(whileClosed);
}

test('a name from when each chain had its own still means that account on that chain', async () => {
  const wallet = await bridgedWallet();
  const harbour = (await wallet.call('networks.list'))[0].chains.find(({ name }) => name === 'Harbour').rid;
  const there = await wallet.register(harbour, wallet.key);
  const { run } = await programOf(wallet, { accounts: [wallet.from, there] });
  const chainsOf = async (place) =>
    (await run({ name: 'accounts', ...place })).accounts.map(({ chain }) => chain.name);
  expect(await chainsOf({ account: 'Account 1' })).toEqual(['Practice', 'Harbour']);

  await restart(wallet, () => {
    using db = new DatabaseSync(join(wallet.dataFolder, 'wallet.db'));
    db.exec("UPDATE accounts SET formerName = 'Account ' || rowid");
  });
  expect(await chainsOf({ account: 'Account 1' })).toEqual(['Practice']);
  expect(await chainsOf({ account: 'Account 2' })).toEqual(['Harbour']);
  expect(await chainsOf({ account: 'Account 1', chain: 'Harbour' })).toEqual(['Harbour']);
  const move = payment({ account: 'Account 1', to: 'Account 2', toChain: 'Harbour', dryRun: true });
  expect(await run(move)).toMatchObject({ state: 'reviewed' });
});

test('a name that one account has and another had is not guessed at', async () => {
  const wallet = await bridgedWallet();
  const others = [await wallet.newKey(), await wallet.newKey()];
  const accounts = [wallet.from];
  for (const key of others) accounts.push(await wallet.register(wallet.chainRid, key));
  const { run } = await programOf(wallet, { accounts });
  await restart(wallet, () => {
    using db = new DatabaseSync(join(wallet.dataFolder, 'wallet.db'));
    db.exec("UPDATE accounts SET formerName = 'Account 2' WHERE name = 'Account 3'");
  });
  const typed = wallet.call('payments.findRecipient', { from: wallet.from, typed: 'Account 2' });
  await expect(typed).rejects.toThrow('Several accounts have that name');
  const { message } = await run(payment({ account: 'Account 1', to: 'Account 2', dryRun: true }));
  expect(message).toContain('stands for several accounts');
  for (const command of [{ name: 'balance' }, payment({ dryRun: true })])
    expect((await run({ ...command, account: 'Account 2' })).message).toContain('another had it before');
  const byId = await run({ name: 'accounts', account: accounts[1].accountId });
  expect(byId.accounts).toMatchObject([{ name: 'Account 2' }]);
});

test('reading and dry runs need the right, reach only shared accounts, and are refused to a page', async () => {
  const wallet = await bridgedWallet();
  const unshared = await wallet.register(wallet.chainRid, await wallet.newKey());
  await wallet.call('accounts.faucet', { account: unshared });
  const blind = await programOf(wallet, { mayRead: false });
  const page = await programOf(wallet, { origin: 'https://dapp.example' });
  const reader = await programOf(wallet);
  const books = { name: 'export', format: 'json', from: null, until: null };
  for (const command of [{ name: 'balance' }, books, payment({ dryRun: true })]) {
    expect(await blind.run(command)).toMatchObject({ code: 'not-granted' });
    expect(await page.run(command)).toMatchObject({ code: 'not-granted' });
  }

  const account = { id: wallet.from.accountId, name: 'Account 1' };
  expect(await reader.run({ name: 'balance' })).toMatchObject({ balances: [{ amount: '1000', account }] });
  expect(JSON.parse((await reader.run(books)).content).entries).toMatchObject([{ account_id: account.id }]);
  for (const command of [{ name: 'history', limit: 5 }, payment()])
    expect((await reader.run({ ...command, account: 'Account 2' })).message).toContain('can use no account');
  expect(await reader.run(payment({ dryRun: true }))).toMatchObject({ state: 'reviewed' });
  expect(await wallet.signedForApps()).toEqual([]);

  const dry = (to) => reader.run(payment({ to, dryRun: true }));
  expect((await dry('Account 2')).message).toContain('No contact or account');
  expect((await dry(unshared.accountId)).review.balanceChanges).toMatchObject([{ account }]);
  const ticket = await blind.start(payment());
  await wallet.next();
  expect((await blind.call('GET', `requests/${ticket.id}`)).body.news).not.toHaveProperty('review');
  await wallet.no();

  const misspelt = sheetOf('recipient,amount\nPractice shoq,1', { asset: 'PLAY' });
  expect((await reader.run(misspelt)).message).toContain('Did you mean “Practice shop”?');
  expect((await blind.run(misspelt)).message).toMatch(/^Row 2 cannot be paid(?!.*Practice shop)/s);
  expect(await blind.approved(payment())).toMatchObject({ state: 'confirmed', review: null });
});

test('two runs with one id bring one approval, and the id outlasts a restart, a new pairing and the balance', async () => {
  const wallet = await bridgedWallet();
  const program = await programOf(wallet);
  const all = payment({ amount: '1000' });
  const tickets = [await program.start(all), await program.start(all)];
  await wallet.yes();
  const [first, second] = await Promise.all(tickets.map(program.answerTo));
  expect(first).toMatchObject({ state: 'confirmed', repeated: false });
  expect(second).toMatchObject({ state: 'confirmed', repeated: true, txRid: first.txRid });

  await restart(wallet);
  const next = await programOf(wallet);
  expect(await next.run({ ...all, amount: '1 000.0', to: wallet.shop })).toMatchObject({
    txRid: first.txRid,
  });
  for (const other of [
    { amount: '1' },
    { memo: 'x' },
    { to: 'Nobody' },
    { name: 'tx', operation: 'tick', args: [] },
  ])
    expect(await next.run({ ...all, ...other })).toMatchObject({ state: 'id-taken' });
  expect(await wallet.signedForApps()).toHaveLength(1);
});

test('a rejection leaves the id free, and a run that gives up behind another does not say that nothing is paid', async () => {
  const wallet = await bridgedWallet();
  const program = await programOf(wallet);
  const first = await program.start(payment());
  await wallet.next();
  const second = await program.start(payment());
  await program.call('DELETE', `requests/${second.id}`);
  expect(await program.answerTo(second)).toMatchObject({ state: 'unknown' });
  await wallet.no();
  expect(await program.answerTo(first)).toMatchObject({ code: 'rejected' });
  expect(await program.approved(payment({ amount: '6' }))).toMatchObject({ state: 'confirmed' });
  await expect.poll(() => wallet.holdings(wallet.from)).toEqual([994_000_000n]);
});

test('signed bytes do not enter the outbox without their id', async () => {
  const wallet = await bridgedWallet();
  const program = await programOf(wallet);
  using db = new DatabaseSync(join(wallet.dataFolder, 'wallet.db'), { timeout: 60_000 });
  db.exec("CREATE TRIGGER fail BEFORE INSERT ON command_ids BEGIN SELECT RAISE(ABORT, 'no room'); END");
  const stored = () => db.prepare('SELECT count(*) AS count FROM outbox').get().count;
  const before = stored();
  await program.start(payment());
  await expect(wallet.yes()).rejects.toThrow('no room');
  expect(stored()).toBe(before);
});

test('a refused payment is posted again as the same bytes, and one that has expired is not made anew', async () => {
  const wallet = await bridgedWallet();
  const program = await programOf(wallet);
  const refusing = await program.start(payment({ amount: '900' }));
  await wallet.next();
  await wallet.confirm(await wallet.draft(600_000_000n));
  await wallet.yes();
  const refused = await program.answerTo(refusing);
  expect(refused).toMatchObject({ state: 'unknown', live: true, cause: { name: 'InsufficientBalance' } });
  await wallet.call('accounts.faucet', { account: wallet.from });
  expect(await program.run(payment({ amount: '900' }))).toMatchObject({
    state: 'confirmed',
    txRid: refused.txRid,
  });

  wallet.intercept = (url, init, pass) =>
    isPost(url, init) ? Promise.reject(new TypeError('down')) : pass();
  const { state, txRid } = await program.approved(payment({ id: 'lost', wait: 0 }));
  expect(state).toBe('unknown');
  wallet.clock.skip(11 * 60_000);
  await wallet.call('accounts.faucet', { account: wallet.from });
  await wallet.reaches(txRid, 'expired');
  wallet.intercept = undefined;
  expect(await program.run(payment({ id: 'lost' }))).toMatchObject({ state: 'failed', live: false, txRid });
  expect(await wallet.signedForApps()).toHaveLength(2);
});

test('a refused payment has failed only once its ending is certain', async () => {
  const wallet = await bridgedWallet();
  const program = await programOf(wallet);
  const late = payment({ amount: '900' });
  const refusing = await program.start(late);
  await wallet.next();
  await wallet.confirm(await wallet.draft(600_000_000n));
  await wallet.yes();
  const { txRid } = await program.answerTo(refusing);
  wallet.clock.skip(11 * 60_000);
  await wallet.call('accounts.faucet', { account: wallet.from });
  await (await wallet.commands()).conclude({ signal: new AbortController().signal, tell() {} });
  await expect.poll(() => wallet.call('activity.receipt', { txRid })).toMatchObject({ live: false });

  // Else the watcher could make the ending certain again before the command looks.
  wallet.intercept = (url, _init, pass) => (url.includes(txRid) ? Promise.reject(new Error('Down')) : pass());
  using db = new DatabaseSync(join(wallet.dataFolder, 'wallet.db'), { timeout: 60_000 });
  db.prepare('UPDATE outbox SET provisional = 1 WHERE txRid = ?').run(txRid);
  expect(await program.run({ ...late, dryRun: true })).toMatchObject({ state: 'unknown', live: false });
  wallet.intercept = undefined;
  expect(await program.run(late)).toMatchObject({ state: 'failed', live: false, txRid });
});

test('a wallet that has just started concludes what has ended since, before a command goes on', async () => {
  const wallet = await practiceWallet();
  const late = await wallet.draft(900_000_000n);
  await wallet.confirm(await wallet.draft(600_000_000n));
  const { txRid } = await wallet.reaches(await wallet.approve(late), 'rejected');
  wallet.clock.skip(11 * 60_000);
  // Only the faucet's block, after the restart, takes the chain past the deadline.
  await wallet.restart();
  await wallet.call('accounts.faucet', { account: wallet.from });
  await (await wallet.commands()).conclude({ signal: new AbortController().signal, tell() {} });
  expect(await wallet.call('activity.receipt', { txRid })).toMatchObject({ live: false });
});

test('a command waits for a locked wallet, and tx adds the auth that the chain asks for', async () => {
  const wallet = await bridgedWallet({ passphrase: 'correct horse battery' });
  const program = await programOf(wallet);
  await wallet.call('vault.lock');
  const args = [wallet.shop, `x"${wallet.asset.id}"`, '3000000'];
  const ticket = await program.start({ name: 'tx', id: 'a', operation: 'ft4.transfer', args });
  await expect.poll(() => wallet.call('bridge.waiting')).toBe(1);
  await wallet.call('vault.unlock', { passphrase: 'correct horse battery' });
  const { review } = await wallet.yes();
  expect(review.operations.map(({ name }) => name)).toEqual(['timeb', 'ft4.ft_auth', 'ft4.transfer', 'nop']);
  expect(await program.answerTo(ticket)).toMatchObject({ state: 'confirmed' });
  const surplus = await program.run({ name: 'tx', id: 'b', operation: 'ft4.transfer', args: [...args, '1'] });
  expect(surplus.message).toContain('Too many arguments');
});

test("a sheet's questions are asked, and the rows that a stop has left are signed when it is run again", async () => {
  const { wallet, from, ids, received } = await treasury({ gtx: { max_transaction_size: 700 } });
  const program = await programOf(await withBridge(Object.assign(wallet, { from })));
  const rows = ids.map((id, i) => `${id},${i + 1},${i === 2 ? 'paid' : 'due'}`);
  const text = [
    'recipient,amount,status',
    ...rows,
    ...rows.slice(0, 2).map((row) => row.replace(',d', '0,d')),
  ].join('\n');
  expect((await program.run(sheetOf(text))).message).toContain(
    `Row 4 is marked “paid” under “status”. It may be paid already.\n    --answer 'Leave it out'`,
  );
  expect(await wallet.call('payouts.list')).toEqual([]);

  const sheet = sheetOf(text, { answers: ['leave it out'] });
  const gate = Promise.withResolvers();
  wallet.intercept = (url, init, pass) => (isPost(url, init) ? gate.promise.then(pass) : pass());
  const ticket = await program.start(sheet);
  await wallet.yes();
  await expect.poll(async () => (await wallet.call('payouts.list'))[0].counts.sending).toBeGreaterThan(0);
  await wallet.call('payouts.stop', { id: (await wallet.call('payouts.list'))[0].id });
  gate.resolve();
  expect(await program.answerTo(ticket)).toMatchObject({ state: 'partial', cause: { name: 'Stopped' } });

  await restart(wallet);
  expect(await program.approved(sheet)).toMatchObject({ state: 'confirmed', repeated: true });
  expect(await Promise.all(ids.map(received))).toEqual([
    [1_000_000n, 10_000_000n],
    [2_000_000n, 20_000_000n],
    [],
  ]);
});

test('the command line pairs and pays by name, and cannot call a repeat failed while the wallet is away', async () => {
  const wallet = await bridgedWallet();
  const { run } = terminalWith(null, ['--url', wallet.url, '--token-file', 'token']);
  const send = ['send', '5', 'PLAY', '--to', 'Practice shop'];
  const paying = run([...send, '--id', 'a']);
  await wallet.accept();
  await wallet.yes();
  expect(await paying).toMatchObject({
    code: 0,
    err: expect.not.stringContaining('which leaves'),
  });
  expect(await run(['balance'])).toMatchObject({ code: 1, err: expect.stringContaining('not-granted') });

  await wallet.call('bridge.configure', { enabled: false, port: 0 });
  const ends = await Promise.all([run([...send, '--id', 'a']), run(send)]);
  expect(ends.map(({ code }) => code)).toEqual([3, 1]);
});
