import { expect, test } from 'vitest';
import { toHex } from '../../../shared/bytes.ts';
import { ALL_TIME, saved } from '../../support/books.ts';
import { HARBOUR, TRIP, WORKSHOP } from '../../support/cross-chain.ts';
import { asFt4Before11, DAY, TOKEN, walletOn } from '../../support/travelling-wallet.ts';
import { driver, person } from '../sandbox/actors.ts';

const listed = (wallet) => expect.poll(() => wallet.call('attention.list'), { timeout: 30_000 });

test.each([
  ['1.1', undefined],
  ['1.0', asFt4Before11],
])('on FT4 %s, an unclaimed transfer is listed until it is claimed or taken back', async (_, intercept) => {
  const wallet = Object.assign(await walletOn([HARBOUR]), { intercept });
  const account = wallet.accounts[HARBOUR];
  const [late, absent] = [person(4), person(5)];
  await wallet.fund(HARBOUR);
  for (const [{ id }, amount] of [
    [late, 3n],
    [absent, 7n],
  ]) {
    const request = await wallet.send(HARBOUR, HARBOUR, amount * TOKEN, { to: toHex(id), assetId: TRIP });
    expect((await wallet.reviewOf(request)).warnings.at(-1).message).toContain(
      'take them back from Home after 1 day',
    );
    await wallet.confirm(request);
  }
  await listed(wallet).toMatchObject([{ amount: 3n * TOKEN }, { amount: 7n * TOKEN, isDue: false }]);
  const [claimed, left] = await wallet.call('attention.list');
  const recall = ({ txRid, opIndex }) => wallet.call('attention.recall', { account, txRid, opIndex });
  await expect(recall(left)).rejects.toThrow('once the chain has made a block later than');

  await (await driver(wallet.sandbox, HARBOUR)).register(late, 'ft4.ras_transfer_open');
  await expect(recall(claimed)).rejects.toThrow('no longer waits');
  await wallet.restart(() => wallet.clock.skip(DAY + 60_000));
  await listed(wallet).toMatchObject([{ kind: 'unclaimed', to: toHex(absent.id), isDue: true }]);
  const request = await recall(left);
  const [effect] = (await wallet.reviewOf(request)).effects;
  expect(effect.sentence).toMatch(/^Take back 7 TRIP that .* has not claimed$/);
  expect(effect.details[0]).toMatchObject({ label: 'Was for', party: { id: toHex(absent.id) } });
  await wallet.confirm(request);

  await listed(wallet).toEqual([]);
  expect(await wallet.holdings(account)).toEqual([997n * TOKEN]);

  // Both sides' books name each other, and a later reading takes that for no correction.
  const claimer = { ...account, accountId: toHex(late.id) };
  await wallet.call('accounts.watch', { chainRid: account.chainRid, who: claimer.accountId, name: 'Late' });
  await expect
    .poll(() => wallet.movements(claimer))
    .toMatchObject([{ title: 'Deposit claimed from Account 1', counterparty: { id: account.accountId } }]);
  for (const _ of [1, 2, 3]) {
    const { rows } = await saved(wallet, 'activity.export', { account, period: ALL_TIME, format: 'csv' });
    expect(rows.at(-1)).toMatchObject({ direction: 'in', amount: '7', counterparty_id: toHex(absent.id) });
  }
  expect(await wallet.call('networks.notices')).toEqual([]);
});

test('a subscription and a key are listed in their last week, and a login never', async () => {
  const wallet = await walletOn([HARBOUR], { chains: [HARBOUR, WORKSHOP] });
  const { call, key, accountId } = wallet;
  const workshop = await driver(wallet.sandbox, WORKSHOP);
  await workshop.pay(await workshop.funded(4), person(3), 10n * TOKEN);
  const way = { kind: 'subscription', assetId: toHex(workshop.token) };
  const application = { signers: [key], required: 1, way, login: null };
  const { account } = await call('registration.start', { chainRid: wallet.rid(WORKSHOP), application });
  await wallet.confirm(await call('registration.finish', { account }));
  const until = wallet.clock.now() + 28 * DAY;
  const rules = [{ variable: 'block_time', operator: 'le', value: BigInt(until) }];
  const descriptor = { kind: 'single', signers: [key], required: 1, flags: ['T'], rules };
  await wallet.confirm(await call('access.change', { account, change: { kind: 'add', descriptor } }));
  const login = { terms: { flags: ['T'], lifetimeMs: 27 * DAY }, keeping: 'until-exit' };
  await wallet.confirm(await call('logins.begin', { account, ...login }));
  await listed(wallet).toEqual([]);

  wallet.skip(24 * DAY);
  await listed(wallet).toMatchObject([
    { kind: 'subscription', accountId, isDue: false },
    { kind: 'key', until },
  ]);
  wallet.clock.skip(7 * DAY);
  await listed(wallet).toMatchObject([{ kind: 'subscription', isDue: true }]);
});

test('an account that requires memos is never paid without one, and its history shows them', async () => {
  const wallet = await walletOn([WORKSHOP, HARBOUR]);
  const { call } = wallet;
  const from = wallet.accounts[WORKSHOP];
  await wallet.fund(WORKSHOP);
  await call('keys.importHex', { kind: 'chromia', hex: '05'.repeat(32) });
  const account = await wallet.register(from.chainRid, toHex(person(5).publicKey));
  const [{ asset }] = (await wallet.account(from)).balances;
  const pay = (memo) =>
    wallet.send(WORKSHOP, WORKSHOP, TOKEN, { to: account.accountId, assetId: asset.id, memo });
  const demand = (demands) => call('payments.setMemoDemand', { account, demands });

  expect(await call('payments.memoDemand', { account: wallet.accounts[HARBOUR] })).toBeNull();
  await expect(pay('order 7')).rejects.toThrow('has not asked for memos');
  await wallet.confirm(await demand(true));
  expect(await call('payments.findRecipient', { from, typed: account.accountId })).toMatchObject([
    { demandsMemo: true },
  ]);
  await expect(pay('  ')).rejects.toThrow('requires a memo');
  await expect(pay('x'.repeat(51))).rejects.toThrow('at most 50');
  await wallet.confirm(await pay('order 7'));
  await expect.poll(() => wallet.movements(account)).toMatchObject([{ direction: 'in', memo: 'order 7' }]);
  await wallet.confirm(await demand(false));
  expect(await call('payments.memoDemand', { account })).toBe(false);
});
