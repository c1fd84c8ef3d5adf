import { expect, test, vi } from 'vitest';
import { decodeTransaction } from '../../../main/postchain/transaction.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { census, HARBOUR, PLAY, PRACTICE, TRIP, WORKSHOP } from '../../support/cross-chain.ts';
import { ft4, officialSession } from '../../support/official-ft4.ts';
import { clientOf } from '../../support/sandbox.ts';
import { asFt4Before11, DAY, OWN_KEY, TOKEN, walletOn } from '../../support/travelling-wallet.ts';

vi.setConfig({ testTimeout: 180_000 });

const STRANGER = 'AB'.repeat(32);

async function balanceOn({ sandbox, accountId }, iid, asset = TRIP) {
  const args = { account_id: fromHex(accountId), asset_id: fromHex(asset) };
  return (await clientOf(sandbox, iid).query('ft4.get_asset_balance', args))?.amount ?? 0n;
}

/** The cross-chain operation that a request posts, without its prefix. */
function stepIn(url, { body }) {
  if (!/\/tx\/\w+$/.test(url)) return undefined;
  const step = decodeTransaction(body).operations.find(({ name }) => name.startsWith('ft4.crosschain.'));
  return step?.name.slice('ft4.crosschain.'.length);
}

/**
 * Stops the wallet at each of these steps: once when it is stored but no node has it, and once when it is in a
 * block but the wallet has not heard so. Each time, the total over all chains is counted.
 */
async function stopAtEach(wallet, steps, begin) {
  let stop = Promise.withResolvers();
  const arm = (lands) => {
    stop = Promise.withResolvers();
    let isCut = false;
    wallet.intercept = async (url, init, pass) => {
      const step = !isCut && stepIn(url, init);
      if (!isCut && !step) return pass();
      if (step) {
        isCut = true;
        if (lands) await pass();
        stop.resolve(step);
      }
      throw new TypeError('fetch failed');
    };
  };
  arm(false);
  await begin();
  const travelling = [];
  for (const [i, step] of steps.entries()) {
    for (const lands of [false, true]) {
      expect(await stop.promise).toBe(step);
      await wallet.restart(async () => {
        const counted = await census(wallet.sandbox, TRIP);
        expect(counted.held + counted.travelling).toBe(1000n * TOKEN);
        if (lands) travelling.push(counted.travelling / TOKEN);
        if (lands && i === steps.length - 1) wallet.intercept = undefined;
        else arm(!lands);
      });
    }
  }
  return travelling;
}

async function withTripOnPractice() {
  const wallet = await walletOn([HARBOUR, PRACTICE, WORKSHOP]);
  await wallet.fund(HARBOUR);
  await wallet.confirm(await wallet.send(HARBOUR, PRACTICE, 100n * TOKEN));
  await wallet.transferIs('arrived');
  return wallet;
}

test('stopped before and after each step of a two-hop transfer, the wallet finishes it, and no token is lost', async () => {
  const wallet = await withTripOnPractice();
  const request = await wallet.send(PRACTICE, WORKSHOP, 30n * TOKEN);
  const { effects, warnings } = await wallet.reviewOf(request);
  expect(effects).toMatchObject([{ sentence: 'Send 30 TRIP to Account 1 on Workshop' }]);
  expect(effects[0].details).toContainEqual({
    label: 'Route',
    kind: 'text',
    value: 'Practice → Harbour → Workshop',
  });
  expect(warnings).toEqual([]);

  const steps = ['init_transfer', 'apply_transfer', 'apply_transfer', 'complete_transfer'];
  expect(await stopAtEach(wallet, steps, () => wallet.approve(request))).toEqual([30n, 30n, 0n, 0n]);

  expect(await wallet.transferIs('arrived')).toMatchObject({
    route: ['Practice', 'Harbour', 'Workshop'],
    progress: { reached: 2 },
  });
  expect([await balanceOn(wallet, PRACTICE), await balanceOn(wallet, WORKSHOP)]).toEqual([
    70n * TOKEN,
    30n * TOKEN,
  ]);
});

test('stopped before and after each step of a refund, the wallet brings the tokens back', async () => {
  const wallet = await withTripOnPractice();
  wallet.intercept = (url, init, pass) =>
    stepIn(url, init) && url.endsWith(wallet.rid(WORKSHOP))
      ? Promise.reject(new TypeError('fetch failed'))
      : pass();
  await wallet.confirm(await wallet.send(PRACTICE, WORKSHOP, 30n * TOKEN));
  const { txRid, opIndex } = await wallet.transferIs('held up');
  await expect(wallet.call('crossChain.refund', { txRid, opIndex })).rejects.toThrow();

  await wallet.restart(() => wallet.clock.skip(2 * DAY));
  expect((await wallet.transferIs('overdue')).progress.reached).toBe(1);
  const steps = ['cancel_transfer', 'unapply_transfer', 'revert_transfer'];
  const refund = () => wallet.call('crossChain.refund', { txRid, opIndex });
  expect(await stopAtEach(wallet, steps, refund)).toEqual([30n, 30n, 0n]);

  await wallet.transferIs('refunded');
  expect([await balanceOn(wallet, PRACTICE), await balanceOn(wallet, WORKSHOP)]).toEqual([100n * TOKEN, 0n]);
});

/** @chromia/ft4 takes the first step, and is not asked for another. */
async function begunElsewhere(wallet, hops, lifetime = DAY) {
  const session = await officialSession(wallet.sandbox, PRACTICE, OWN_KEY);
  const [id, asset, ...route] = [wallet.accountId, PLAY, ...hops.map(wallet.rid)].map((hex) =>
    Buffer.from(hex, 'hex'),
  );
  await session.call(
    ft4.initTransfer(id, asset, ft4.createAmount(5, 6), route, wallet.clock.now() + lifetime),
  );
  await wallet.call('accounts.refresh');
  return session;
}

test('a transfer that @chromia/ft4 left half done is found and finished, through a chain that the wallet lacks', async () => {
  const wallet = await walletOn([PRACTICE]);
  await wallet.fund(PRACTICE);
  await officialSession(wallet.sandbox, HARBOUR, OWN_KEY);
  const { account } = await begunElsewhere(wallet, [HARBOUR]);
  await wallet.transferIs('left to another');

  wallet.clock.skip(3 * 60_000);

  expect(await wallet.transferIs('arrived')).toMatchObject({
    amount: 5n * TOKEN,
    route: ['Practice', 'Harbour'],
  });
  expect(await balanceOn(wallet, HARBOUR, PLAY)).toBe(5n * TOKEN);
  expect((await account.getPendingCrosschainTransfers()).data).toEqual([]);
});

test('a refund that @chromia/ft4 broke off is finished, though no query returns its cancellation', async () => {
  const wallet = await walletOn([PRACTICE], { chains: [PRACTICE, HARBOUR] });
  await wallet.fund(PRACTICE);
  const { account } = await begunElsewhere(wallet, [HARBOUR], 30_000);
  await wallet.transferIs('left to another');
  let hold = null;
  await wallet.restart(async () => {
    // The source has no block past the deadline, so it refuses the last step.
    wallet.skip(DAY, [HARBOUR]);
    const [pending] = (await account.getPendingCrosschainTransfers()).data;
    await expect(account.revertCrosschainTransfer(pending)).rejects.toThrow('not yet expired');
    hold = wallet.sandbox.holdBlocks(PRACTICE);
  });
  const { txRid, opIndex } = await wallet.transferIs('overdue');

  await wallet.call('crossChain.refund', { txRid, opIndex });
  expect((await wallet.transferIs('held up')).progress.cause.message).toContain(
    'Practice has made none since',
  );
  hold.release();

  await wallet.transferIs('refunded');
  expect(await balanceOn(wallet, PRACTICE, PLAY)).toBe(1000n * TOKEN);
});

test.each([
  ['1.1', undefined],
  ['1.0', asFt4Before11],
])(
  'on FT4 %s, sending to oneself opens an account, and what a stranger leaves unclaimed comes back',
  async (_, intercept) => {
    const wallet = await walletOn([PRACTICE], { chains: [PRACTICE, HARBOUR] });
    wallet.intercept = intercept;
    const { call, key } = wallet;
    await wallet.fund(PRACTICE);

    const opening = await wallet.send(PRACTICE, HARBOUR, 20n * TOKEN, { assetId: PLAY });
    expect(await wallet.reviewOf(opening)).toMatchObject({
      effects: [{ sentence: 'Send 20 PLAY to yourself on Harbour' }],
      warnings: [{ code: 'opens-own-account' }],
    });
    await wallet.confirm(opening);
    await wallet.transferIs('unclaimed');
    await expect
      .poll(() => call('attention.list'))
      .toMatchObject([{ kind: 'deposit', key, amounts: intercept ? null : [{ amount: 20n * TOKEN }] }]);
    const application = { signers: [key], required: 1, way: { kind: 'deposit', assetId: null }, login: null };
    const { account } = await call('registration.start', { chainRid: wallet.rid(HARBOUR), application });
    await wallet.confirm(await call('registration.finish', { account }));
    await wallet.transferIs('arrived');
    await expect.poll(() => call('attention.list')).toEqual([]);
    expect(await balanceOn(wallet, HARBOUR, PLAY)).toBe(20n * TOKEN);

    const gift = await wallet.send(PRACTICE, HARBOUR, 7n * TOKEN, { assetId: PLAY, to: STRANGER });
    expect((await wallet.reviewOf(gift)).warnings.at(-1).message).toContain(
      'take them back from Home after 1 day',
    );
    await wallet.confirm(gift);
    const { txRid, opIndex } = await wallet.transferIs('unclaimed');
    await expect(call('crossChain.refund', { txRid, opIndex })).rejects.toThrow('only once it is overdue');
    wallet.clock.skip(2 * DAY);
    await call('crossChain.refund', { txRid, opIndex });
    await wallet.transferIs('refunded');
    expect(await balanceOn(wallet, PRACTICE, PLAY)).toBe(980n * TOKEN);
    expect(await census(wallet.sandbox, PLAY)).toEqual({ held: 1000n * TOKEN, travelling: 0n });
  },
);

test('a transfer that could not arrive is refused, and one drafted by hand on a wrong route is a danger', async () => {
  const wallet = await walletOn([HARBOUR, WORKSHOP], { chains: [PRACTICE, WORKSHOP, HARBOUR] });
  const { call, accounts, accountId } = wallet;
  await Promise.all([wallet.fund(HARBOUR), wallet.fund(WORKSHOP)]);
  const [local] = (await call('assets.list', { chainRid: wallet.rid(WORKSHOP) })).assets;

  await expect(wallet.send(WORKSHOP, HARBOUR, TOKEN, { assetId: local.id })).rejects.toThrow(
    'Harbour does not take this PLAY',
  );
  await expect(wallet.send(HARBOUR, PRACTICE, TOKEN)).rejects.toThrow('No account on that chain has that id');
  await expect(wallet.send(HARBOUR, WORKSHOP, 1001n * TOKEN)).rejects.toThrow('The account holds');
  await wallet.confirm(await call('payments.setMemoDemand', { account: accounts[WORKSHOP], demands: true }));
  await expect(wallet.send(HARBOUR, WORKSHOP, TOKEN)).rejects.toThrow('cannot carry one');

  const detour = [PRACTICE, WORKSHOP].map((iid) => `x"${wallet.rid(iid)}"`);
  const chainRid = wallet.rid(HARBOUR);
  const line = `chr tx ft4.crosschain.init_transfer 'x"${accountId}"' 'x"${TRIP}"' 5L '[${detour}]' 4000000000000`;
  const { calls: operations } = await call('console.paste', { chainRid, line, from: '' });
  const request = await call('console.draft', {
    chainRid,
    operations,
    account: accountId,
    signers: [],
    keepFor: null,
  });
  expect((await wallet.reviewOf(request)).warnings).toMatchObject([
    {
      code: 'will-not-arrive',
      severity: 'danger',
      message: expect.stringContaining('route, which is Workshop'),
    },
  ]);
});
