import { describe, expect, test, vi } from 'vitest';
import { fromHex } from '../../shared/bytes.ts';
import { DEFAULT_FAILOVER } from '../../shared/contract/network-settings.ts';
import { adminOf, ft3AdminOf } from '../support/admin.ts';
import { clientOf, recordedDapp, testSandbox } from '../support/sandbox.ts';
import { hurriedClock, startWallet } from '../support/wallet.ts';
import { dice } from './dice.ts';
import { rounds, seed } from './form.ts';
import { FAULT_NAMES, faultyProxy, TIMEOUT_MS } from './proxy.ts';

const ROUNDS = rounds(4, 100);
const FUNDS = 10n ** 15n;
const PAST_A_DEADLINE_MS = 11 * 60_000;
const FAULT_RATE = { post: 0.6, other: 0.2 };
const ENDS = ['confirmed', 'rejected', 'expired'];

/** A funded wallet that reaches its chain only through the proxy. The test asks the node itself. */
async function behindProxy(dapp, kind) {
  const random = dice(`network ${dapp} ${kind}`);
  const chain = recordedDapp(dapp);
  const sandbox = await testSandbox({ chains: [chain] });
  const node = clientOf(sandbox, chain.iid);
  const proxy = await faultyProxy(sandbox.url, random);
  const wallet = await startWallet({ clock: hurriedClock() });
  await wallet.create();
  await wallet.call('networks.addChain', { url: proxy.url, chain: chain.rid, name: 'Far' });
  const from = await wallet.register(chain.rid, await wallet.newKey(kind));
  const { accountId: to } = await wallet.register(chain.rid, await wallet.newKey());
  const admin = dapp === 'ft3' ? ft3AdminOf(node) : adminOf(node);
  const assetId = await admin.asset('GOLD');
  await admin.mint(from, assetId, FUNDS);
  const { id } = (await wallet.call('networks.list')).find(({ kind }) => kind === 'custom');
  await wallet.call('networks.update', { id, failover: { ...DEFAULT_FAILOVER, timeout: TIMEOUT_MS } });

  // A failure on the way to a signature signs nothing, and the user tries again.
  const insisting = (act) => vi.waitFor(act, { timeout: 60_000, interval: 20 });
  // The wallet's clock follows the chain's only once it has signed, or the review would lapse.
  let lag = 0;
  function receipt(txRid) {
    wallet.clock.skip(lag);
    lag = 0;
    return wallet.call('activity.receipt', { txRid });
  }
  return {
    ...{ random, node, proxy, receipt },
    draft: (amount) => insisting(() => wallet.call('payments.draft', { from, to, assetId, amount })),
    approve: (request) => insisting(() => wallet.approve(request)),
    ends: (txRid) => expect.poll(async () => (await receipt(txRid)).progress.state).toBeOneOf(ENDS),
    /** An EVM signature outlasts its deadline. */
    restsForGood: (txRid) =>
      kind === 'evm' || expect.poll(() => receipt(txRid)).toMatchObject({ live: false }),
    passDeadline() {
      sandbox.advanceClock(PAST_A_DEADLINE_MS);
      sandbox.buildBlocks(chain.iid);
      lag += PAST_A_DEADLINE_MS;
    },
    async payeeHas() {
      const asked = { account_id: fromHex(to), asset_id: fromHex(assetId) };
      return BigInt((await node.query(`${dapp}.get_asset_balance`, asked))?.amount ?? 0);
    },
  };
}

describe.for([
  ['ft4', 'chromia'],
  ['ft4', 'evm'],
  ['ft3', 'chromia'],
])('on %s with a signer of kind %s', ([dapp, kind]) => {
  test('every payment ends as the chain has it, whatever befalls the replies', {
    timeout: 180_000 + ROUNDS * 30_000,
  }, async () => {
    const world = await behindProxy(dapp, kind);
    const { random, proxy, node } = world;
    const storm = (isPost) =>
      random.fraction() < FAULT_RATE[isPost ? 'post' : 'other'] ? random.pick(FAULT_NAMES) : undefined;
    // Two drafts of an EVM key have one counter, so there the second is not even signed.
    const plots = ['plain', 'too late', 'a race with the deadline', kind === 'evm' ? 'plain' : 'overdrawn'];
    const amounts = new Map();

    for (let round = 0; round < ROUNDS; round++) {
      const plot = plots[round % plots.length];
      const small = BigInt(1 + round);
      const most = (FUNDS - (await world.payeeHas())) / 2n + 1n;
      const paid = plot === 'overdrawn' ? [most, most + 1n] : [small];
      const requests = await Promise.all(paid.map(world.draft));
      if (plot === 'too late') world.passDeadline();

      proxy.choose = storm;
      const sent = [];
      for (const request of requests) sent.push(await world.approve(request));
      if (plot === 'a race with the deadline') {
        let exchangesLeft = random.below(4);
        proxy.choose = (isPost, url) => {
          if ((isPost || url.includes(sent[0])) && exchangesLeft-- === 0) world.passDeadline();
          return storm(isPost);
        };
      }
      for (const txRid of sent) await world.ends(txRid);
      world.passDeadline();
      for (const txRid of sent) await world.restsForGood(txRid);
      proxy.choose = () => undefined;
      for (const [i, txRid] of sent.entries()) amounts.set(txRid, paid[i]);
    }

    await proxy.drained();
    const ends = { confirmed: 0, rejected: 0, expired: 0 };
    let total = 0n;
    for (const [txRid, amount] of amounts) {
      const [{ progress }, inBlock] = [await world.receipt(txRid), await node.transactionInfo(txRid)];
      if (inBlock) expect(progress).toMatchObject({ state: 'confirmed', height: inBlock.blockHeight });
      else expect(progress.state).toBeOneOf(['rejected', 'expired']);
      ends[progress.state]++;
      if (inBlock) total += amount;
    }
    expect(await world.payeeHas()).toBe(total);
    expect(Math.min(ends.confirmed, ends.rejected + ends.expired)).toBeGreaterThan(0);
    expect(proxy.done.size).toBeGreaterThanOrEqual(rounds(1, FAULT_NAMES.length));
    const faults = [...proxy.done.values()].reduce((sum, count) => sum + count);
    if (rounds(false, true)) console.log(`Seed ${seed}, ${dapp}, ${kind}: ${faults} faults`, ends);
  });
});

test('a payment is found when the reply to its post is lost, and a cache repeats that it is in no block', async () => {
  const world = await behindProxy('ft4', 'chromia');
  const { proxy, node } = world;
  const request = await world.draft(7n);
  proxy.choose = (isPost) => (isPost ? 'drop the request' : undefined);
  const txRid = await world.approve(request);
  const isAbout = (url) => url.includes(txRid);
  await expect
    .poll(() => proxy.answered().some((url) => url.includes(`/transactions/`) && isAbout(url)))
    .toBe(true);

  proxy.choose = (isPost, url) =>
    isPost ? 'drop the reply' : isAbout(url) ? 'repeat an old reply' : undefined;
  await expect.poll(() => node.transactionInfo(txRid)).not.toBeNull();
  world.passDeadline();
  await world.ends(txRid);
  expect((await world.receipt(txRid)).progress.state).toBe('confirmed');
  expect(await world.payeeHas()).toBe(7n);
});
