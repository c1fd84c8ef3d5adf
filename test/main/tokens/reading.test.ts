import { describe, expect, test } from 'vitest';
import { MalformedReplyError, NodeUnreachableError } from '../../../main/postchain/errors.ts';
import { integer } from '../../../main/postchain/gtv/value.ts';
import { EndlessListError } from '../../../main/tokens/ft4/pages.ts';
import { detectLibrary, openTokens, UnsupportedLibraryError } from '../../../main/tokens/library.ts';
import { toHex } from '../../../shared/bytes.ts';
import {
  ALICE,
  BOB,
  FT4_FOLDERS,
  keyOf,
  NOBODY,
  notOffered,
  recordedChain,
} from '../../support/recorded-chain.ts';

const MAIN = {
  id: '712433F636E1B643C140457DD238D9E050EC52E24D05736FEE32DC5FA41FDD42',
  kind: 'single',
  signers: [keyOf('alice')],
  required: 1,
  flags: ['A', 'T'],
  rules: [],
};
const chains = FT4_FOLDERS.map(recordedChain);

describe.each(chains)('on $folder', (chain) => {
  const { client, tokens } = chain.tokensAt('get_asset_balance');
  const at = (step) => chain.tokensAt(step).tokens;
  const assetId = toHex(chain.answerIn('get_asset_by_id').id);
  const asset = { id: assetId, name: 'Test Token', symbol: 'TST', decimals: 6, issuer: chain.rid };
  // The official client cannot log in on hash version 2, so there alice made one transfer of 2 fewer.
  const [amount, uses] = chain.hashVersion === 2 ? [998_497_999n, 4] : [998_497_997n, 5];

  test('the library and its version are detected', async () => {
    expect(await detectLibrary(client)).toEqual({ name: 'ft4', version: chain.folder.slice(4, 9) });
  });

  test('an asset is read, and an unknown one is null', async () => {
    expect([await tokens.asset(assetId), await tokens.asset(NOBODY)]).toEqual([asset, null]);
  });

  test('balances are read, and what is not held is zero', async () => {
    expect([await tokens.balances(ALICE), await tokens.balances(NOBODY)]).toEqual([[{ asset, amount }], []]);
    expect([await tokens.balance(ALICE, assetId), await tokens.balance(ALICE, NOBODY)]).toEqual([amount, 0n]);
  });

  test('an account exists or does not', async () => {
    expect([await tokens.accountExists(ALICE), await tokens.accountExists(NOBODY)]).toEqual([true, false]);
  });

  test('accounts are found from a key, also after the main key was replaced', async () => {
    expect(await tokens.accountsOf(keyOf('alice'))).toEqual([ALICE]);
    expect(await at('accounts of the old key').accountsOf(keyOf('bob'))).toEqual([]);
    expect(await at('accounts of the new key').accountsOf(keyOf('k11'))).toEqual([BOB]);
  });

  test('an account that names a key twice is listed once', async () => {
    expect(await at('accounts of a key that has two').accountsOf(keyOf('erin'))).toHaveLength(1);
  });

  test('descriptors are read with their rules', async () => {
    expect([await tokens.descriptors(ALICE), await tokens.descriptors(NOBODY)]).toEqual([[MAIN], []]);
    const rules = [
      { variable: 'block_time', operator: 'gt', value: 4_000_000_000_000n },
      { variable: 'op_count', operator: 'le', value: 5n },
    ];
    expect(await at('rules as the node').descriptors(ALICE)).toMatchObject([
      MAIN,
      { signers: [keyOf('k6')], flags: ['T'], rules },
    ]);
  });

  test('a descriptor of several signers keeps their order', async () => {
    const [{ account_id }] = chain.answerIn('multisig account id is the hash of the sorted signers');
    expect(await tokens.descriptors(toHex(account_id))).toMatchObject([
      { kind: 'multi', required: 2, signers: ['k3', 'k1', 'k2'].map(keyOf) },
    ]);
  });

  test('a counter is read, and that of an unknown descriptor is null', async () => {
    expect([await tokens.counter(ALICE, MAIN.id), await tokens.counter(ALICE, NOBODY)]).toEqual([uses, null]);
  });

  test('the ways to a new account are read', async () => {
    const minimumOf = (assetId) => tokens.minimumForUnregistered({ from: ALICE, to: NOBODY, assetId });
    expect(await tokens.offersOpenRegistration()).toBe(true);
    expect([await minimumOf(assetId), await minimumOf(NOBODY)]).toEqual([100n, null]);
  });
});

describe('on a chain unlike the recorded ones', () => {
  const [, chain] = chains;
  const answering = (query, answer) => chain.tokensAt('get_asset_balance', { [`ft4.${query}`]: answer });
  const balance = chain.answerIn('get_asset_balance');
  const transfer = { from: ALICE, to: NOBODY, assetId: toHex(balance.asset.id) };

  test('a list is followed past short and empty pages', async () => {
    const pages = {
      null: { data: [{ ...balance, amount: 1n }], next_cursor: 'a' },
      a: { data: [], next_cursor: 'b' },
      b: { data: [{ ...balance, amount: 2n ** 255n }], next_cursor: null },
    };
    const { tokens } = answering('get_asset_balances', ({ page_cursor }) => pages[page_cursor]);
    expect((await tokens.balances(ALICE)).map(({ amount }) => amount)).toEqual([1n, 2n ** 255n]);
  });

  test('pages that lead in a circle are an error', async () => {
    const { tokens } = answering('get_asset_balances', ({ page_cursor }) => ({
      data: [],
      next_cursor: page_cursor === 'a' ? 'b' : 'a',
    }));
    await expect(tokens.balances(ALICE)).rejects.toThrow(EndlessListError);
  });

  test.each([
    ['an amount that is text', { ...balance, amount: '5' }],
    ['a negative amount', { ...balance, amount: -5n }],
    ['endless decimals', { ...balance, asset: { ...balance.asset, decimals: 10 ** 9 } }],
    ['no asset', { amount: 5n }],
  ])('a balance with %s is a malformed reply', async (_, reply) => {
    const { tokens } = answering('get_asset_balance', () => reply);
    await expect(tokens.balance(ALICE, transfer.assetId)).rejects.toThrow(MalformedReplyError);
  });

  test("hidden characters in an asset's name and symbol are spelled out", async () => {
    const { tokens } = answering('get_asset_by_id', () => ({
      ...balance.asset,
      name: 'a\nb',
      symbol: 'CHR\u200B',
    }));
    expect(await tokens.asset(NOBODY)).toMatchObject({ name: 'a⟨U+000A⟩b', symbol: 'CHR⟨U+200B⟩' });
  });

  test('a rule at the top of 64 bits is read exactly', async () => {
    const [main] = chain.answerIn('get_account_auth_descriptors');
    const value = 2n ** 63n - 1n;
    const { tokens } = answering('get_account_auth_descriptors', () => [
      { ...main, rules: ['lt', 'block_time', integer(value)] },
    ]);
    expect(await tokens.descriptors(ALICE)).toEqual([
      { ...MAIN, rules: [{ variable: 'block_time', operator: 'lt', value }] },
    ]);
  });

  test('a module that is not imported offers nothing', async () => {
    expect(await answering('get_asset_balances', notOffered).tokens.balances(ALICE)).toEqual([]);
    expect(
      await answering('get_enabled_registration_strategies', notOffered).tokens.offersOpenRegistration(),
    ).toBe(false);
    expect(
      await answering('get_allowed_assets', notOffered).tokens.minimumForUnregistered(transfer),
    ).toBeNull();
    const neither = { 'ft4.get_version': notOffered, 'ft3.get_blockchain_info': notOffered };
    expect(await detectLibrary(chain.tokensAt('get_asset_balance', neither).client)).toBeNull();
  });

  test('a node that fails is not taken for an empty account', async () => {
    const { tokens } = answering('get_asset_balances', () => new Response('', { status: 503 }));
    await expect(tokens.balances(ALICE)).rejects.toThrow(NodeUnreachableError);
  });

  test.each([
    ['any asset', null, 1n],
    [
      'one asset under two rules',
      [50n, 20n].map((min_amount) => ({ asset_id: balance.asset.id, min_amount })),
      20n,
    ],
  ])('that lets %s open an account, the least that may be sent is found', async (_, allowed, least) => {
    expect(await answering('get_allowed_assets', () => allowed).tokens.minimumForUnregistered(transfer)).toBe(
      least,
    );
  });

  test('FT4 before 1.0 is refused, and a newer one is tried', async () => {
    const { client } = chain.tokensAt('get_asset_balance');
    expect(() => openTokens(client, { name: 'ft4', version: '0.8.0' })).toThrow(/runs FT4 0.8.0/);
    expect(() => openTokens(client, null)).toThrow(UnsupportedLibraryError);
    expect(await openTokens(client, { name: 'ft4', version: '2.0.0' }).accountExists(ALICE)).toBe(true);
  });
});
