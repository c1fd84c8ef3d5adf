import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { fromHex } from '../../../shared/bytes.ts';
import { dice } from '../../faults/dice.ts';
import { faultyProxy } from '../../faults/proxy.ts';
import { CLI, latchkey } from '../../support/command.ts';
import { census, TRIP } from '../../support/cross-chain.ts';
import { CHR, KEYSTORE } from '../../support/phrases.ts';
import { chainOf, clientOf, recordedDapp, testSandbox } from '../../support/sandbox.ts';
import { filesIn, leaks } from '../../support/secrets.ts';
import { terminalTreasury, terminalWith } from '../../support/terminal.ts';

test('with no terminal, --yes passes a caution, a danger needs its code, and a dry run signs nothing', async () => {
  const { run, json, ids, received } = await terminalTreasury();
  const send = ['send', '1.5', 'TST', '--to', ids[0]];

  const [dry, unasked] = [await run([...send, '--dry-run', '--yes']), await run(send)];
  expect(dry).toMatchObject({ code: 0, out: expect.stringContaining('Send 1.5 TST to account'), err: '' });
  expect(unasked).toMatchObject({ code: 1, out: '', err: expect.stringMatching(/To: \w{64}.*add --yes\./s) });
  expect(await received(ids[0])).toEqual([]);

  const paid = await run([...send, '--yes']);
  expect(paid).toMatchObject({ code: 0, out: expect.stringMatching(/^[0-9A-F]{64}\n$/) });
  expect(paid.err).toContain('Caution [first-time-recipient]');
  expect(await json([...send, '--yes', '--accept', 'both-may-land'])).toMatchObject({
    code: 1,
    state: 'failed',
    cause: { message: expect.stringContaining('add --accept paid-before.') },
  });
  expect((await run([...send, '--yes', '--accept', 'paid-before'])).code).toBe(0);
  expect(await received(ids[0])).toEqual([1_500_000n, 1_500_000n]);
});

test('two runs at once with one id make one payment, and other terms under it are refused', async () => {
  const { json, ids, assetId, received } = await terminalTreasury();
  const send = (amount, asset) => json(['send', amount, asset, '--to', ids[0], '--id', 'rent', '--yes']);
  const [first, second] = await Promise.all([send('2', 'TST'), send('2.0', assetId)]);
  expect([first.code, second.code, second.txRid]).toEqual([0, 0, first.txRid]);
  expect([first.repeated, second.repeated].sort()).toEqual([false, true]);
  expect(await send('3', 'TST')).toMatchObject({ code: 2, state: 'id-taken' });
  expect(await received(ids[0])).toEqual([2_000_000n]);
});

test('an end that is not known is 3, also when interrupted, and the id that it names follows the payment', async () => {
  const sandbox = await testSandbox();
  const proxy = await faultyProxy(sandbox.url, dice('unknown'));
  const { json, run } = terminalWith(CHR.privateKey, ['--node', proxy.url, '--iid', '1']);
  await json(['faucet', '--yes']);
  const { chains } = await (await fetch(`${sandbox.url}/sandbox`)).json();
  const send = ['send', '1000', 'PLAY', '--to', chains[0].shop, '--yes'];
  const hold = sandbox.holdBlocks(1);

  const isAsked = Promise.withResolvers();
  proxy.choose = (_, url) => void (url.endsWith('/status') && isAsked.resolve());
  const waiting = run(send);
  await isAsked.promise;
  waiting.child.kill('SIGINT');
  const { code, out, err } = await waiting;
  const [, id] = /with --id (\S+)\./.exec(err);
  expect(code).toBe(3);
  expect(await json([...send, '--id', id, '--wait', '0'])).toMatchObject({
    code: 3,
    state: 'unknown',
    live: true,
  });

  proxy.choose = () => 'drop the request';
  const [used, free] = [await json([...send, '--id', id]), await json([...send, '--id', 'another'])];
  expect([used.code, free.code]).toEqual([3, 1]);

  proxy.choose = () => undefined;
  hold.release();
  expect(await json([...send, '--id', id])).toMatchObject({ code: 0, txRid: out.trim(), repeated: true });
});

test("chr's phrase and a keystore open accounts and pay across chains, and no secret is kept or printed", async () => {
  const sandbox = await testSandbox();
  const { json, run, file, home, said } = terminalWith(`${CHR.words}\n`, [
    '--node',
    sandbox.url,
    '--iid',
    '4',
  ]);
  const evm = {
    options: ['--directory', sandbox.url, '--rid', chainOf(sandbox).rid],
    env: { LATCHKEY_KEY: JSON.stringify(KEYSTORE), LATCHKEY_KEY_PASSWORD: 'open sesame' },
  };
  const [own, other] = await Promise.all([json(['faucet', '--yes']), json(['faucet', '--yes'], evm)]);
  expect(own.opening.review.signers).toMatchObject([{ id: CHR.publicKey }]);

  const send = ['send', '7', 'TRIP', '--to', `0x${KEYSTORE.address}`, '--to-chain', 'practice', '--yes'];
  expect(await json(send)).toMatchObject({ code: 0, state: 'confirmed' });
  const arrived = { account_id: fromHex(other.accountId), asset_id: fromHex(TRIP) };
  expect(await clientOf(sandbox).query('ft4.get_asset_balance', arrived)).toMatchObject({
    amount: 7_000_000n,
  });
  expect((await census(sandbox, TRIP)).travelling).toBe(0n);

  const place = ['--node', sandbox.url, '--iid', '1'];
  const misused = await Promise.all([
    run(['balance'], { options: ['--key-file', CHR.privateKey, ...place] }),
    run(['send', '1', 'TRIP', '--to', CHR.privateKey, '--yes']),
    run(['tx', 'ft4.transfer', `x"${CHR.privateKey}"`, TRIP, '1', '--dry-run']),
    run(['balance'], { options: ['--key-file', file('keystore', JSON.stringify(KEYSTORE)), ...place] }),
  ]);
  expect(misused).toMatchObject([
    { code: 2, err: expect.stringContaining('a key goes in LATCHKEY_KEY') },
    { code: 2, err: expect.stringContaining('is your private key') },
    { code: 2, err: expect.stringContaining('is your private key') },
    { code: 2, err: expect.stringContaining('LATCHKEY_KEY_PASSWORD') },
  ]);
  const secrets = [
    ['the phrase', CHR.words],
    ['its key', fromHex(CHR.privateKey)],
    ['the EVM key', fromHex('11'.repeat(32))],
    ['the password', 'open sesame'],
  ];
  const kept = filesIn(home);
  expect(kept.map(([path]) => path)).toContain(join('terminal', CHR.publicKey, 'wallet.db'));
  expect(leaks(secrets, [...kept, ['the output', said.join()]])).toEqual([]);
});

test('on a chain without tokens the key signs, and a refusal is 3, with no escape of the node on the screen', async () => {
  const dapp = recordedDapp('probe');
  const sandbox = await testSandbox({ chains: [dapp] });
  const { run, place, home } = terminalWith(null, ['--node', sandbox.url, '--iid', String(dapp.iid)]);
  const env = { LATCHKEY_KEY: CHR.privateKey, LATCHKEY_HOME: home, LATCHKEY_ELECTRON: process.execPath };
  // From plain Node, as the npm package starts.
  expect((await latchkey(['tx', 'signed_by', CHR.publicKey, '--yes', ...place], { env })).code).toBe(0);
  expect((await run(['tx', 'with_default', '-5', '--yes'], { env })).err).toContain('  a: -5\n');

  const { code, err } = await run(['tx', 'fail', 'No\x1b[2J', '--yes'], { env });
  expect([code, err.includes('\x1b')]).toEqual([3, false]);
  expect(err).toMatch(/The node's words: .*No⟨U\+001B⟩\[2J.*may still go through/s);
});

test('on the economy chain, the faucet’s tokens pay for the account', async () => {
  const sandbox = await testSandbox();
  const { json } = terminalWith(CHR.privateKey, ['--node', sandbox.url, '--iid', '5']);
  expect(await json(['faucet'])).toMatchObject({ code: 1 });
  expect(await json(['faucet', '--yes'])).toMatchObject({ code: 0, balances: [{ amount: '990' }] });
});

test('a payment that is confirmed ends with 0, also if its id cannot be printed', async () => {
  const { file, ids, received, home, cwd, place } = await terminalTreasury();
  const readOnly = openSync(join(cwd, file('out', '')), 'r');
  const send = ['send', '1', 'TST', '--to', ids[0], '--yes', '--key-file', 'own.key', ...place];
  const env = { ...process.env, LATCHKEY_HOME: home };
  const child = spawn(process.execPath, [CLI, ...send], { cwd, env, stdio: ['ignore', readOnly, 'ignore'] });
  closeSync(readOnly);
  expect(await once(child, 'close')).toEqual([0, null]);
  expect(await received(ids[0])).toEqual([1_000_000n]);
});

test('a payment that is not confirmed does not end with 0 because its reader has gone', async () => {
  const { home, cwd } = terminalWith(CHR.privateKey, []);
  const place = ['--key-file', 'own.key', '--node', (await testSandbox()).url, '--iid', '1'];
  const send = ['send', '1', 'PLAY', '--to', 'Nobody', '--json', ...place];
  const env = { ...process.env, LATCHKEY_HOME: home };
  const child = spawn(process.execPath, [CLI, ...send], { cwd, env, stdio: ['ignore', 'pipe', 'ignore'] });
  child.stdout.destroy();
  expect(await once(child, 'close')).toEqual([1, null]);
});

test('a sheet is paid once however often it is run, and the books are exported', async () => {
  const { run, json, file, cwd, ids, received, from, place } = await terminalTreasury();
  const sheet = file('june.csv', `recipient,amount,note\n${ids[0]},1,a\u009b2J\n${ids[1]},2.5,\n`);
  const payout = ['payout', sheet, '--asset', 'TST', '--yes'];
  expect(await run(payout)).toMatchObject({ code: 0, out: 'Paid 2 of 2 rows.\n' });
  expect(await json(payout)).toMatchObject({
    ...{ code: 0, repeated: true, err: expect.stringContaining('give it an --id') },
    rows: [{ status: 'paid' }, { row: 3, status: 'paid', amount: '2.5' }],
  });
  expect(await Promise.all(ids.map(received))).toEqual([[1_000_000n], [2_500_000n], []]);

  const [piped, koinly, exported, watched] = await Promise.all([
    run(['export']),
    run(['export', '--format', 'koinly']),
    json(['export', 'books.csv']),
    json(['history', from.accountId, '--limit', '1'], { options: place }),
  ]);
  expect(piped.out).toMatch(/^time,account,.*,a⟨U\+009B⟩2J,/s);
  expect(koinly.out).toMatch(/^Date,Sent Amount,.* UTC,2\.5,TST,/s);
  expect(koinly.err).toContain('not on Mainnet');
  expect(exported).toMatchObject({ code: 0, entries: 3 });
  expect(readFileSync(join(cwd, 'books.csv'), 'utf8')).toContain(',out,2.5,TST,999996.5,');
  expect(watched.entries).toMatchObject([{ direction: 'out', amount: '2.5', units: '2500000' }]);
});

test('a kill of the first process ends a payout, which goes on by its own command and by no other', async () => {
  let proxy = null;
  const through = async (url) => {
    proxy = await faultyProxy(url, dice('parent'));
    return proxy.url;
  };
  const { run, file, ids, received, home, cwd, place } = await terminalTreasury({
    through,
    gtx: { max_transaction_size: 700 },
  });
  const payout = (name, rows) => ['payout', file(name, rows.join('\n')), '--yes'];
  const wrong = payout(
    'wrong.csv',
    ids.map((id) => `${id},1,TST`),
  );
  const env = {
    ...process.env,
    ELECTRON_RUN_AS_NODE: undefined,
    LATCHKEY_ELECTRON: process.execPath,
    LATCHKEY_HOME: home,
  };
  const parent = spawn(process.env.LATCHKEY_PLAIN_NODE, [CLI, ...wrong, '--key-file', 'own.key', ...place], {
    cwd,
    env,
  });
  proxy.choose = (isPost) => (isPost && parent.kill('SIGKILL') ? 'never answer' : undefined);
  // The relaunched process shares its pipes.
  await Promise.all([text(parent.stdout), text(parent.stderr)]);
  proxy.choose = () => undefined;

  expect((await run(payout('right.csv', [`${ids[2]},2,TST`]))).code).toBe(0);
  expect(await Promise.all(ids.map(received))).toEqual([[1_000_000n], [], [2_000_000n]]);
  expect((await run(wrong)).out).toBe('Paid 3 of 3 rows.\n');
  expect(await Promise.all(ids.map(received))).toEqual([
    [1_000_000n],
    [1_000_000n],
    [2_000_000n, 1_000_000n],
  ]);
});

test('wrong usage is 2, and names its cause', async () => {
  const { run } = terminalWith(null, []);
  const cases = [
    ['send 1 PLAY', 'with --to'],
    ['send 1 PLAY --to A --to B', '--to is given twice'],
    ['send 1 PLAY --to A --node localhost:1 --iid 1', 'Give --key-file or LATCHKEY_KEY'],
    ['balance --key-file k --iid 1', 'Say where the chain is'],
    ['balance --key-file k --network moon --iid 1', '--network takes'],
    ['send 1 PLAY --to A --id a --key-file gone --node localhost:1 --iid 1', 'gone cannot be read'],
    ['payout gone.csv', 'gone.csv cannot be read'],
    ['export --since 2026-02-31', 'takes a day'],
  ];
  expect(await Promise.all(cases.map(([line]) => run(line.split(' '))))).toEqual(
    cases.map(([, cause]) => ({ code: 2, out: '', err: expect.stringContaining(cause) })),
  );
});
