import * as z from 'zod';
import type { Asset } from '../../../shared/assets.ts';
import { type AccountId, type AssetId, TxRid } from '../../../shared/ids.ts';
import { chainText } from '../../../shared/text.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { flag, int64 } from '../../postchain/shapes.ts';
import type { Operation, TransactionBody } from '../../postchain/transaction.ts';
import { decodeIfAble, signedByIn } from '../signed-by.ts';
import type { HistoryEntry, Leg } from '../tokens.ts';
import { callOf, type Input, type Output, surplusOf } from './operations.ts';
import { assetId, asText, bytesOrHex } from './values.ts';

/** A row has no id of its own, so it gets one from its block's height and its place in the block. */
const IDS_A_BLOCK = 2 ** 20;
const PAGE_SIZE = 500;

/** `is_input` means that the tokens left the account. */
const rowReply = z.object({
  delta: int64,
  asset_id: assetId,
  is_input: flag,
  entry_index: z.int(),
  block_height: z.int(),
  timestamp: z.int(),
  tx_rid: TxRid,
  tx_data: bytesOrHex,
});
type Row = z.output<typeof rowReply>;

/** A row with the operation that made it. Where a dapp's own operation moved the tokens, there is no transfer. */
interface Movement {
  row: Row;
  transaction: TransactionBody | null;
  operation: string;
  opIndex: number;
  transfer?: [Input[], Output[]];
}

/** Oldest first, from the block after `height`. The chain has no pages, so they all come in one reply. */
export async function readMovements(client: ChainClient, account: AccountId, height: number) {
  const args = { account_id: asText(account), after_block: height };
  const rows = await client.query('ft3.get_payment_history', args, { shape: z.array(rowReply) });
  const inOrder = rows.toSorted((a, b) => a.block_height - b.block_height);
  return [...Map.groupBy(inOrder, (row) => row.tx_rid).values()].flatMap((ofOne) =>
    matchToOperations(ofOne, account),
  );
}

/** A row gives its place within a transfer, but not which of the transaction's operations that is. */
function matchToOperations(rows: Row[], account: AccountId): Movement[] {
  const transaction = decodeIfAble(rows[0]?.tx_data ?? new Uint8Array());
  const operations = transaction?.operations ?? [];
  const calls = operations.map(callOf);
  const isOther = ({ name }: Operation) => !/^(?:nop|timeb|ft3\.transfer)$/.test(name);
  const other = Math.max(operations.findIndex(isOther), 0);
  /** For each place within a transfer, the last operation whose row has been seen. */
  const taken = new Map<string, number>();
  return rows.map((row) => {
    const slot = [row.is_input, row.entry_index, row.asset_id, row.delta].join();
    const opIndex = calls.findIndex((call, i) => {
      if (call?.name !== 'ft3.transfer' || i <= (taken.get(slot) ?? -1)) return false;
      const leg = call.args[row.is_input ? 0 : 1][row.entry_index];
      return leg?.account === account && leg.assetId === row.asset_id && leg.amount === row.delta;
    });
    const call = calls[opIndex];
    if (call?.name !== 'ft3.transfer')
      return { row, transaction, operation: operations[other]?.name ?? '', opIndex: other };
    taken.set(slot, opIndex);
    return { row, transaction, operation: call.name, opIndex, transfer: call.args };
  });
}

type EntryPart = Pick<HistoryEntry, 'amount' | 'counterparty' | 'memo'>;

/** A sole input is told as a payment to each output, and what they leave as tokens that went to nobody. */
function sharesOf({ row, transfer }: Movement): EntryPart[] {
  if (!transfer) return [{ amount: row.delta, counterparty: null, memo: null }];
  const ofAsset = <Each extends Leg>(legs: Each[]) => legs.filter((leg) => leg.assetId === row.asset_id);
  const [inputs, outputs] = [ofAsset(transfer[0]), ofAsset(transfer[1])];
  if (row.is_input && inputs.length === 1) {
    const destroyed = [...surplusOf(inputs, outputs).values()];
    return [
      ...outputs.map((each) => ({ amount: each.amount, counterparty: each.account, memo: memoIn(each) })),
      ...destroyed.map((amount) => ({ amount, counterparty: null, memo: null })),
    ];
  }
  const [party = null, ...others] = new Set((row.is_input ? outputs : inputs).map(({ account }) => account));
  const memo = row.is_input ? null : memoIn(transfer[1][row.entry_index]);
  return [{ amount: row.delta, counterparty: others.length === 0 ? party : null, memo }];
}

function memoIn(output: Output | undefined): string | null {
  const memo = output?.extra.memo;
  return typeof memo === 'string' ? chainText(memo) : null;
}

export async function* readHistory(
  client: ChainClient,
  account: AccountId,
  after: number,
  assetOf: (id: AssetId) => Promise<Asset>,
): AsyncIterable<HistoryEntry[]> {
  const movements = await readMovements(client, account, Math.floor(after / IDS_A_BLOCK) - 1);
  const entries: HistoryEntry[] = [];
  for (const movement of movements) {
    const { row, transaction, transfer, operation, opIndex } = movement;
    const input = transfer?.[0][row.entry_index];
    const spent = row.is_input && { signedBy: signedByIn(transaction, opIndex, account, input?.descriptor) };
    const asset = await assetOf(row.asset_id);
    for (const share of sharesOf(movement)) {
      entries.push({
        ...share,
        ...spent,
        id: Math.max(entries.at(-1)?.id ?? 0, row.block_height * IDS_A_BLOCK) + 1,
        direction: row.is_input ? 'out' : 'in',
        asset,
        operation: chainText(operation),
        txRid: row.tx_rid,
        opIndex,
        height: row.block_height,
        timestamp: row.timestamp,
      });
    }
  }
  const wanted = entries.filter(({ id }) => id > after);
  while (wanted.length > 0) yield wanted.splice(-PAGE_SIZE).reverse();
}
