import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import { AccountId, AssetId, TxRid } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { memoize } from '../../async/memoize.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { bytes, flag } from '../../postchain/shapes.ts';
import { decodeTransaction, type Operation } from '../../postchain/transaction.ts';
import { ifOffered } from '../optional.ts';
import type { HistoryEntry } from '../tokens.ts';
import { remotePartyOf } from './cross-chain.ts';
import { authorisedAccount, FT4_ARGUMENTS, memoOf } from './operations.ts';
import { pages } from './pages.ts';
import { amountReply, assetReply } from './replies.ts';

const ONE_SIDED = new Set(['ft4.admin.mint', 'ft4.burn']);
const BOTH_DIRECTIONS = [null];
/** The size of the first page where a history is known. It mostly has little that is new, and a full page is 88 KB. */
const FIRST_PAGE_SIZE = 5;

/** `is_input` means that the account was an input of the transfer: the tokens left it. */
const rowReply = z.object({
  id: z.int(),
  delta: amountReply,
  asset: assetReply,
  is_input: flag,
  operation_name: z.string(),
  op_index: z.int(),
  tx_rid: TxRid,
  tx_data: bytes,
  block_height: z.int(),
  timestamp: z.int(),
});
type Row = z.output<typeof rowReply>;

const sidesReply = z.array(z.object({ account_id: AccountId, asset_id: AssetId, is_input: flag }));

export async function* readHistory(client: ChainClient, account: AccountId, after: number) {
  for await (const rows of rowPages(client, account, after > 0 ? FIRST_PAGE_SIZE : null)) {
    const entries: HistoryEntry[] = [];
    // Each row carries its whole transaction, which its neighbours often share.
    const decoded = memoize(operationsOf, (row) => row.tx_rid);
    for (const row of rows.filter(({ id }) => id > after))
      entries.push(await toEntry(client, row, decoded(row)));
    if (entries.length > 0) yield entries;
    if (entries.length < rows.length) return;
  }
}

/** The newest entry, in a block above `height`, of a transaction whose operations are wanted. */
export async function findEntry(
  client: ChainClient,
  account: AccountId,
  height: number,
  isWanted: (operations: Operation[]) => Promise<boolean>,
) {
  for await (const rows of rowPages(client, account)) {
    for (const row of rows) {
      if (row.block_height <= height) return null;
      const operations = operationsOf(row);
      if (await isWanted(operations)) return { ...(await toEntry(client, row, operations)), operations };
    }
  }
  return null;
}

function rowPages(client: ChainClient, account: AccountId, firstSize: number | null = null) {
  return pages(
    client,
    'ft4.get_transfer_history',
    { account_id: fromHex(account), filter: BOTH_DIRECTIONS },
    rowReply,
    firstSize,
  );
}

async function toEntry(client: ChainClient, row: Row, operations: Operation[]): Promise<HistoryEntry> {
  const far = row.operation_name.startsWith('ft4.crosschain.')
    ? remotePartyOf(operations, row.op_index)
    : null;
  return {
    id: row.id,
    direction: row.is_input ? 'out' : 'in',
    amount: row.delta,
    asset: row.asset,
    counterparty: ONE_SIDED.has(row.operation_name)
      ? null
      : (far?.account ?? partyInTransfer(row, operations) ?? (await askForParty(client, row))),
    ...(far && { otherChain: far.chain }),
    operation: visible(row.operation_name),
    memo: memoOf(operations, row.op_index),
    txRid: row.tx_rid,
    opIndex: row.op_index,
    height: row.block_height,
    timestamp: row.timestamp,
  };
}

/** An entry names no counterparty, but that of a plain transfer can be read from its transaction. */
function partyInTransfer(row: Row, operations: Operation[]): AccountId | undefined {
  if (row.operation_name !== 'ft4.transfer') return undefined;
  return row.is_input
    ? FT4_ARGUMENTS['ft4.transfer'].safeParse(operations[row.op_index]?.args).data?.[0]
    : authorisedAccount(operations[row.op_index - 1]);
}

async function askForParty(client: ChainClient, row: Row): Promise<AccountId | null> {
  const args = { tx_rid: fromHex(row.tx_rid), op_index: row.op_index };
  const sides = await ifOffered(client.query('ft4.get_transfer_details', args, { shape: sidesReply }), []);
  const opposite = sides.filter((side) => side.asset_id === row.asset.id && side.is_input !== row.is_input);
  const [party, ...others] = new Set(opposite.map((side) => side.account_id));
  return party !== undefined && others.length === 0 ? party : null;
}

/** Anyone can pay into an account with a transaction past our limits. That must not block its history. */
function operationsOf(row: Row): Operation[] {
  try {
    return decodeTransaction(row.tx_data).operations;
  } catch {
    return [];
  }
}
