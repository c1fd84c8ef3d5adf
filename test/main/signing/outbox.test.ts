import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { decodeTransaction } from '../../../main/postchain/transaction.ts';
import { toHex } from '../../../shared/bytes.ts';
import { sendAs } from '../../support/admin.ts';
import { practiceWallet, startWallet, temporaryFolder } from '../../support/wallet.ts';

const START = 1_000_000_000n;
const isPost = (url, { body }) => Boolean(body) && url.includes('/tx/');
const posted = (wallet) =>
  wallet.requests.filter((each) => isPost(each.url, each)).map(({ body }) => toHex(body));
const answer = (value) =>
  new Response(encodeGtv(value), { headers: { 'content-type': 'application/octet-stream' } });
const broken = () => Promise.reject(new TypeError('fetch failed'));

/** Approves a transfer of 7 units while `onPost` stands in for the network's handling of posts. */
async function sendThrough(onPost, options) {
  const wallet = await practiceWallet(options);
  const request = await wallet.draft(7n);
  wallet.requests.length = 0;
  wallet.intercept = (url, init, pass) => (isPost(url, init) ? onPost(pass) : pass());
  return { wallet, txRid: await wallet.approve(request) };
}

async function passDeadline(wallet) {
  wallet.clock.skip(11 * 60_000);
  await wallet.call('accounts.faucet', { account: { chainRid: wallet.chainRid, accountId: wallet.shop } });
}

async function expectBalance(wallet, amount) {
  await wallet.call('accounts.refresh');
  expect(await wallet.holdings(wallet.from)).toEqual([amount]);
}

async function clientOf(wallet) {
  const [{ nodeUrls }] = await wallet.call('networks.list');
  return new ChainClient({ nodeUrls, chainRid: wallet.chainRid });
}

test('a post whose reply is lost is found on the chain, and pays once', async () => {
  const { wallet, txRid } = await sendThrough((pass) => pass().then(broken));
  await wallet.reaches(txRid, 'confirmed');
  await expectBalance(wallet, START - 7n);
});

test('a post that gets nowhere is unknown, not failed, and the same bytes go again after a restart', async () => {
  const { wallet, txRid } = await sendThrough(broken);
  expect(await wallet.reaches(txRid, 'unknown')).toMatchObject({ live: true, canRetry: true });
  await wallet.restart(() => Object.assign(wallet, { intercept: undefined }));
  await wallet.reaches(txRid, 'confirmed');
  expect(new Set(posted(wallet)).size).toBe(1);
  await expectBalance(wallet, START - 7n);
});

test('a node that takes a transaction and forgets it gets it again', async () => {
  let forgets = true;
  const { wallet, txRid } = await sendThrough((pass) => {
    if (!forgets) return pass();
    forgets = false;
    return Response.json({});
  });
  await wallet.reaches(txRid, 'confirmed');
  expect(posted(wallet)).toHaveLength(2);
});

test('"rejected" is not believed of a transaction that is in a block', async () => {
  const wallet = await practiceWallet();
  wallet.intercept = (url, _, pass) =>
    url.endsWith('/status')
      ? Response.json({ status: 'rejected', rejectReason: 'Balance is too low' })
      : pass();
  await wallet.confirm(await wallet.draft(7n));
});

test('"confirmed" is not believed of a transaction that is in no block', async () => {
  const { wallet, txRid } = await sendThrough(() => Response.json({}));
  const dropPosts = wallet.intercept;
  let lies = 0;
  wallet.intercept = (url, init, pass) =>
    url.endsWith('/status') && ++lies ? Response.json({ status: 'confirmed' }) : dropPosts(url, init, pass);
  await expect.poll(() => lies).toBeGreaterThan(4);
  expect((await wallet.call('activity.receipt', { txRid })).progress.state).toBe('waiting');
});

test('bytes expire by a block past their deadline, never by the clock alone', async () => {
  const { wallet, txRid } = await sendThrough(broken);
  wallet.clock.skip(60 * 60_000);
  const tries = posted(wallet).length;
  await expect.poll(() => posted(wallet).length).toBeGreaterThan(tries + 6);
  expect(await wallet.call('activity.receipt', { txRid })).toMatchObject({
    live: true,
    progress: { state: 'unknown' },
  });

  await passDeadline(wallet);
  expect(await wallet.reaches(txRid, 'expired')).toMatchObject({ live: false, canRetry: false });
  await expect(wallet.call('activity.retry', { txRid })).rejects.toThrow(/come to an end/);
  await expectBalance(wallet, START);
});

test('a replacement warns that both may land, until the first cannot', async () => {
  const { wallet, txRid } = await sendThrough(broken);
  const warningsOf = async (amount) => (await wallet.reviewOf(await wallet.draft(amount))).warnings;
  expect(await warningsOf(7n)).toMatchObject([{ code: 'both-may-land', severity: 'danger' }]);
  expect(await warningsOf(8n)).toEqual([]);
  await passDeadline(wallet);
  await wallet.reaches(txRid, 'expired');
  expect(await warningsOf(7n)).toEqual([]);
});

test('a twin that was reviewed before the first was signed needs a new review', async () => {
  const wallet = await practiceWallet();
  const [first, twin] = [await wallet.draft(7n), await wallet.draft(7n)];
  wallet.intercept = (url, init, pass) => (isPost(url, init) ? broken() : pass());
  await wallet.approve(first);
  await expect(wallet.approve(twin)).rejects.toThrow(/same thing was signed/);
});

test('a refused transaction is not posted again unasked, and is noticed if someone else posts it', async () => {
  const { wallet, txRid } = await sendThrough(() =>
    Response.json({ error: 'Visit evil.com' }, { status: 400 }),
  );
  const { progress, live } = await wallet.reaches(txRid, 'rejected');
  expect([progress.cause, live]).toEqual([
    { name: 'Refused', message: 'The chain refused the transaction.', nodeWords: 'Visit evil.com' },
    true,
  ]);
  await (await clientOf(wallet)).post(wallet.requests.find((each) => isPost(each.url, each)).body);
  await wallet.reaches(txRid, 'confirmed');
  expect(posted(wallet)).toHaveLength(1);
});

test('nothing is posted to a chain that was wiped meanwhile', async () => {
  const { wallet, txRid } = await sendThrough(broken);
  await wallet.reaches(txRid, 'unknown');
  await wallet.call('networks.resetSandbox');
  await wallet.restart(() => Object.assign(wallet, { intercept: undefined, requests: [] }));
  await wallet.call('accounts.refresh');
  expect(await wallet.call('activity.receipt', { txRid })).toMatchObject({ live: false, canRetry: false });
  expect([posted(wallet), await wallet.activity(), await wallet.call('accounts.list')]).toEqual([[], [], []]);
});

test('an entry restored from a backup is looked up, but posted only when the user asks', async () => {
  const { wallet, txRid } = await sendThrough(broken);
  wallet.picked = join(temporaryFolder(), 'backup');
  await wallet.call('backup.save', { password: 'long enough', passphrase: null });
  await wallet.close();

  const restored = await startWallet();
  await restored.call('vault.create', { passphrase: null });
  cpSync(join(wallet.dataFolder, 'sandbox'), join(restored.dataFolder, 'sandbox'), { recursive: true });
  await restored.call('backup.restore', {
    file: await restored.pick(wallet.picked, 'backup'),
    password: 'long enough',
  });
  await expect
    .poll(() => restored.requests.filter(({ url }) => url.endsWith('/status')).length)
    .toBeGreaterThan(2);
  expect(await restored.reaches(txRid, 'paused')).toMatchObject({ canRetry: true });
  expect(posted(restored)).toEqual([]);

  await restored.call('activity.retry', { txRid });
  await restored.reaches(txRid, 'confirmed');
});

describe('with an EVM key', () => {
  test('a second transaction waits for the first', async () => {
    const { wallet } = await sendThrough(broken, { kind: 'evm' });
    await expect(wallet.draft(8n)).rejects.toThrow(/one transaction at a time/);
  });

  test('a node that has yet to hear of the account does not make the signature void', async () => {
    const wallet = await practiceWallet({ kind: 'evm' });
    const request = await wallet.draft(7n);
    wallet.intercept = (url, init, pass) => (isPost(url, init) ? broken() : pass());
    const txRid = await wallet.approve(request);
    await wallet.reaches(txRid, 'unknown');
    await wallet.restart(() => {
      wallet.requests.length = 0;
      wallet.intercept = async (url, init, pass) => {
        if (isPost(url, init)) return broken();
        const [query] = url.includes('/query_gtv/') ? decodeGtv(init.body) : [];
        if (query === 'ft4.get_auth_descriptor_counter') return answer(null);
        if (query !== 'last_block_info') return pass();
        return answer({ ...decodeGtv(await (await pass()).bytes()), height: 0 });
      };
    });
    await expect.poll(() => posted(wallet).length).toBeGreaterThan(0);
    wallet.intercept = undefined;
    await wallet.reaches(txRid, 'confirmed');
  });

  test('a signature that someone carried in another transaction counts as paid', async () => {
    const { wallet, txRid } = await sendThrough(broken, { kind: 'evm' });
    await passDeadline(wallet);
    expect(await wallet.reaches(txRid, 'expired')).toMatchObject({ live: true });

    const { operations } = decodeTransaction(wallet.requests.find((each) => isPost(each.url, each)).body);
    const carrier = await sendAs(await clientOf(wallet), [], ...operations.slice(1, 3));
    expect(await wallet.reaches(txRid, 'confirmed')).toMatchObject({
      live: false,
      progress: { txRid: carrier },
    });
    await expectBalance(wallet, START - 7n);
  });

  test.each([8n, 7n])(
    'a replacement for %i reuses the counter, which makes the first one void',
    async (amount) => {
      const { wallet, txRid } = await sendThrough(broken, { kind: 'evm' });
      await passDeadline(wallet);
      await wallet.reaches(txRid, 'expired');
      wallet.intercept = undefined;
      await wallet.confirm(await wallet.draft(amount));
      await expect
        .poll(() => wallet.call('activity.receipt', { txRid }))
        .toMatchObject({
          live: false,
          progress: { state: 'expired', cause: { name: 'Superseded' } },
        });
      await expectBalance(wallet, START - amount);
    },
  );
});
