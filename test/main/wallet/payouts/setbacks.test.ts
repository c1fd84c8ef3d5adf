import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodeGtv } from '../../../../main/postchain/gtv/encode.ts';
import { fromHex } from '../../../../shared/bytes.ts';
import { saved } from '../../../support/books.ts';
import { isPost, payoutSteps, treasury } from '../../../support/payouts.ts';
import { startWallet, temporaryFolder } from '../../../support/wallet.ts';
import { dangers, evmKey, HOUR, holdPosts, SMALL, sheet, units } from './rows.ts';

test('a rejected transaction halts the payout, and its rows are offered again only once it can no longer land', async () => {
  const { wallet, admin, from, assetId, ids, load, draft, sign, view, comesTo, received, tick } =
    await treasury({ gtx: SMALL });
  const id = await load(sheet(ids[0], 1, 2, 3, 999_980, 5, 6));
  const request = await draft(id);
  await wallet.confirm(
    await wallet.call('payments.draft', { from, to: ids[1], assetId, amount: 100_000_000n }),
  );
  await wallet.approve(request);
  await comesTo(id, { paid: 2, stalled: 2, queued: 2 });
  expect((await view(id)).setback.cause.message).toMatch(/does not hold enough/);
  await expect(draft(id)).rejects.toThrow(/is under way from this account/);

  await wallet.call('payouts.stop', { id });
  expect((await view(id)).payable).toMatchObject({ rows: 2, totals: [{ amount: 11_000_000n }] });
  await sign(id);
  await comesTo(id, { paid: 4, stalled: 2 });
  // This computer's clock proves nothing: only a block past the deadline does.
  wallet.clock.skip(2 * HOUR);
  await expect(draft(id)).rejects.toThrow(/No row of this payout is open/);

  await tick();
  await comesTo(id, { paid: 4, failed: 2 });
  await admin.mint(from, assetId, 100_000_000n);
  await sign(id);
  await comesTo(id, { paid: 6 });
  expect(await received(ids[0])).toEqual(units(1, 2, 5, 6, 3, 999_980));
});

test('posting a rejected transaction again lets the rest follow', async () => {
  const { wallet, admin, from, assetId, ids, load, draft, view, comesTo, received } = await treasury({
    gtx: SMALL,
  });
  const id = await load(sheet(ids[0], 999_990, 2, 3));
  const request = await draft(id);
  await wallet.confirm(
    await wallet.call('payments.draft', { from, to: ids[1], assetId, amount: 100_000_000n }),
  );
  await wallet.approve(request);
  await comesTo(id, { stalled: 2, queued: 1 });
  await admin.mint(from, assetId, 100_000_000n);
  await wallet.call('activity.retry', { txRid: (await view(id)).setback.txRid });
  await comesTo(id, { paid: 3 });
  expect(await received(ids[0])).toEqual(units(999_990, 2, 3));
});

test('what was never posted by its deadline is offered again, with a warning of a row paid by hand meanwhile', async () => {
  const { wallet, from, assetId, ids, load, draft, sign, view, comesTo } = await treasury({ gtx: SMALL });
  const id = await load(sheet(ids[0], 1, 2, 3, 4));
  const held = holdPosts(wallet);
  await sign(id);
  await comesTo(id, { sending: 2, queued: 2 });
  wallet.clock.skip(2 * HOUR);
  held.resolve();
  await comesTo(id, { paid: 2, failed: 2 });
  expect((await view(id)).setback.cause.message).toMatch(/never posted/);

  const unaware = await draft(id);
  await wallet.confirm(
    await wallet.call('payments.draft', { from, to: ids[0], assetId, amount: 4_000_000n }),
  );
  expect(dangers(await wallet.reviewOf(await draft(id)))).toEqual([
    expect.stringMatching(/^Row 4 was paid before, and approving pays again\. The same amount/),
  ]);
  await expect(wallet.approve(unaware)).rejects.toThrow(/were made while this review was open/);
});

test('of two reviews of one payout, only one can be approved', async () => {
  const { wallet, ids, load, draft, comesTo, received } = await treasury();
  const id = await load(sheet(ids[0], 1));
  const [first, second] = [await draft(id), await draft(id)];
  await wallet.approve(first);
  await comesTo(id, { paid: 1 });
  await expect(wallet.approve(second)).rejects.toThrow(/payout has changed/);
  expect(await received(ids[0])).toEqual(units(1));
});

test('an EVM key pays row by row on rising counters, and a failed row is signed again on its own counter', async () => {
  const { wallet, ids, load, sign, comesTo, received } = await treasury({ descriptorOf: evmKey });
  const id = await load(sheet(ids[0], 1, 2, 3));
  let posts = 0;
  wallet.intercept = (url, init, pass) =>
    isPost(url, init) && ++posts === 2 ? Response.json({ error: 'Not now' }, { status: 400 }) : pass();
  await sign(id);
  await comesTo(id, { paid: 1, failed: 2 });
  // The second row's signature has left this computer, and the third's has not.
  const { rows } = await saved(wallet, 'payouts.saveResult', { id });
  expect(rows.map(({ status }) => status)).toEqual(['paid', 'pending', 'not paid']);
  await sign(id);
  await comesTo(id, { paid: 3 });
  expect(await received(ids[0])).toEqual(units(1, 2, 3));
});

test('a row whose EVM signature can still land is not signed again by another key', async () => {
  const { wallet, from, ids, load, draft, sign, comesTo, client } = await treasury({ descriptorOf: evmKey });
  const id = await load(sheet(ids[0], 1));
  wallet.intercept = (url, init, pass) =>
    isPost(url, init) ? Response.json({ error: 'Not now' }, { status: 400 }) : pass();
  await sign(id);
  await comesTo(id, { failed: 1 });

  // The chain now lists a weaker descriptor as well, which the wallet would prefer.
  const key = fromHex((await wallet.call('keys.list')).keys[0].id);
  const listed = await client.query('ft4.get_account_auth_descriptors', { id: fromHex(from.accountId) });
  const weaker = { ...listed[0], id: new Uint8Array(32), args: [['T'], key] };
  wallet.intercept = (_, init, pass) =>
    Buffer.from(init.body ?? '').includes('get_account_auth_descriptors')
      ? new Response(encodeGtv([...listed, weaker]), {
          headers: { 'content-type': 'application/octet-stream' },
        })
      : pass();
  await expect(draft(id)).rejects.toThrow(/Row 1 has an EVM signature that can still take effect/);
});

test('a payout restored from a backup posts nothing by itself, and learns what the first wallet paid', async () => {
  const { wallet, from, assetId, ids, load, sign, comesTo, received } = await treasury({ gtx: SMALL });
  const id = await load(sheet(ids[0], 1, 2, 3, 4, 5));
  const held = holdPosts(wallet);
  await sign(id);
  wallet.picked = join(temporaryFolder(), 'backup');
  await wallet.call('backup.save', { password: 'long enough', passphrase: null });
  const backup = wallet.picked;

  const other = await startWallet();
  await other.create();
  await other.call('backup.restore', { file: await other.pick(backup, 'backup'), password: 'long enough' });
  const theirs = payoutSteps(other, from, assetId);
  await other.call('payouts.stop', { id });
  await theirs.comesTo(id, { stalled: 5 });
  await expect(theirs.draft(id)).rejects.toThrow(/No row of this payout is open/);

  held.resolve();
  await comesTo(id, { paid: 5 });
  await theirs.comesTo(id, { paid: 5 });
  expect(other.requests.filter(({ url }) => /\/tx\/\w+$/.test(url))).toEqual([]);
  expect(await received(ids[0])).toEqual(units(1, 2, 3, 4, 5));
});

test('rows that were stopped here, and then paid from a backup on another computer, are marked as paid before', async () => {
  const { wallet, from, assetId, ids, load, draft, sign, comesTo } = await treasury({ gtx: SMALL });
  const id = await load(sheet(ids[0], 1, 2, 3, 4));
  const held = holdPosts(wallet);
  await sign(id);
  await comesTo(id, { sending: 2, queued: 2 });
  wallet.picked = join(temporaryFolder(), 'backup');
  await wallet.call('backup.save', { password: 'long enough', passphrase: null });
  await wallet.call('payouts.stop', { id });
  held.resolve();
  await comesTo(id, { paid: 2, failed: 2 });

  const other = await startWallet();
  await other.create();
  const file = await other.pick(wallet.picked, 'backup');
  await other.call('backup.restore', { file, password: 'long enough' });
  const theirs = payoutSteps(other, from, assetId);
  await theirs.comesTo(id, { paid: 2, stalled: 2 });
  await other.call('activity.retry', { txRid: (await theirs.view(id)).setback.txRid });
  await theirs.comesTo(id, { paid: 4 });

  expect(dangers(await wallet.reviewOf(await draft(id)))).toEqual([
    expect.stringMatching(/^Every row was paid before/),
  ]);
});
