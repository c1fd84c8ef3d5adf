import { expect, test } from 'vitest';
import { formatBalance, isLookAlike } from '../../../shared/assets.ts';
import { ALL_TIME, saved } from '../../support/books.ts';
import { HARBOUR, PRACTICE, TRIP, WORKSHOP } from '../../support/cross-chain.ts';
import { TOKEN, walletOn } from '../../support/travelling-wallet.ts';
import { driver, person } from '../sandbox/actors.ts';

const CHR = '5F16D1545A0881F971B164F1601CBBF51C29EFD0633B2730DA18C403C3B428B5';

test.each([
  ['CHR', CHR, false],
  ['CHR', TRIP, true],
  ['chr', TRIP, true],
  ['$CHR', TRIP, true],
  ['\u0421\u041DR', TRIP, true],
  ['ＣＨＲ', TRIP, true],
  ['tCHR', CHR, true],
  ['CHRIS', TRIP, false],
])('the symbol %s with the id %s borrows a known one: %s', (symbol, id, borrows) => {
  expect(isLookAlike({ symbol, id })).toBe(borrows);
});

test('the admin registers, mints and imports an asset, and its borrowed symbol is marked everywhere', async () => {
  const wallet = await walletOn([PRACTICE, HARBOUR]);
  const { call, accountId } = wallet;
  const account = wallet.accounts[PRACTICE];
  const { chainRid } = account;
  const issue = (issuance, on = PRACTICE) => call('assets.issue', { chainRid: wallet.rid(on), issuance });
  const copy = { kind: 'register', name: 'Practise Token', symbol: 'PLAY', decimals: 2, iconUrl: '' };
  expect((await call('assets.list', { chainRid })).can).toEqual([]);
  await expect(issue(copy)).rejects.toThrow('does not hold its key');

  await call('keys.importHex', { kind: 'chromia', hex: wallet.sandbox.adminPrivateKey });
  await expect(issue({ ...copy, name: 'Practice Token' })).rejects.toThrow('an asset of that name');
  await expect(issue({ ...copy, decimals: 79 })).rejects.toThrow('from 0 to 78');
  await wallet.confirm(await issue(copy));
  const { assets } = await call('assets.list', { chainRid });
  expect(assets.map((asset) => formatBalance({ asset, amount: 0n }))).toEqual([
    '0 PLAY',
    '0 TRIP',
    '0 PLAY (look-alike)',
  ]);
  const assetId = assets[2].id;

  const mint = { kind: 'mint', to: accountId, assetId, amount: 500n };
  await expect(issue({ ...mint, assetId: TRIP })).rejects.toThrow('only on the chain that issues it');
  await expect(issue({ ...mint, to: 'AB'.repeat(32) })).rejects.toThrow('No account');
  const { review } = await wallet.confirm(await issue(mint));
  expect(review.effects[0].sentence).toContain('Create 5 PLAY (look-alike)');
  expect(review.warnings).toMatchObject([{ code: 'look-alike-asset' }]);
  await call('accounts.refresh');
  await expect
    .poll(async () => (await wallet.movements(account)).map(formatBalance))
    .toEqual(['5 PLAY (look-alike)']);
  expect((await wallet.account(account)).balances.map(formatBalance)).toEqual(['5 PLAY (look-alike)']);
  const { rows } = await saved(wallet, 'activity.export', { account, period: ALL_TIME, format: 'csv' });
  expect(rows).toMatchObject([{ amount: '5', symbol: 'PLAY (look-alike)' }]);

  const bring = { kind: 'import', origin: chainRid, assetId };
  await expect(issue({ ...bring, assetId: CHR }, HARBOUR)).rejects.toThrow('Practice has no such asset');
  await wallet.confirm(await issue(bring, HARBOUR));
  await wallet.confirm(await wallet.send(PRACTICE, HARBOUR, 200n, { assetId }));
  await wallet.transferIs('arrived');
  expect(await call('assets.show', { chainRid: wallet.rid(HARBOUR), assetId })).toMatchObject({
    asset: { name: 'Practise Token', decimals: 2 },
    issuer: { name: 'Practice' },
    supply: 500n,
    canBurn: false,
    holdings: [{ free: 200n }],
  });
  await expect(
    call('assets.burn', { account: wallet.accounts[HARBOUR], assetId, amount: 1n }),
  ).rejects.toThrow('Send it there first');
});

test('an asset shows what is locked, and can be burnt and hidden', async () => {
  const wallet = await walletOn([WORKSHOP]);
  const { call } = wallet;
  const account = wallet.accounts[WORKSHOP];
  const workshop = await driver(wallet.sandbox, WORKSHOP);
  await wallet.fund(WORKSHOP);
  await workshop.as(person(3), 'workshop.stake', workshop.token, 100n * TOKEN);
  const [{ id: assetId }] = (await call('assets.list', { chainRid: account.chainRid })).assets;
  const asset = { chainRid: account.chainRid, assetId };

  await expect(call('assets.burn', { account, assetId, amount: 901n * TOKEN })).rejects.toThrow(
    'holds only 900 PLAY',
  );
  await wallet.confirm(await call('assets.burn', { account, assetId, amount: 50n * TOKEN }));
  expect(await call('assets.show', asset)).toMatchObject({
    supply: 950n * TOKEN,
    holdings: [{ free: 850n * TOKEN, locked: [{ type: 'STAKE', amount: 100n * TOKEN }] }],
  });

  await call('assets.setHidden', { ...asset, hidden: true });
  await call('accounts.refresh');
  expect(await wallet.holdings(account)).toEqual([]);
  await call('assets.setHidden', { ...asset, hidden: false });
  expect(await wallet.account(account)).toMatchObject({
    balances: [{ amount: 850n * TOKEN }],
    locked: [{ type: 'STAKE', amount: 100n * TOKEN }],
  });
});
