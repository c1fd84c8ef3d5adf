import { expect, test } from 'vitest';
import { hang, storedHistory, trueHistory, walletBehind } from '../../support/bad-nodes.ts';
import {
  all,
  changing,
  FALSE_AMOUNT,
  forgeBalances,
  forgeRow,
  giveNoProofs,
  hidePayments,
} from '../../support/lies.ts';
import { faucet } from '../../support/sandbox.ts';

async function matchesChain({ network, wallet }, account) {
  const truth = await trueHistory(network.truth(account.chainRid), account.accountId);
  await expect.poll(() => storedHistory(wallet, account)).toEqual(truth);
  const total = truth.reduce((sum, row) => sum + BigInt(row.split(':')[1]), 0n);
  await expect.poll(async () => (await wallet.movements(account))[0].balance).toBe(total);
  await expect.poll(() => wallet.holdings(account)).toEqual([total]);
}

const received = ({ notified }) =>
  notified.flatMap(({ title }) => (title.startsWith('Received') ? title : []));

async function readings(wallet, times) {
  const made = () =>
    wallet.requests.filter(({ body }) => body && Buffer.from(body).includes('get_transfer_history')).length;
  const wanted = made() + times;
  await expect.poll(async () => wallet.call('accounts.refresh').then(made)).toBeGreaterThanOrEqual(wanted);
}

test('after a restore from a snapshot, what was undone is no longer paid, later payments appear, and the user is told', async () => {
  const world = await walletBehind();
  const { network, wallet, from, to, send, receipt, payouts, notices } = world;
  const kept = await send(1n);
  await wallet.reaches(kept, 'confirmed');
  const snapshot = await network.snapshot();
  const undone = await send(2n);
  await wallet.reaches(undone, 'confirmed');
  const id = await payouts.load(`${to},3`);
  await payouts.sign(id);
  await payouts.comesTo(id, { paid: 1 });
  await matchesChain(world, from);

  await network.restore(snapshot);
  await expect.poll(async () => (await wallet.account(from)).chain.trouble?.name).toBe('NodeBehindError');
  expect((await receipt(undone)).progress.state).toBe('confirmed');

  await faucet(network.sandbox, from.accountId);
  await matchesChain(world, from);
  await expect
    .poll(() => receipt(undone))
    .toMatchObject({ canRetry: true, progress: { cause: { name: 'Undone' } } });
  await payouts.comesTo(id, { paid: 0, stalled: 1 });
  expect((await receipt(kept)).progress).toMatchObject({ state: 'confirmed', proven: true });
  await expect
    .poll(notices)
    .toEqual(
      expect.arrayContaining([
        'set back',
        expect.stringMatching(/^“Send 0.000002 PLAY .* the chain does not have it/),
        expect.stringMatching(
          /^Removed from the history of Account 1, .*: 0.000002 PLAY sent on .* and 3 PLAY sent on/,
        ),
      ]),
    );

  await wallet.call('activity.retry', { txRid: undone });
  await wallet.reaches(undone, 'confirmed');
  await matchesChain(world, from);
});

test('a restore is noticed at the next start, though the chain has grown past the blocks that it lost', async () => {
  const world = await walletBehind({ kind: 'evm' });
  const { network, wallet, from, send, receipt } = world;
  const snapshot = await network.snapshot();
  const undone = await send(2n);
  await wallet.reaches(undone, 'confirmed');
  await matchesChain(world, from);
  await wallet.restart(async () => {
    await network.restore(snapshot);
    for (let i = 0; i < 3; i++) await faucet(network.sandbox, from.accountId);
  });
  await matchesChain(world, from);
  await expect
    .poll(() => receipt(undone))
    .toMatchObject({ live: true, progress: { cause: { name: 'Undone' } } });
});

test('a node that is only behind undoes nothing', async () => {
  const world = await walletBehind();
  const { network, wallet, from, send, receipt, notices } = world;
  const replica = await network.snapshot();
  const txRid = await send(2n);
  await wallet.reaches(txRid, 'confirmed');
  await matchesChain(world, from);
  network.faults = [network.lagAt(replica)];
  await expect.poll(async () => (await wallet.account(from)).chain.trouble?.name).toBe('NodeBehindError');
  await matchesChain(world, from);
  expect([(await receipt(txRid)).progress.state, await notices()]).toEqual(['confirmed', []]);
});

test('a history that shows a payment before its proof has come does not take that proof away', async () => {
  const { network, wallet, from, send, receipt } = await walletBehind();
  const held = Promise.withResolvers();
  let isReleased = false;
  // A second look would stay open, and so would leave the receipt without its proof.
  network.faults = [
    (asked) => asked.path.endsWith('/status') && (isReleased ? hang(asked) : held.promise.then(asked.pass)),
  ];
  const txRid = await send(2n);
  await expect.poll(async () => (await wallet.movements(from))[0].balance).toBe(999_999_998n);
  await expect.poll(() => wallet.requests.some(({ url }) => url.endsWith(`${txRid}/status`))).toBe(true);
  isReleased = true;
  held.resolve();
  await wallet.reaches(txRid, 'confirmed');
  await readings(wallet, 2);
  expect((await receipt(txRid)).progress.proven).toBe(true);
});

test('a false row with a huge id is not shown, notifies nobody, and holds up no later row', async () => {
  const world = await walletBehind();
  const { network, wallet, from } = world;
  await expect.poll(() => received(wallet)).toHaveLength(1);
  network.faults = [forgeRow];
  await faucet(network.sandbox, from.accountId);
  await matchesChain(world, from);
  await expect.poll(() => received(wallet)).toEqual(['Received 1\u202f000 PLAY', 'Received 1\u202f000 PLAY']);
});

test('a false row that cannot be checked notifies nobody, and goes when the node is honest again', async () => {
  const world = await walletBehind();
  const { network, wallet, from, notices } = world;
  await expect.poll(() => received(wallet)).toHaveLength(1);
  network.faults = [all(forgeRow, forgeBalances, giveNoProofs)];
  await wallet.call('accounts.refresh');
  await expect.poll(async () => (await wallet.movements(from))[0].amount).toBe(FALSE_AMOUNT);
  await readings(wallet, 6);
  network.faults = [];
  await faucet(network.sandbox, from.accountId);
  await matchesChain(world, from);
  await expect.poll(() => received(wallet)).toEqual(['Received 1\u202f000 PLAY', 'Received 1\u202f000 PLAY']);
  expect(await notices()).toContainEqual(expect.stringMatching(/^Removed .*: 5\s000 PLAY received on/));
});

test('a real payment that a node shows larger than it was notifies nobody', async () => {
  const { network, wallet, from } = await walletBehind();
  await expect.poll(() => received(wallet)).toHaveLength(1);
  network.faults = [
    changing('ft4.get_transfer_history', ({ data, ...page }) => ({
      ...page,
      data: data.map((row, i) => (i === 0 && data.length > 1 ? { ...row, delta: FALSE_AMOUNT } : row)),
    })),
  ];
  await faucet(network.sandbox, from.accountId);
  await readings(wallet, 12);
  expect(received(wallet)).toHaveLength(1);
});

test('a row that a node has left out is added later, and a proven one that it hides is kept', async () => {
  const world = await walletBehind();
  const { network, wallet, from, send, notices } = world;
  network.faults = [hidePayments];
  await wallet.reaches(await send(2n), 'confirmed');
  await faucet(network.sandbox, from.accountId);
  await expect.poll(() => wallet.movements(from)).toHaveLength(2);
  await readings(wallet, 6);
  network.faults = [];
  network.clock.skip(3_600_000);
  await matchesChain(world, from);
  await expect.poll(notices).toContainEqual(expect.stringMatching(/^Added .*: 0.000002 PLAY sent on/));

  await wallet.reaches(await send(3n), 'confirmed');
  await matchesChain(world, from);
  network.faults = [hidePayments];
  await readings(wallet, 12);
  await matchesChain(world, from);
});
