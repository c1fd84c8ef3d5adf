import { describe, expect, test } from 'vitest';
import { hang, PAST_A_DEADLINE_MS, trueHistory, walletBehind } from '../../support/bad-nodes.ts';
import {
  all,
  denyTransactions,
  forgeCounter,
  forgeFirstBlock,
  forgeSigners,
  forgeTime,
  garbleProofs,
  giveNoProofs,
  hidePayments,
  swallowPosts,
  withholdBlockData,
} from '../../support/lies.ts';

const DAY = 24 * 3_600_000;
const hideAll = all(denyTransactions, hidePayments, withholdBlockData);
const hasEnded = (receipt, txRid) => expect.poll(() => receipt(txRid)).toMatchObject({ live: false });

describe('an ending', () => {
  test('is certain once the signed blocks up to the deadline lack the transaction, and a repeat is then safe', async () => {
    const { network, send, receipt, draft, dangersOf } = await walletBehind();
    network.faults = [swallowPosts];
    const txRid = await send(7n);
    network.passDeadline();
    await hasEnded(receipt, txRid);
    expect(await receipt(txRid)).toMatchObject({
      provisional: false,
      progress: { state: 'expired', cause: { message: expect.stringContaining('Nothing was moved') } },
    });
    expect(await dangersOf(await draft(7n))).toEqual([]);
  });

  test('does not follow from a forged block time, whether or not this computer’s clock agrees', async () => {
    const { network, wallet, send, receipt, looks } = await walletBehind();
    network.faults = [denyTransactions];
    const txRid = await send(7n);
    network.faults = [all(forgeTime, denyTransactions)];
    await looks(txRid, 8);
    expect(await receipt(txRid)).toMatchObject({ live: true });
    network.clock.skip(PAST_A_DEADLINE_MS);
    await looks(txRid, 8);
    expect(await receipt(txRid)).toMatchObject({ live: true, progress: { state: 'unknown' } });

    network.faults = [];
    expect((await wallet.reaches(txRid, 'confirmed')).progress.proven).toBe(true);
  });

  test('waits for this computer’s clock, though a signed block is past the deadline', async () => {
    const { network, send, receipt, looks } = await walletBehind();
    network.faults = [swallowPosts];
    const txRid = await send(7n);
    network.sandbox.advanceClock(PAST_A_DEADLINE_MS);
    network.sandbox.buildBlocks(1);
    await looks(txRid, 8);
    expect(await receipt(txRid)).toMatchObject({ live: true });
    network.clock.skip(PAST_A_DEADLINE_MS);
    await hasEnded(receipt, txRid);
  });

  test('takes a second node where there is one', async () => {
    const { network, wallet, chainRid, send, receipt } = await walletBehind({ nodes: 2 });
    network.faults = [swallowPosts, swallowPosts];
    const txRid = await send(7n);
    network.faults[1] = () => Promise.reject(new TypeError('fetch failed'));
    network.passDeadline();
    await expect
      .poll(() => wallet.call('activity.unproven'))
      .toMatchObject([{ chain: { rid: chainRid }, cause: { name: 'TooFewNodes' } }]);
    expect(await receipt(txRid)).toMatchObject({ live: true });
    network.faults[1] = swallowPosts;
    await hasEnded(receipt, txRid);
    expect(await wallet.call('activity.unproven')).toEqual([]);
  });

  test('is not reached where the signed blocks hold the transaction that a node denies', async () => {
    const { network, wallet, chainRid, send } = await walletBehind();
    network.faults = [all(denyTransactions, hidePayments)];
    const txRid = await send(7n);
    await expect.poll(() => network.truth(chainRid).transactionInfo(txRid)).not.toBeNull();
    network.passDeadline();
    expect((await wallet.reaches(txRid, 'confirmed')).progress.proven).toBe(true);
  });

  test.for(['chromia', 'evm'])(
    'that is wrong is corrected, and the user hears that they have paid twice (%s key)',
    async (kind) => {
      const { network, wallet, chainRid, to, payouts, dangersOf, draft, notices } = await walletBehind({
        kind,
      });
      const id = await payouts.load(`${to},7`);
      const request = await payouts.draft(id);
      network.faults = [hideAll];
      await wallet.approve(request);
      await expect.poll(() => trueHistory(network.truth(chainRid), to)).toHaveLength(1);
      network.passDeadline();
      await payouts.comesTo(id, { failed: 1 });
      const [{ status }] = await payouts.rows(id);
      expect(status).toMatchObject({ lingers: true });
      expect(status.cause.message).not.toMatch(/nothing/i);
      expect(await dangersOf(await payouts.draft(id))).toEqual(['may-have-landed']);
      const again = await draft(7_000_000n);
      expect(await dangersOf(again)).toEqual(['may-have-landed']);

      const second = await wallet.approve(again);
      await expect.poll(() => network.truth(chainRid).transactionInfo(second)).not.toBeNull();
      network.faults = [];
      await payouts.comesTo(id, { paid: 1 });
      await expect
        .poll(notices)
        .toContainEqual(expect.stringMatching(/gone through after all\. You paid .* paid twice\.$/));
      expect(wallet.notified).toContainEqual(
        expect.objectContaining({ title: 'A receipt has been corrected' }),
      );
    },
  );

  test('that stood for a day is final, and the history still corrects it', async () => {
    const { network, wallet, chainRid, send, receipt } = await walletBehind();
    network.faults = [hideAll];
    const txRid = await send(7n);
    await expect.poll(() => network.truth(chainRid).transactionInfo(txRid)).not.toBeNull();
    network.passDeadline();
    await expect.poll(() => receipt(txRid)).toMatchObject({ live: false, provisional: true });
    network.clock.skip(DAY);
    await expect.poll(() => receipt(txRid)).toMatchObject({ live: false, provisional: false });
    network.faults = [];
    await wallet.call('accounts.refresh');
    await wallet.reaches(txRid, 'confirmed');
  });

  test('by a forged counter is taken back, and the signature is not posted again unasked', async () => {
    const { network, wallet, chainRid, draft, receipt, looks } = await walletBehind({ kind: 'evm' });
    const request = await draft(7n);
    network.faults = [all(swallowPosts, forgeCounter)];
    const txRid = await wallet.approve(request);
    await expect.poll(() => receipt(txRid)).toMatchObject({ live: false, provisional: true });
    network.faults = [];
    await expect.poll(() => receipt(txRid)).toMatchObject({ live: true, canRetry: true });
    await looks(txRid, 3);
    expect(await network.truth(chainRid).transactionInfo(txRid)).toBeNull();
    await wallet.call('activity.retry', { txRid });
    await wallet.reaches(txRid, 'confirmed');
  });

  test('by a first block that a node has made up is taken back', async () => {
    const { network, wallet, send, receipt, draft, dangersOf } = await walletBehind();
    network.faults = [swallowPosts];
    const txRid = await send(7n);
    network.faults = [all(swallowPosts, forgeFirstBlock)];
    await hasEnded(receipt, txRid);
    network.faults = [];
    await wallet.call('accounts.refresh');
    await expect.poll(() => receipt(txRid)).toMatchObject({ live: true, canRetry: true });
    expect(await dangersOf(await draft(7n))).toEqual(['both-may-land']);
  });

  test('is not left standing by two replicas behind one address, one of them behind', async () => {
    const { network, wallet, draft } = await walletBehind({ kind: 'evm' });
    for (let amount = 1n; amount <= 4n; amount++) {
      const [request, replica] = [await draft(amount), await network.snapshot()];
      const lag = network.lagAt(replica);
      // The worst order: the counter from the one that is ahead, and all else from the other.
      network.faults = [(asked) => asked.query !== 'ft4.get_auth_descriptor_counter' && lag(asked)];
      const txRid = await wallet.approve(request);
      expect(await wallet.reaches(txRid, 'expired')).toMatchObject({ provisional: true });
      network.faults = [];
      await wallet.reaches(txRid, 'confirmed');
      await replica.close();
    }
  });
});

describe('a confirmation', () => {
  test('does not follow from a block that the chain’s signers have not signed, even if the node names other signers', async () => {
    const { network, wallet, chainRid, send, receipt, draft, dangersOf, looks } = await walletBehind();
    network.faults = [all(network.forgeBlocks(), forgeSigners)];
    const txRid = await send(7n);
    await expect
      .poll(() => wallet.call('activity.unproven'))
      .toMatchObject([{ cause: { name: 'SignersChangedError' } }]);
    await looks(txRid, 3);
    expect((await receipt(txRid)).progress).toEqual({ state: 'checking' });
    expect(await dangersOf(await draft(7n))).toEqual(['both-may-land']);

    network.faults = [];
    const { progress } = await wallet.reaches(txRid, 'confirmed');
    const { blockHeight } = await network.truth(chainRid).transactionInfo(txRid);
    expect(progress).toMatchObject({ proven: true, height: blockHeight });
  });

  test('does not follow from one liar among four nodes', async () => {
    const { network, wallet, chainRid, send } = await walletBehind({ nodes: 4 });
    const forge = network.forgeBlocks();
    const isPost = ({ path, body }) => body && path.startsWith('/tx/');
    network.faults = [forge, ...Array(3).fill((asked) => isPost(asked) && forge(asked))];
    const txRid = await send(7n);
    await expect
      .poll(() => wallet.requests.filter(({ url, body }) => body && url.includes('/tx/')).length)
      .toBeGreaterThan(4);
    network.faults = [forge];
    expect((await wallet.reaches(txRid, 'confirmed')).progress.proven).toBe(true);
    expect(await network.truth(chainRid).transactionInfo(txRid)).not.toBeNull();
  });

  test('is the nodes’ word on a chain that has never given a proof, and a payout goes on', async () => {
    const { to, payouts } = await walletBehind({ faults: [giveNoProofs] });
    const id = await payouts.load(`${to},7`);
    await payouts.sign(id);
    await payouts.comesTo(id, { paid: 1 });
    expect(await payouts.rows(id)).toMatchObject([{ status: { proven: false } }]);
  });

  test.for([
    ['no longer gives proofs', giveNoProofs],
    ['gives proofs that cannot be read', garbleProofs],
  ])('waits for the user where a lone node %s, and is proven later', async ([, fault]) => {
    const { network, wallet, chainRid, send, receipt } = await walletBehind();
    network.faults = [fault];
    const txRid = await send(7n);
    await expect.poll(() => wallet.call('activity.unproven')).toHaveLength(1);
    expect((await receipt(txRid)).progress.state).toBe('checking');

    await wallet.call('activity.takeNodesWord', { chainRid });
    expect((await wallet.reaches(txRid, 'confirmed')).progress.proven).toBe(false);
    expect(await wallet.call('activity.unproven')).toEqual([]);
    await wallet.restart();
    await wallet.reaches(await send(8n), 'confirmed');

    network.faults = [];
    await expect.poll(() => receipt(txRid)).toMatchObject({ provisional: false, progress: { proven: true } });
    network.faults = [fault];
    await wallet.reaches(await send(9n), 'checking');
  });

  test('by a majority without proofs is labelled so, and is taken back if they were wrong', async () => {
    const { network, wallet, send, receipt, draft, dangersOf, notices } = await walletBehind({ nodes: 3 });
    network.faults = Array(3).fill(network.forgeBlocks());
    const txRid = await send(7n);
    expect((await wallet.reaches(txRid, 'confirmed')).progress.proven).toBe(false);
    network.faults = [];
    await expect
      .poll(() => receipt(txRid))
      .toMatchObject({ live: true, progress: { cause: { name: 'Undone' } } });
    await expect.poll(notices).toContainEqual(expect.stringContaining('the chain does not have it'));
    expect(await dangersOf(await draft(7n))).toEqual(['both-may-land']);
  });

  test('that was wrongly taken back is reported when it returns', async () => {
    const { network, wallet, send, notices } = await walletBehind({ faults: [giveNoProofs] });
    const txRid = await send(7n);
    await wallet.reaches(txRid, 'confirmed');
    network.faults = [all(giveNoProofs, hideAll)];
    await wallet.reaches(txRid, 'rejected');
    network.faults = [giveNoProofs];
    await wallet.reaches(txRid, 'confirmed');
    await expect.poll(notices).toContainEqual(expect.stringContaining('has gone through after all'));
  });

  test('does not wait for a node that hangs', async () => {
    const { network, wallet, send, receipt } = await walletBehind({ nodes: 4 });
    const { id, failover } = (await wallet.call('networks.list')).find(({ kind }) => kind === 'custom');
    // Longer than the test waits for anything.
    await wallet.call('networks.update', { id, failover: { ...failover, timeout: 120_000 } });
    network.faults = [hang];
    for (const amount of [1n, 2n, 3n]) await wallet.reaches(await send(amount), 'confirmed');
    network.faults = [hang, swallowPosts, swallowPosts, swallowPosts];
    const lost = await send(4n);
    network.passDeadline();
    await hasEnded(receipt, lost);
  });
});
