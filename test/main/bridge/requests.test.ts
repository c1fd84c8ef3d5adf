import { expect, test } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { decodeTransaction, encodeTransaction } from '../../../main/postchain/transaction.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { bytes, DAPP, paired, pairedApp } from '../../support/bridge.ts';
import { recordedKeys } from '../../support/recordings.ts';

const OTHER_KEY = recordedKeys.admin.pubKey.toUpperCase();
const posts = (wallet) => wallet.requests.filter(({ url, body }) => body && url.includes('/tx/'));
const nodeOf = ({ nodeUrl, chainRid }) => new ChainClient({ nodeUrls: nodeUrl, chainRid });

test('what is handed back is logged and followed, never posted, and named if it comes again', async () => {
  const { wallet, app, transaction, approved } = await paired();
  const signed = await approved({ kind: 'sign', transaction });
  await wallet.restart();
  expect((await wallet.call('approvals.log', { after: null })).items).toMatchObject([
    { requester: { name: 'Shop', origin: DAPP }, outcome: { txRid: signed.txRid } },
    { requester: null, review: { effects: [{ sentence: expect.stringMatching(/^Open an account/) }] } },
  ]);
  expect(await wallet.reaches(signed.txRid, 'paused')).toMatchObject({ handedBack: true, canRetry: false });
  const own = await wallet.reviewOf(await wallet.draft(5_000_000n));
  expect(own.warnings.map(({ code }) => code)).toContain('both-may-land');

  wallet.url = (await wallet.call('bridge.status')).url;
  expect(await app.ask({ kind: 'sign', transaction: signed.transaction })).toMatchObject({
    code: 'already-signed',
  });
  const [{ nodeUrls }] = await wallet.call('networks.list');
  await nodeOf({ ...wallet, nodeUrl: nodeUrls[0] }).post(fromHex(signed.transaction));
  await wallet.reaches(signed.txRid, 'confirmed');
  expect(posts(wallet)).toEqual([]);
  expect(await app.ask({ kind: 'sign', transaction })).toMatchObject({
    code: 'spent',
    message: expect.stringMatching(/sent already, and is in block \d+/),
  });
});

test('a request to send ends in a block, or with the reason why the chain refused it', async () => {
  const { wallet, transaction, approved } = await paired();
  expect(await approved({ kind: 'send', transaction })).toMatchObject({ height: expect.any(Number) });
  await expect.poll(() => wallet.holdings(wallet.from)).toEqual([995_000_000n]);
  transaction.operations[1].args[2] = '995000001L';
  expect(await approved({ kind: 'send', transaction })).toMatchObject({
    code: 'chain-refused',
    txRid: expect.any(String),
  });
});

test('a start in the future and a payment above the balance are dangers, each by itself', async () => {
  const { wallet, app, transaction } = await paired();
  const [auth, transfer] = transaction.operations;
  const pay = (amount) => [auth, { ...transfer, args: transfer.args.with(2, `${amount}L`) }];
  const from = (start) => ({ name: 'timeb', args: [`${start}`, 'null'] });
  const warningsFor = async (...operations) => {
    await app.begin({ kind: 'sign', transaction: { ...transaction, operations } });
    const { warnings } = await wallet.reviewOf(await wallet.next());
    await wallet.no();
    return warnings;
  };
  const late = [{ code: 'starts-later', severity: 'danger' }];
  const now = wallet.clock.now();
  expect(await warningsFor(from(now + 60_000), ...pay(1_000_000_000))).toEqual([]);
  expect(await warningsFor(from(now + 365 * 86_400_000), ...pay(1))).toMatchObject(late);
  expect(await warningsFor(from(2n ** 63n - 1n), ...pay(1))).toMatchObject(late);
  expect(await warningsFor(...pay(600_000_000), ...pay(400_000_001))).toMatchObject([
    {
      code: 'over-balance',
      severity: 'danger',
      message: expect.stringMatching(
        /takes 1\s000\.000001 PLAY from Account 1, which holds only 1\s000 PLAY/,
      ),
    },
  ]);
});

test('of several signers only the shared one signs, and what still lacks one is not sent', async () => {
  const { wallet, app, transaction, approved } = await paired();
  const unshared = await wallet.newKey();
  transaction.signers = [OTHER_KEY, wallet.key, unshared];
  expect((await app.ask({ kind: 'send', transaction })).message).toMatch(`signature of ${OTHER_KEY}`);
  const signed = await approved({ kind: 'sign', transaction });
  expect(signed.awaited).toEqual([OTHER_KEY, unshared]);
  expect(decodeTransaction(fromHex(signed.transaction)).signatures.map(toHex)).toEqual([
    '',
    signed.signatures[wallet.key],
    '',
  ]);
});

test('a request that is malformed, altered or disguised is named, and never reaches the inbox', async () => {
  const { wallet, app, transaction, approved } = await paired();
  const [auth, transfer] = transaction.operations;
  const signed = await approved({
    kind: 'sign',
    transaction: { ...transaction, signers: [wallet.key, OTHER_KEY] },
  });
  const altered = decodeTransaction(fromHex(signed.transaction));
  altered.operations[1].args[2] = 6_000_000n;
  const crowd = (size) => `[${Array(201).fill(bytes('02'.repeat(size)))}]`;
  const doing = (...operations) => ({ transaction: { ...transaction, operations } });

  for (const [request, code, words] of [
    [doing(auth, { ...transfer, args: [`[${transfer.args}]`] }), 'invalid', /not the ones that it takes/],
    [doing(auth, { ...transfer, name: 'ft4.tr\u0430nsfer' }), 'invalid', /look-alike.*ft4\.tr⟨U\+0430⟩nsfer/],
    [doing(auth, { ...transfer, name: 'ft4.transfer\u200B' }), 'invalid', /hidden.*⟨U\+200B⟩/],
    [doing(auth, { ...transfer, args: ['1.5'] }), 'invalid', /Not a Rell literal.*operations\.1\.args\.0/],
    [doing({ name: 'timeb', args: ['0', '1'] }, auth, transfer), 'spent', /deadline has passed/],
    [doing({ name: 'nop', args: [] }), 'invalid', /does nothing/],
    [doing(...Array(201).fill(auth)), 'too-large', /200 operations/],
    [{ transaction: { ...transaction, signers: Array(28_000).fill(OTHER_KEY) } }, 'too-large', /200 signers/],
    [doing({ name: 'ft4.evm_signatures', args: [crowd(20), '[]'] }, auth, transfer), 'too-large', /has 201/],
    [
      doing(auth, { name: 'ft4.add_auth_descriptor', args: [`[1, [[], 1, ${crowd(33)}], null]`] }),
      'too-large',
      /has 201/,
    ],
    [{ transaction: toHex(encodeTransaction(altered)) }, 'invalid', /altered after signing/],
    [{ transaction: signed.transaction.slice(0, -20) }, 'invalid', /cut short|ends/],
    [{ transaction: { ...transaction, signers: [wallet.key, wallet.key] } }, 'invalid', /signer twice/],
    [{ digest: signed.txRid }, 'invalid', /at transaction/],
    [{ kind: 'message', text: 'Hello' }, 'invalid', /expected one of sign, send/],
    [{ transaction: 'AB'.repeat(2 ** 20) }, 'too-large', /2 MiB/],
  ]) {
    expect(await app.ask({ kind: 'sign', ...request })).toMatchObject({
      code,
      message: expect.stringMatching(words),
    });
  }
  const cut = await app.call('POST', 'requests', { body: '{"kind": "si' });
  expect([cut.status, cut.body.error.message]).toEqual([400, expect.stringMatching(/cut short/)]);
  expect(await wallet.signedForApps()).toHaveLength(1);
});

test('an approval signs only the bytes that were shown, once, and not within 600 ms of any showing', async () => {
  const { wallet, app, transaction } = await paired();
  let now = wallet.clock.now();
  wallet.clock.now = () => now;
  const first = await app.begin({ kind: 'sign', transaction });
  const { requestId } = await wallet.next();
  const approve = (digest) => wallet.call('approvals.approve', { requestId, digest });
  const { digest } = await wallet.call('approvals.show', { requestId });
  await expect(approve(digest)).rejects.toThrow(/too soon/);

  // The app tries to put other bytes under the review that is open.
  transaction.operations[1].args[2] = '900000000L';
  expect((await app.call('PUT', `requests/${first.id}`, { body: { transaction } })).status).toBe(404);
  await app.begin({ kind: 'sign', id: first.id, transaction });
  await expect.poll(() => wallet.call('approvals.inbox')).toHaveLength(2);
  const [, second] = await wallet.call('approvals.inbox');
  const other = await wallet.call('approvals.show', { requestId: second.requestId });
  now += 600;
  await expect(approve(other.digest)).rejects.toThrow(/other bytes/);

  await wallet.call('approvals.show', { requestId });
  now += 599;
  await expect(approve(digest)).rejects.toThrow(/too soon/);
  now += 1;
  const outcome = await approve(digest);
  expect(await approve(digest)).toEqual(outcome);
  const { transaction: handed } = await app.answerTo(first);
  expect(decodeTransaction(fromHex(handed)).operations[1].args[2]).toBe(5_000_000n);
  expect(await wallet.signedForApps()).toHaveLength(1);
});

test('rejected, cancelled, expired and locked each have their error, and a locked wallet queues', async () => {
  const { wallet, app, transaction } = await paired({ passphrase: 'correct horse' });
  const request = { kind: 'sign', transaction, timeout: 30 };
  const endOf = async (act) => {
    const ticket = await app.begin(request);
    await expect.poll(() => wallet.call('bridge.waiting')).toBe(1);
    await act(ticket);
    return app.answerTo(ticket);
  };
  expect((await endOf(wallet.no)).code).toBe('rejected');
  expect((await endOf(({ id }) => app.call('DELETE', `requests/${id}`))).code).toBe('cancelled');
  expect((await endOf(() => wallet.clock.skip(30_000))).code).toBe('expired');

  await wallet.call('vault.lock');
  expect((await endOf(() => wallet.clock.skip(30_000))).code).toBe('locked');
  expect(wallet.notified).toContainEqual({
    title: `${DAPP} asks for a signature`,
    body: 'Unlock Latchkey to answer.',
  });
  const signed = await endOf(async ({ locked }) => {
    expect(locked).toBe(true);
    await expect(wallet.call('approvals.inbox')).rejects.toThrow(/locked/);
    await wallet.call('vault.unlock', { passphrase: 'correct horse' });
    await wallet.yes();
  });
  expect(Object.keys(signed.signatures)).toEqual([wallet.key]);
});

test('a flood is cut off at 20 requests for that app alone, and changing its grant withdraws them', async () => {
  const { wallet, app, transaction } = await paired();
  const tickets = await Promise.all(
    Array.from({ length: 60 }, () => app.begin({ kind: 'sign', transaction })),
  );
  expect(tickets.filter(({ error }) => error?.code === 'too-many')).toHaveLength(40);
  const other = await pairedApp(wallet, { origin: 'https://other.example' });
  await other.begin({ kind: 'sign', transaction });
  await expect.poll(() => wallet.call('approvals.inbox')).toHaveLength(21);

  await wallet.call('bridge.share', {
    id: (await wallet.call('bridge.apps'))[0].id,
    accounts: [wallet.from],
  });
  expect(await wallet.call('approvals.inbox')).toMatchObject([
    { requester: { origin: 'https://other.example' } },
  ]);
  expect((await app.answerTo(tickets.find(({ id }) => id))).code).toBe('stale');
});

test('an EVM signature is for the present counter, or says that it is for a later one', async () => {
  const { wallet, app, transaction } = await paired({ kind: 'evm' });
  await wallet.confirm(await wallet.draft(1n));
  const operations = transaction.operations.slice(0, 2);
  const request = { kind: 'evm-sign', chain: wallet.chainRid, signer: wallet.key, operations };
  expect((await app.ask({ ...request, counter: 0 })).message).toMatch(
    /use 0 of its key, and the chain is at use 1/,
  );
  const [, { review }] = await Promise.all([app.ask({ ...request, counter: 2 }), wallet.yes()]);
  expect(review.warnings.map(({ code }) => code)).toContain('later-counter');

  transaction.operations.push({ name: 'timeb', args: ['0', String(Date.now() + 3_600_000)] });
  const [whole, shown] = await Promise.all([app.ask({ kind: 'sign', transaction }), wallet.yes()]);
  expect(shown.review.warnings.map(({ code }) => code)).toContain('never-expires');
  const signed = decodeTransaction(fromHex(whole.transaction));
  signed.operations[1].args[2] = 6_000_000n;
  const altered = await app.ask({ kind: 'send', transaction: toHex(encodeTransaction(signed)) });
  expect(altered.message).toMatch(/altered after signing, or that key has been used since/);
});
