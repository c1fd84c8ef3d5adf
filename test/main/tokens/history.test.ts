import { describe, expect, test } from 'vitest';
import { readHistory } from '../../../main/tokens/ft4/history.ts';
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

const HISTORY = 'ft4.get_transfer_history';
const DETAILS = 'ft4.get_transfer_details';

describe.each(FT4_FOLDERS.map(recordedChain))('on $folder', (chain) => {
  const rows = [1, 2, 3, 4].flatMap((page) => chain.answerIn(`history (all), page ${page}`).data);
  // The sides of the newest entry, a lock, were not recorded.
  const paged = (assumed?) => chain.tokensAt('history (all)', { [DETAILS]: notOffered, ...assumed });
  const only = (...data) => ({ [HISTORY]: () => ({ data, next_cursor: null }) });
  const entriesOf = async ({ tokens }, account = ALICE, after = 0) =>
    (await Array.fromAsync(tokens.history(account, after))).flat();
  const recipientIn = (step) => toHex(chain.transactionIn(step).operations[1].args[0]);

  test('the history is followed through four pages, with the other party of each transfer', async () => {
    const entries = await entriesOf(paged());
    expect(entries.map((e) => [e.operation, e.direction, e.amount, e.asset.symbol, e.counterparty])).toEqual([
      ['lock', 'out', 50n, 'TST', null],
      ['ft4.burn', 'out', 3n, 'TST', null],
      ['ft4.transfer', 'out', 5n, 'SEC', BOB],
      ['ft4.admin.mint', 'in', 5n, 'SEC', null],
      ['ft4.transfer', 'out', 100n, 'TST', keyOf('bob')],
      ['ft4.transfer', 'out', 100n, 'TST', NOBODY],
      ...[77n, 1n, 2n, 1n, 10n].map((amount) => ['ft4.transfer', 'out', amount, 'TST', BOB]),
      ['ft4.transfer', 'out', 1000n, 'TST', recipientIn('transfer to dave, who has no account yet')],
      ['ft4.transfer', 'out', 1000n, 'TST', recipientIn('transfer to carol, who has no account yet')],
      // By a login key, which the official client cannot add on hash version 2.
      ...(chain.hashVersion === 1 ? [['ft4.transfer', 'out', 2n, 'TST', BOB]] : []),
      ['ft4.burn', 'out', 1n, 'TST', null],
      ['ft4.transfer', 'out', 1_500_000n, 'TST', BOB],
      ['ft4.admin.mint', 'in', 1_000_000_000n, 'TST', null],
    ]);
    expect(entries).toMatchObject(
      rows.map((row) => ({
        id: row.id,
        txRid: toHex(row.tx_rid),
        height: row.block_height,
        timestamp: row.timestamp,
      })),
    );
  });

  test.each([
    [0, 1],
    [4, 1],
    [5, 2],
    [7, 2],
  ])('%i new entries are read from %i pages, and no older one', async (count, pages) => {
    const node = paged();
    const entries = await entriesOf(node, ALICE, rows[count].id);
    expect(entries.map(({ id }) => id)).toEqual(rows.slice(0, count).map(({ id }) => id));
    expect(node.asked.filter((name) => name === HISTORY)).toHaveLength(pages);
  });

  test('a known history is first asked for five rows, and an unknown one for a full page', async () => {
    const sizesAfter = async (after) => {
      const sizes = [];
      const query = async (_name, { page_size }) => ({
        data: [],
        next_cursor: sizes.push(page_size) < 2 ? 'next' : null,
      });
      await Array.fromAsync(readHistory({ query }, ALICE, after));
      return sizes;
    };
    expect([await sizesAfter(7), await sizesAfter(0)]).toEqual([
      [5, null],
      [null, null],
    ]);
  });

  test('an unknown account has no history', async () => {
    expect(await entriesOf(paged(), NOBODY)).toEqual([]);
  });

  test('the sender of a transfer is the account that authorised it, also after timeb or in a batch', async () => {
    const asReceived = rows.slice(6, 11).map((row) => ({ ...row, is_input: 0 }));
    expect(await entriesOf(paged(only(...asReceived)), BOB)).toMatchObject(
      Array(5).fill({ direction: 'in', counterparty: ALICE }),
    );
  });

  test('the other party of any other operation is asked for', async () => {
    const { tokens } = chain.tokensAt('history entry of the cross-chain transfer');
    const { value } = await tokens.history(ALICE, 0).next();
    expect(value).toMatchObject([
      { operation: 'ft4.crosschain.init_transfer', direction: 'out', counterparty: BOB },
    ]);
  });

  test('a transaction that cannot be decoded does not block the history', async () => {
    const unreadable = { ...rows[10], tx_data: Uint8Array.of(1, 2, 3) };
    const node = chain.tokensAt('history (all)', only(unreadable));
    expect(await entriesOf(node)).toMatchObject([{ amount: 10n, counterparty: BOB }]);
  });

  test('an operation has one other party only if one account is on the other side for that asset', async () => {
    const [from, to] = chain.answerIn('get_transfer_details');
    const third = { ...to, account_id: new Uint8Array(32) };
    const partyAmong = async (...sides) =>
      (await entriesOf(paged({ ...only(rows[0]), [DETAILS]: () => sides })))[0].counterparty;
    expect(await partyAmong(from, to, third)).toBeNull();
    expect(await partyAmong(from, to, { ...third, asset_id: new Uint8Array(32) })).toBe(BOB);
  });
});
