import { describe, expect, test } from 'vitest';
import { merkleHash } from '../../../main/postchain/merkle.ts';
import { readStructure } from '../../../main/postchain/structure.ts';
import { systemAccount } from '../../../main/postchain/system-accounts.ts';
import { systemLine } from '../../../main/review/history-lines.ts';
import { review } from '../../../main/review/review.ts';
import { askChain } from '../../../main/signing/facts.ts';
import { explainRefusal } from '../../../main/tokens/refusals.ts';
import {
  addToStake,
  cancelWithdrawal,
  chooseProvider,
  requestWithdrawal,
} from '../../../main/tokens/staking/changes.ts';
import { Staking } from '../../../main/tokens/staking/staking.ts';
import { hasKnownStaking } from '../../../main/tokens/staking/structure.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { ALICE, addressOf, BOB, recordedChain, refusalsIn } from '../../support/recorded-chain.ts';
import { plansOn } from '../../support/recorded-plans.ts';
import { recordedEconomy } from '../../support/recordings.ts';
import { configurationOf } from '../../support/sandbox.ts';

const chain = recordedChain('more/staking');
const { contextOf, expectAsRecorded } = plansOn(chain);
const [CHR] = chain.answerIn('asset, system accounts and login settings').data;
const [ONE, TWO, THREE] = chain.answerIn('providers').map(({ pubkey }) => toHex(pubkey));
const accountIn = (step) => toHex(chain.transactionIn(step).operations[0].args[0]);
const EVM = accountIn('the EVM key requests a withdrawal');
const DAVE = accountIn('dave delegates his stake on Ethereum');

/** The chain at a step. The recording lists the asset and keeps the configuration, but was not asked for either. */
function at(step, assumed = {}) {
  const node = chain.tokensAt(step, {
    get_chr_asset: () => CHR,
    'ft4.get_asset_by_id': () => CHR,
    'ft4.get_assets_by_symbol': () => ({ data: [CHR], next_cursor: null }),
    configuration: () => configurationOf(recordedEconomy),
    ...assumed,
  });
  return { ...node, staking: new Staking(node.client, node.tokens) };
}

async function standing(account, step) {
  const { staking, tokens } = at(step);
  const stake = await staking.stakeOf(account);
  const balance = await tokens.balance(account, stake.asset.id);
  return { stake, providers: await staking.providers(), balance, demandsMemo: false };
}

describe('reading', () => {
  const part = (amount, provider, withdrawalAt = null, network = 'CHR') => ({
    network,
    amount,
    provider,
    withdrawalAt,
  });
  const change = (provider, at, isDropped = false) => ({ provider, at, isDropped });

  test.for([
    ['alice before staking', ALICE, [], null],
    ['alice after staking without a provider', ALICE, [part(10_000_000_000n, null)], null],
    ['bob after adding to his stake', BOB, [part(51_000_500_000n, ONE)], null],
    [
      'alice while her change of provider waits',
      ALICE,
      [part(10_000_000_000n, ONE)],
      change(TWO, 1798181345147),
    ],
    [
      'bob while his withdrawal waits',
      BOB,
      [part(51_000_500_000n, ONE, 1798181371341)],
      change(null, 1798181359341),
    ],
    [
      'bob after his coming provider was removed',
      BOB,
      [part(51_001_500_000n, ONE)],
      change(TWO, 1798181402592, true),
    ],
    ['alice after the stake returned', ALICE, [], null],
    ['dave with stake on Ethereum only', DAVE, [part(500_000_000n, ONE, null, 'ETH')], null],
  ])('the stake of %s', async ([step, account, parts, change]) => {
    const asset = expect.objectContaining({ symbol: 'CHR', decimals: 6 });
    expect(await at(step).staking.stakeOf(account)).toEqual({ asset, parts, change });
  });

  test('providers come with their shares, and a share that is announced with its date', async () => {
    expect(await at('alice while her change of provider waits').staking.providers()).toEqual([
      { key: ONE, name: 'Provider One', url: 'https://one.example', share: 0.1, nextShare: null },
      { key: TWO, name: 'Provider Two', url: 'https://two.example', share: 0.1, nextShare: null },
      {
        key: THREE,
        name: 'Provider Three',
        url: '',
        share: 0.1,
        nextShare: { share: 0.25, at: 1798181346833 },
      },
    ]);
  });

  test("a provider's name cannot hide its end, close its quotes or run on", async () => {
    const [listed] = chain.answerIn('providers');
    const name = `A” \u202Eto ${'x'.repeat(100)}`;
    const [provider] = await at('providers', {
      get_active_node_providers: () => [{ ...listed, name }],
    }).staking.providers();
    expect(provider.name).toBe(`A' ⟨U+202E⟩to ${'x'.repeat(46)}…`);
  });

  test("the rewards are the base ones and those from a provider's share", async () => {
    const { staking } = at('bob after rewards were paid');
    expect(await staking.rewardsOf(BOB)).toEqual({ paid: 10_001_562n, due: 100n });
    expect(await staking.rate()).toBe(0.03);
    expect(await staking.stakedWith(THREE)).toBe(10_000_000_000n);
    expect(await staking.waits()).toEqual({ withdrawal: 24_000, change: 12_000, reward: 20_000 });
  });

  test('a provider that was removed is named, and the placeholder for none is not', async () => {
    expect(await at('the EVM key after its provider was removed').staking.lostProviderOf(EVM)).toBe(TWO);
    expect(await at('alice after her first delegation').staking.lostProviderOf(ALICE)).toBeNull();
  });

  test("the system accounts have the ids that mainnet's have", () => {
    const mainnet = '15C0CA99BEE60A3B23829968771C50E491BD00D2E3AE448580CD48A8D71E7BBA';
    expect(systemAccount(mainnet, 'REWARD_POOL')).toBe(
      'A97CEAF65C5D7BE1B1307B0CD11AC9B3DB7065D24B8C1D36B135C68A846A4426',
    );
    expect(systemAccount(mainnet, 'DEPOSIT')).toBe(
      'B3C4458B1260CEADD9006D17C74ACFEA7B4CB651DECE6484E7504185F5D58AE2',
    );
  });

  test('the history tells a returned stake from a reward, and names who got the fee and who made the deposit', async () => {
    // The details of one of her three rewards were recorded.
    const pages = chain.answerIn('history of alice');
    const page = { ...pages, data: pages.data.filter(({ id }) => id !== 147 && id !== 133) };
    const { tokens } = at('history of alice', { 'ft4.get_transfer_history': () => page });
    const entries = (await Array.fromAsync(tokens.history(ALICE, 0))).flat();
    const [pool, deposit] = ['REWARD_POOL', 'DEPOSIT'].map((type) => systemAccount(chain.rid, type));
    const titleOf = (entry) => systemLine({ ...entry, chainRid: chain.rid })?.title();

    expect(
      entries.map((entry) => [entry.direction, entry.amount, entry.counterparty, titleOf(entry)]),
    ).toEqual([
      ['in', 10_000_000_000n, deposit, 'Stake returned'],
      ['in', 63n, pool, 'Staking reward'],
      ['out', 10_000_000_000n, deposit, undefined],
      ['out', 10_000_000n, pool, 'Fee for opening the account'],
      ['in', 100_010_000_000n, accountIn('send 100,010 CHR to alice, who has no account'), undefined],
    ]);
  });

  test('two years of daily rewards take a few requests, and a small stake that came back among them is found', async () => {
    const [returned, reward, , , staked] = chain.answerIn('history of alice').data;
    const rows = Array.from({ length: 730 }, (_, day) => ({
      ...reward,
      id: 2 * (730 - day),
      delta: 8_000_000n + BigInt(day),
    }));
    rows[400] = { ...returned, id: rows[400].id, delta: 3_000_000n, op_index: 1 };
    const stakes = [2n, 1n].map((whole) => ({ ...staked, id: Number(whole), delta: whole * 1_000_000n }));
    const [pool, deposit] = ['REWARD_POOL', 'DEPOSIT'].map((type) => systemAccount(chain.rid, type));
    const side = (account, is_input) => ({ account_id: fromHex(account), asset_id: CHR.id, is_input });
    const { tokens, asked } = at('history of alice', {
      'ft4.get_transfer_history'({ filter: [direction], page_cursor }) {
        const [all, from] = [direction === 0 ? stakes : rows, Number(page_cursor)];
        return {
          data: all.slice(from, from + 100),
          next_cursor: from + 100 < all.length ? String(from + 100) : null,
        };
      },
      'ft4.get_transfer_details': ({ op_index }) => [side(op_index ? deposit : pool, 1), side(ALICE, 0)],
    });
    const entries = (await Array.fromAsync(tokens.history(ALICE, 0))).flat();

    expect(entries.map(({ counterparty }) => counterparty)).toEqual(
      rows.map((_, day) => (day === 400 ? deposit : pool)),
    );
    // Two for each of the eight pages, and the one that could be a stake.
    expect(asked.filter((name) => name === 'ft4.get_transfer_details').length).toBeLessThanOrEqual(17);
  });
});

describe('the structure', () => {
  const withChange = async (change) => {
    const answer = chain.answerIn('app structure');
    change(answer.modules.economy_chain);
    return hasKnownStaking(
      (await readStructure(at('providers', { 'rell.get_app_structure': () => answer }).client)).callables,
    );
  };

  test('of the recorded chain is the known one', async () => {
    expect(await withChange(() => {})).toBe(true);
  });

  test.for(
    Object.entries({
      'an amount of another type': ({ operations }) =>
        Object.assign(operations.staking_deposit_native.parameters[0], { type: 'big_integer' }),
      'a further parameter': ({ operations }) =>
        operations.staking_request_withdrawal.parameters.push({ name: 'amount', type: 'integer' }),
      'an operation less': ({ operations }) => delete operations.staking_cancel_withdrawal,
      'an answer of another type': ({ queries }) =>
        Object.assign(queries.staking_get_balance, { type: 'decimal' }),
    }),
  )('with %s is not', async ([, change]) => {
    expect(await withChange(change)).toBe(false);
  });
});

describe('planning', () => {
  test.for([
    ['alice stakes 10,000 CHR without a provider', 'alice before staking', addToStake(10_000_000_000n, null)],
    [
      'bob adds 1,000.5 CHR with a null provider',
      'bob after staking with a provider',
      addToStake(1_000_500_000n, ONE),
    ],
    ['alice delegates for the first time, to provider One', 'alice has earned nothing', chooseProvider(ONE)],
    ['alice changes to provider Two', 'alice after her first delegation', chooseProvider(TWO)],
    [
      'the EVM key adds 5,000 CHR with provider Two',
      'the EVM key after staking without',
      addToStake(5_000_000_000n, TWO),
    ],
    [
      'the login without flags delegates to provider Three',
      'alice after her change of provider took',
      chooseProvider(THREE),
    ],
    ['bob requests a withdrawal', 'bob after adding to his stake', requestWithdrawal],
    ['bob cancels the withdrawal', 'bob while his withdrawal waits', cancelWithdrawal],
    ['the EVM key requests a withdrawal', 'the EVM key after staking with a provider', requestWithdrawal],
    ['the EVM key cancels the withdrawal', 'the EVM key while its withdrawal waits', cancelWithdrawal],
    ['the EVM key ends its delegation', 'the EVM key with a removed provider', chooseProvider(null)],
    ['alice stakes her whole balance', 'alice after the stake returned', addToStake(100_000_000_304n, null)],
  ])('builds "%s" byte for byte', async ([step, before, change]) => {
    const recorded = chain.transactionIn(step);
    const [signer = fromHex(addressOf('evm1'))] = recorded.signers;
    const args = [step.includes('login') ? [] : ['A', 'T'], signer];
    const descriptor = { id: merkleHash([0, args, null], 1), args, rules: null };
    const { tokens } = at(step, {
      'ft4.get_account_auth_descriptors': () => [descriptor],
      // It was asked for only where an EVM key signed.
      ...(recorded.signers.length > 0 && { 'ft4.get_auth_descriptor_counter': () => 0 }),
    });
    const operations = change(await standing(accountIn(step), before));

    expectAsRecorded(
      await tokens.planOperations(accountIn(step), operations, contextOf([toHex(signer)])),
      recorded,
    );
  });

  test('adding during a withdrawal cancels that first, so the stake keeps its provider', async () => {
    expect(addToStake(1n, null)(await standing(BOB, 'bob while his withdrawal waits'))).toEqual([
      { name: 'staking_cancel_withdrawal', args: [] },
      { name: 'staking_deposit_native', args: [1, null] },
    ]);
  });

  test.for([
    [
      'more than the balance',
      ALICE,
      'alice before staking',
      addToStake(100_000_000_001n, null),
      /only 100\s000 CHR.* that is free/,
    ],
    ['a provider with nothing staked', ALICE, 'alice before staking', chooseProvider(ONE), /no stake yet/],
    [
      'a withdrawal of nothing',
      ALICE,
      'alice after the stake returned',
      requestWithdrawal,
      /no stake to withdraw/,
    ],
    ['cancelling nothing', BOB, 'bob after cancelling', cancelWithdrawal, /No withdrawal is pending/],
    [
      'a second withdrawal',
      BOB,
      'bob while his withdrawal waits',
      requestWithdrawal,
      /withdrawn already. It comes back on/,
    ],
    ['the present provider', BOB, 'bob after cancelling', chooseProvider(ONE), /with that provider already/],
    [
      'the present provider during a withdrawal',
      BOB,
      'bob while his withdrawal waits',
      chooseProvider(ONE),
      /cancel the withdrawal/,
    ],
    [
      'going back during a change',
      ALICE,
      'alice while her change',
      chooseProvider(ONE),
      /cannot take that back/,
    ],
    ['the same change again', ALICE, 'alice while her change', chooseProvider(TWO), /under way already/],
    ['leaving no provider', ALICE, 'alice has earned nothing', chooseProvider(null), /no provider to leave/],
    [
      'a removed provider',
      EVM,
      'the EVM key after its provider was removed',
      chooseProvider(TWO),
      /no longer does/,
    ],
    [
      'a stake with a removed provider',
      EVM,
      'the EVM key after its provider was removed',
      addToStake(1n, TWO),
      /no longer does/,
    ],
    ['a withdrawal of stake on Ethereum', DAVE, 'dave with stake', requestWithdrawal, /only there/],
  ])('refuses %s before any review', async ([, account, step, change, words]) => {
    const before = await standing(account, step);
    expect(() => change(before)).toThrow(words);
  });

  test("each of the chain's refusals is put into words", () => {
    const names = refusalsIn('more/staking').map(({ words }) => explainRefusal(words).name);
    expect(names).not.toContain('Refused');
    expect(names.filter((name) => name === 'SameProvider')).toHaveLength(6);
    expect(names.filter((name) => name === 'NoStake')).toHaveLength(5);
  });
});

describe('the review', () => {
  async function reviewOf(step, before, assumed = {}) {
    const body = chain.transactionIn(step);
    const { effects, warnings } = review(
      body,
      await askChain(body, { ...at(before, assumed), hashVersion: 1 }),
    );
    const details = Object.fromEntries(
      effects[0].details.map(({ label, value, party }) => [label, value ?? party.id]),
    );
    return {
      sentence: effects[0].sentence,
      details,
      warnings: warnings.map(({ severity, code }) => `${severity} ${code}`),
    };
  }
  const noStake = { staking_get_balance: () => 0 };

  test('of a stake says how much is locked, with whom and for how long', async () => {
    expect(await reviewOf('bob stakes 50,000 CHR with provider One', 'providers', noStake)).toMatchObject({
      sentence: expect.stringMatching(/^Stake 50\s000 CHR.* with “Provider One”$/),
      details: {
        From: BOB,
        Provider: ONE,
        Starts: 'At once.',
        Locked: 'Until you withdraw the whole stake, which then takes 24 seconds to come back.',
      },
    });
  });

  test("gives mainnet's wait, and says so, where the chain tells none", async () => {
    const { details } = await reviewOf('bob requests a withdrawal', 'bob after adding to his stake', {
      configuration: () => ({}),
    });
    expect(details.Locked).toContain('14 days (on mainnet: this chain does not tell)');
  });

  test.for([
    ['alice stakes 10,000 CHR without a provider', 'alice before staking', 'caution earns-nothing'],
    [
      'bob adds 1 CHR with a null provider while the withdrawal waits',
      'bob while his withdrawal waits',
      'danger ends-delegation',
    ],
    [
      'bob delegates to provider Two while the withdrawal waits',
      'bob while his withdrawal waits',
      'danger cancels-withdrawal',
    ],
    [
      'the EVM key delegates to the removed provider',
      'the EVM key after its provider was removed',
      'danger unlisted-provider',
    ],
  ])('of "%s" warns', async ([step, before, warning]) => {
    // The recorded asset is not mainnet's, and so is a look-alike of CHR.
    const { warnings } = await reviewOf(step, before);
    expect(warnings.filter((each) => !each.endsWith('look-alike-asset'))).toEqual([warning]);
  });

  test('of a withdrawal promises no rewards beyond its payment, with the waits of the testnet', async () => {
    const waits = { staking_withdrawal_delay_ms: 120_000, staking_delegation_delay_ms: 7 * 86_400_000 };
    const { details } = await reviewOf('bob requests a withdrawal', 'bob after adding to his stake', {
      configuration: () => ({ gtx: { rell: { moduleArgs: { economy_chain: waits } } } }),
    });
    expect(details.Locked).toContain(
      '2 minutes, and then the chain pays it back by itself. It earns until then.',
    );
  });

  test('takes stakes and providers from a vote of the nodes, where the network has one', async () => {
    const [honest, liar] = [
      at('bob while his withdrawal waits'),
      at('bob while his withdrawal waits', noStake),
    ];
    const body = chain.transactionIn('bob adds 1 CHR with a null provider while the withdrawal waits');
    const client = Object.assign(liar.client, { byMajority: () => honest.client });
    const facts = await askChain(body, { ...honest, client, hashVersion: 1, byMajority: true });
    expect(review(body, facts).warnings.map(({ code }) => code)).toContain('ends-delegation');
  });

  test('of demanding memos warns, and is a danger for an account with a stake', async () => {
    const step = 'carol turns memos on';
    expect((await reviewOf(step, step, noStake)).warnings).toEqual(['caution memos-stop-staking']);
    const staked = {
      staking_get_balance: () => 1,
      staking_get_native_balance: () => 1,
      staking_get_next_delegation_change: () => null,
      staking_get_current_delegate: () => null,
      staking_get_withdrawal_time: () => null,
    };
    expect((await reviewOf(step, step, staked)).warnings).toEqual(['danger memos-stop-staking']);
  });

  test('does not claim to know a staking operation on a chain whose staking has changed', async () => {
    const changed = chain.answerIn('app structure');
    delete changed.modules.economy_chain.operations.staking_cancel_withdrawal;
    const { sentence } = await reviewOf('bob requests a withdrawal', 'bob after adding to his stake', {
      'rell.get_app_structure': () => changed,
      'ft4.get_account_auth_descriptors': () => [],
    });
    expect(sentence).toContain('staking_request_withdrawal');
  });
});
