import { describe, expect, test } from 'vitest';
import { badNodes, trueHistory } from '../../support/bad-nodes.ts';
import { cosigning, DAY } from '../../support/cosigners.ts';
import { HARBOUR, PLAY, PRACTICE } from '../../support/cross-chain.ts';
import {
  all,
  changing,
  denyTransactions,
  hidePayments,
  swallowPosts,
  withholdBlockData,
} from '../../support/lies.ts';
import { clientOf, faucet } from '../../support/sandbox.ts';

const noticesOf = async (wallet) =>
  (await wallet.call('networks.notices')).flatMap(({ kind, details }) => [kind, ...details]);

async function walletOn(network, iids, { kind = 'chromia', ...options } = {}) {
  const wallet = await network.newWallet(options);
  const id = await wallet.call('networks.addDirectory', { name: 'Far', nodes: network.urls.join() });
  for (const iid of iids) await wallet.call('catalogue.add', { id, chainRid: network.ridOf(iid) });
  return Object.assign(wallet, { key: await wallet.newKey(kind) }, cosigning(wallet));
}

describe.for(['chromia', 'evm'])('a proposal of %s keys', (kind) => {
  /** Ann, who is behind the faults, has proposed a payment. Bob has signed it too, and can send it. */
  async function proposed() {
    const network = await badNodes();
    const chainRid = network.ridOf(PRACTICE);
    const ann = await walletOn(network, [PRACTICE], { kind });
    const bob = await walletOn(network, [PRACTICE], { kind, hasFaults: false, tasks: ['transactions'] });
    const application = { signers: [ann.key, bob.key], required: 2, way: { kind: 'open' }, login: null };
    const opening = await ann.propose(await ann.call('registration.start', { chainRid, application }));
    await ann.open(await bob.cosign(await ann.save(opening)));
    await ann.send(opening);
    await ann.call('accounts.refresh');
    const from = { chainRid, accountId: (await ann.call('accounts.list'))[0].id };
    await faucet(network.sandbox, from.accountId);
    const { accountId: to } = await ann.register(chainRid, await ann.newKey());
    const id = await ann.propose(await ann.call('payments.draft', { from, to, assetId: PLAY, amount: 7n }), [
      ann,
      bob,
    ]);
    const complete = await bob.cosign(await ann.save(id));
    return { network, ann, bob, id, from, complete, paid: () => trueHistory(network.truth(chainRid), to) };
  }

  test('that ended on the nodes’ word is confirmed once they show it', async () => {
    const { network, ann, bob, id, paid } = await proposed();
    network.faults = [all(denyTransactions, hidePayments, withholdBlockData)];
    await bob.send(id);
    network.clock.skip(8 * DAY);
    network.passDeadline();
    await ann.sees(id, { state: kind === 'evm' ? 'stale' : 'expired' });
    network.faults = [];
    await ann.sees(id, { state: 'confirmed' });
    await expect
      .poll(() => noticesOf(ann))
      .toContainEqual(expect.stringMatching(/has gone through after all\.$/));
    expect(await paid()).toHaveLength(1);
  });

  test('that a restore has undone is open again, and pays once when it is sent', async () => {
    const { network, ann, bob, id, from, complete, paid } = await proposed();
    const snapshot = await network.snapshot();
    await bob.send(id);
    await ann.sees(id, { state: 'confirmed' });
    await bob.close();
    await network.restore(snapshot);
    await faucet(network.sandbox, from.accountId);
    // The chain is as high as before, so only the next thorough reading shows its other blocks.
    network.clock.skip(60_000);
    await ann.sees(id, { state: 'collecting' });
    await expect.poll(() => noticesOf(ann)).toContainEqual(expect.stringContaining('was shown as confirmed'));
    expect(await paid()).toEqual([]);

    await ann.open(complete);
    await ann.send(id);
    expect(await paid()).toHaveLength(1);
  });
});

describe('a transfer between chains', () => {
  /** It has left Practice, and is anchored. Harbour has not heard of it. */
  async function underWay() {
    const network = await badNodes();
    const wallet = await walletOn(network, [PRACTICE, HARBOUR]);
    const [home, abroad] = [network.ridOf(PRACTICE), network.ridOf(HARBOUR)];
    const from = await wallet.register(home, wallet.key);
    const { accountId: to } = await wallet.register(abroad, wallet.key);
    await faucet(network.sandbox, to);
    const on = (rid, fault) => (request) => request.path.includes(rid) && fault(request);
    const request = await wallet.call('payments.draft', {
      from,
      to,
      toChain: abroad,
      assetId: PLAY,
      amount: 7n,
    });
    network.faults = [on(abroad, swallowPosts)];
    await wallet.confirm(request);
    await expect.poll(() => network.spoiled).toBeGreaterThan(0);
    const state = async () => (await wallet.call('crossChain.list'))[0].progress.state;
    return { network, wallet, home, abroad, to, on, state };
  }

  test('is delivered again where its target was set back and its source was not', async () => {
    const { network, wallet, abroad, to, on, state } = await underWay();
    const snapshot = await network.snapshot();
    network.faults = [];
    await expect.poll(state).toBe('arrived');

    // The step's verdict is corrected only after the transfer has been looked at.
    const restored = on(abroad, ({ pass }) => pass(snapshot));
    const hold = ({ path }) => path.endsWith('/status') && new Response(null, { status: 500 });
    network.faults = [all(hold, restored)];
    snapshot.buildBlocks(HARBOUR);
    await expect.poll(() => noticesOf(wallet)).toContain('set back');
    await expect.poll(state).toBe('arrived');
    network.faults = [restored];
    network.clock.skip(60_000);
    await expect.poll(() => trueHistory(clientOf(snapshot, HARBOUR), to)).toHaveLength(1);
    await expect.poll(state).toBe('arrived');
  });

  test('is not called overdue by a node that denies an arrival which is proven', async () => {
    const { network, home, on, state } = await underWay();
    network.faults = [on(home, swallowPosts)];
    await expect.poll(state).toBe('closing');
    const denyArrival = changing('ft4.crosschain.is_transfer_applied', () => 0);
    network.faults = [all(denyArrival, on(home, swallowPosts))];
    network.clock.skip(30 * DAY);
    for (const iid of [PRACTICE, HARBOUR]) network.sandbox.buildBlocks(iid);
    network.faults = [denyArrival];
    await expect.poll(state).toBe('arrived');
  });
});
