import { expect, test } from 'vitest';
import { DAY, sharedChain } from '../../../support/cosigners.ts';
import { isPost, payoutSteps } from '../../../support/payouts.ts';

const MILLION = 1_000_000n;

async function jointTreasury(options) {
  const chain = await sharedChain(options);
  const [ann, bob] = await Promise.all([chain.newWallet(), chain.newWallet()]);
  const account = await chain.openAccount([ann, bob], 2);
  const steps = payoutSteps(ann, account.from, account.asset.id);
  const load = (...amounts) =>
    steps.load(
      `recipient,amount,note\n${amounts.map((each, i) => `${account.to},${each},n${i}`).join('\n')}`,
    );
  const states = async (id) => (await steps.rows(id)).map(({ status }) => status.state);
  return { ...chain, ...account, ...steps, ann, bob, load, states };
}

test('a joint payout is one file and one review for each signer, holds its rows until it expires, and can be sent by anyone', async () => {
  const { ann, bob, from, asset, load, draft, comesTo, paid, passTime, newWallet } = await jointTreasury();
  const id = await load(...Array(51).fill(1), 7);
  await ann.propose(await draft(id), [ann, bob], 1);
  await comesTo(id, { proposed: 52 });
  await expect(draft(id)).rejects.toThrow(/No row of this payout is open/);
  await passTime(DAY + 60_000, from.accountId);
  await comesTo(id, { failed: 52 });

  const proposal = await ann.propose(await draft(id), [ann, bob]);
  await expect(ann.call('proposals.send', { id: proposal })).rejects.toThrow(bob.key);
  await expect(ann.save(proposal, 'hex')).rejects.toThrow(/is 2 transactions/);
  const file = await ann.text(proposal);
  const doubter = await newWallet();
  await doubter.paste(file.replace(/ 53\n/, ' 2\n'));
  expect((await doubter.proposal(proposal)).review.payments.items[0].row).toBe(1);
  await bob.paste(file);
  const request = await bob.call('proposals.sign', { id: proposal });
  const { effects, payments } = await bob.reviewOf(request);
  expect(effects).toMatchObject([{ sentence: `Pay 58 ${asset.symbol} to 1 recipient` }]);
  expect([payments.total, payments.items.length]).toEqual([52, 20]);
  const last = await bob.call('approvals.payments', { ...request, offset: 40 });
  expect(last.items).toHaveLength(12);
  expect(last.items.at(-1)).toMatchObject({ row: 53, sentence: expect.stringMatching(/^Send 7 /) });
  await bob.approve(request);

  // Bob's wallet gets one transaction through, and a third wallet sends the rest.
  const gate = Promise.withResolvers();
  bob.intercept = (url, init, pass) => (isPost(url, init) ? gate.promise.then(pass) : pass());
  const { id: bobs } = await bob.call('proposals.send', { id: proposal });
  const his = payoutSteps(bob, from, asset.id);
  await his.comesTo(bobs, { sending: 50, queued: 2 });
  expect((await his.rows(bobs))[0].row).toBe(2);
  await bob.call('payouts.stop', { id: bobs });
  gate.resolve();
  await his.comesTo(bobs, { paid: 50, proposed: 2 });

  const cat = await newWallet();
  await cat.open(await bob.save(proposal));
  expect((await cat.proposal(proposal)).review.effects[0].sentence).toMatch(/^Pay 8 /);
  await cat.call('proposals.send', { id: proposal });
  await comesTo(id, { paid: 52 });
  await his.comesTo(bobs, { paid: 52 });
  await ann.sees(proposal, { state: 'confirmed' });
  expect(await paid()).toEqual([58n * MILLION]);

  const again = await draft(await load(7));
  expect(again.offer.warnings[0]).toMatchObject({
    severity: 'danger',
    message: expect.stringMatching(/^Row 2 was paid before/),
  });
  const { id: repeat } = await bob.open(await ann.save(await ann.propose(again, [ann, bob])));
  expect(await bob.codesOf(await bob.call('proposals.sign', { id: repeat }))).toContain('paid-before');
});

test('a payout is signed offline, and one that hides another deed or payer is refused', async () => {
  const { newWallet, openAccount } = await sharedChain();
  const [ann, cold] = await Promise.all([newWallet(), newWallet({ online: false })]);
  const { from, to, asset, paid } = await openAccount([ann, cold], 1, { offline: true });
  const { load, draft, comesTo } = payoutSteps(ann, from, asset.id);
  const id = await load(Array(51).fill(`${to},1`).join('\n'));
  const proposal = await ann.propose(await draft(id), [cold]);

  const text = await ann.text(proposal);
  async function altered(alter) {
    const file = JSON.parse(text);
    const [, { transaction }] = file.payout;
    alter(transaction.operations);
    return cold.paste(JSON.stringify({ ...file, payout: file.payout.with(1, { transaction }) }), true);
  }
  const burn = (operations) =>
    Object.assign(operations[2], { name: 'ft4.burn', args: operations[2].args.slice(1) });
  await expect(altered(burn)).rejects.toThrow(/does something else than pay/);
  await expect(altered(([, auth]) => auth.args.splice(0, 1, `x"${to}"`))).rejects.toThrow(
    /more than one account/,
  );

  await cold.paste(text, true);
  const { warnings } = (await cold.proposal(proposal)).review;
  expect(warnings.map(({ message }) => message)).toContainEqual(
    expect.stringMatching(/^Every row: You have not paid/),
  );
  await ann.open(await cold.cosign(await ann.save(proposal), { offline: true }));
  await ann.call('proposals.send', { id: proposal });
  await comesTo(id, { paid: 51 });
  expect(await paid()).toEqual([51n * MILLION]);
});

test('of two equal rows for EVM signers, the one whose turn went to something else is not paid', async () => {
  const { ann, bob, from, load, draft, comesTo, states, pay, paid } = await jointTreasury({ kind: 'evm' });
  const id = await load(1, 1);
  const proposal = await ann.propose(await draft(id));
  const file = await ann.save(proposal);
  const other = await bob.propose(await pay(bob, 5n));
  await bob.open(await ann.cosign(await bob.save(other)));
  await ann.restart(async () => {
    await bob.send(other);
    await bob.cosign(file);
    await bob.call('proposals.send', { id: proposal });
    await bob.sees(proposal, { state: 'stale', payout: { transactions: 2, missed: 1 } });
  });
  await comesTo(id, { paid: 1, failed: 1 });
  expect(await states(id)).toEqual(['failed', 'paid']);
  await ann.sees(proposal, { state: 'stale', payout: { transactions: 2, missed: 1 } });
  expect(await paid()).toEqual([MILLION + 5n]);
  expect((await ann.movements(from))[0]).toMatchObject({ amount: MILLION, note: 'n1' });
});

test('a refused row of EVM signers is proposed again only on its own turn, and can be sent again', async () => {
  const { ann, bob, load, draft, comesTo, states, paid } = await jointTreasury({ kind: 'evm' });
  const id = await load(1, 1);
  const proposal = await ann.propose(await draft(id));
  await ann.open(await bob.cosign(await ann.save(proposal)));
  ann.intercept = (url, init, pass) =>
    isPost(url, init) ? Response.json({ error: 'Not now' }, { status: 400 }) : pass();
  expect(await ann.call('proposals.send', { id: proposal })).toEqual({ kind: 'payout', id });
  await expect.poll(() => states(id)).toEqual(['failed', 'proposed']);
  await expect(ann.propose(await draft(id))).rejects.toThrow(/Row 2 has an EVM signature that can still/);
  expect(await ann.call('proposals.list')).toHaveLength(1);

  ann.intercept = undefined;
  await ann.call('proposals.send', { id: proposal });
  await comesTo(id, { paid: 2 });
  expect(await paid()).toEqual([2n * MILLION]);
});

test('a co-signer is told of rows that another proposal holds, and of a history that cannot be read', async () => {
  const { ann, bob, load, draft } = await jointTreasury();
  const propose = async (...amounts) =>
    ann.save(await ann.propose(await draft(await load(...amounts)), [ann, bob]));
  await bob.cosign(await propose(1, 2));
  const { id } = await bob.open(await propose(3, 2));
  const dangers = async () =>
    (await bob.reviewOf(await bob.call('proposals.sign', { id }))).warnings
      .filter(({ severity }) => severity === 'danger')
      .map(({ message }) => message);
  expect(await dangers()).toEqual([expect.stringMatching(/^Row 3: The same amount .* proposed on/)]);

  bob.intercept = (url, init, pass) =>
    (url + Buffer.from(init.body ?? '')).includes('get_transfer_history')
      ? Response.json({ error: 'Not now' }, { status: 400 })
      : pass();
  expect(await dangers()).toContainEqual(expect.stringMatching(/history could not be read/));
});

test('a payout’s file holds nothing but its payments, in their turns, and none of another proposal', async () => {
  const { ann, bob, load, draft } = await jointTreasury({ kind: 'evm' });
  const file = JSON.parse(await ann.text(await ann.propose(await draft(await load(1, 2)))));
  const [first, second] = file.payout;
  const outcome = (wallet, changes) =>
    wallet.paste(JSON.stringify({ ...file, ...changes })).then(
      () => 'opened',
      ({ message }) => message,
    );
  const [auth, ...rest] = second.transaction.operations;
  const unsigned = { ...auth, args: auth.args.with(2, '[null, null]') };
  const withSecond = (operations, counter = second.counter) => ({
    payout: [first, { transaction: { ...second.transaction, operations }, counter }],
  });
  const silent = { name: 'ft4.register_account', args: [] };

  expect([
    await outcome(bob, withSecond([unsigned, ...rest, silent])),
    await outcome(bob, withSecond([unsigned, ...rest.toReversed()])),
    await outcome(bob, withSecond([unsigned, ...rest], second.counter + 100)),
    await outcome(bob, { transaction: first.transaction }),
    await outcome(bob, { version: 0 }),
    await outcome(ann, { payout: [second] }),
  ]).toEqual(
    [
      /something else than pay/,
      /something else than pay/,
      /one turn after another/,
      /both a transaction and a payout/,
      /not a Latchkey request/,
      /is in another proposal/,
    ].map((cause) => expect.stringMatching(cause)),
  );
});

test('a copy that is opened offline adds its signatures to what was checked against the chain', async () => {
  const { ann, bob, load, draft, chainRid } = await jointTreasury();
  const id = await ann.propose(await draft(await load(1)), [ann, bob]);
  const { review } = await ann.proposal(id);
  const signed = await bob.cosign(await ann.save(id));
  ann.intercept = () => Response.json({ error: 'Not now' }, { status: 400 });
  expect((await ann.open(signed, { offline: true })).news).toMatch(/^Added the signature/);
  expect(await ann.proposal(id)).toMatchObject({ state: 'complete', review, chain: { rid: chainRid } });
});
