import { expect, test } from 'vitest';
import { ChainClient } from '../../main/postchain/client.ts';
import { ALL_TIME, saved } from '../support/books.ts';
import { CHR, economyAdminOf, openStaker } from '../support/staking.ts';
import { hurriedClock, startWallet } from '../support/wallet.ts';

const LONGEST_WAIT_MS = 5 * 60_000;
const POINT_MS = 5000;
const PATIENT = { timeout: 4 * LONGEST_WAIT_MS };

/**
 * What a staker does, on the recorded economy chain or the sandbox's. A node that gives its `clock` has its
 * waits skipped, and on any other they pass in real time.
 */
export function stakingScenarios(findNode) {
  async function setUp(kind = 'chromia') {
    const { url, chain, pause, clock } = findNode();
    const wallet = await startWallet({ remote: true, clock: clock ?? hurriedClock(pause) });
    await wallet.create();
    const chainRid = await wallet.call('networks.addChain', { url, chain, name: 'Live' });
    const client = new ChainClient({ nodeUrls: url, chainRid });
    const admin = await economyAdminOf(client);
    const [one, two] = [await admin.addProvider(), await admin.addProvider()];
    const staker = await openStaker(wallet, chainRid, admin, await wallet.newKey(kind));
    const { waits } = await staker.show();
    expect(waits.withdrawal, 'These scenarios need a chain with short waits').toBeLessThan(LONGEST_WAIT_MS);
    // A new account has one rate-limit point, and a scenario that waited for more would miss the chain's waits.
    const time = async () => (await client.lastBlock()).timestamp;
    const hasPointsAt = (await time()) + 4 * POINT_MS;
    clock?.skip(5 * POINT_MS);
    await expect.poll(time, { interval: pause }).toBeGreaterThan(hasPointsAt);
    const after = (wait, look) => {
      clock?.skip(waits[wait]);
      return expect.poll(look, { timeout: 2 * LONGEST_WAIT_MS, interval: pause });
    };
    const stake = () => expect.poll(async () => (await staker.show()).stake);
    return { wallet, admin, one, two, staker, after, stake };
  }

  test.for(['chromia', 'evm'])(
    'a %s key stakes, is paid a reward and withdraws, and the amounts add up',
    PATIENT,
    async (kind) => {
      const { wallet, one, staker, after } = await setUp(kind);
      await wallet.confirm(await staker.add(60_000n * CHR, one));
      await expect.poll(staker.home).toMatchObject({ staked: 60_000n * CHR });
      await after('reward', staker.titles).toContain('Staking reward');

      await wallet.confirm(await staker.withdraw());
      await after('withdrawal', staker.titles).toContain('Stake returned');
      await after('reward', async () => {
        const [{ rewards }, { free, staked }] = [await staker.show(), await staker.home()];
        return { principal: free - rewards.paid, staked, due: rewards.due };
      }).toEqual({ principal: 100_000n * CHR, staked: 0n, due: 0n });
      expect(await staker.titles()).toEqual(
        expect.arrayContaining(['Staked', 'Fee for opening the account']),
      );
      const { items } = await wallet.call('activity.list', {
        account: null,
        after: null,
        text: 'returned',
        direction: 'in',
      });
      expect(items).toMatchObject([
        { movement: { amount: 60_000n * CHR, counterparty: { name: 'Staking deposit' } } },
      ]);
      expect(wallet.notified.filter(({ body }) => body.includes('Reward pool'))).toEqual([]);

      const koinly = await saved(wallet, 'activity.export', {
        account: staker.account,
        period: ALL_TIME,
        format: 'koinly',
      });
      const rows = koinly.rows.map((row) => [row.Label, row['Sent Amount'], row['Received Amount']]);
      expect(rows.filter(([label]) => label !== 'Reward')).toEqual([
        ['', '', '100010'],
        ['Cost', '10', ''],
      ]);
      expect(rows).toContainEqual(['Reward', '', expect.stringMatching(/^[\d.]+$/)]);
      expect(koinly.caveats).toContainEqual(expect.stringContaining('Stakes and their return are left out'));
    },
  );

  test.for(['chromia', 'evm'])(
    'with a %s key, adding during a withdrawal keeps the provider',
    PATIENT,
    async (kind) => {
      const { wallet, one, staker, stake } = await setUp(kind);
      await wallet.confirm(await staker.add(100n * CHR, one));
      await wallet.confirm(await staker.withdraw());
      await stake().toMatchObject({
        parts: [{ withdrawalAt: expect.any(Number) }],
        change: { provider: null },
      });

      await wallet.confirm(await staker.add(5n * CHR, one));
      await stake().toMatchObject({
        parts: [{ amount: 105n * CHR, provider: one, withdrawalAt: null }],
        change: null,
      });
    },
  );

  test(
    'a change of provider waits, and a provider that is removed is told of and refused',
    PATIENT,
    async () => {
      const { wallet, admin, one, two, staker, after, stake } = await setUp();
      await wallet.confirm(await staker.add(100n * CHR, one));
      await wallet.confirm(await staker.delegate(two));
      await stake().toMatchObject({ parts: [{ provider: one }], change: { provider: two } });
      await after('change', staker.show).toMatchObject({
        stake: { parts: [{ provider: two }], change: null },
      });

      await admin.removeProvider(two);
      await expect
        .poll(staker.show)
        .toMatchObject({ stake: { parts: [{ provider: null }] }, lostProvider: two });
      await expect(staker.delegate(two)).rejects.toThrow('no longer does');
      await wallet.confirm(await staker.delegate(one));
      await stake().toMatchObject({ parts: [{ provider: one }], change: null });
    },
  );
}
