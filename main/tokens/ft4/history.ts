import * as z from 'zod';
import type { Asset } from '../../../shared/assets.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { AccountId, AssetId, TxRid } from '../../../shared/ids.ts';
import { STAKE } from '../../../shared/staking.ts';
import { chainText, truncated } from '../../../shared/text.ts';
import { memoize } from '../../async/memoize.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { bytes, flag } from '../../postchain/shapes.ts';
import type { Operation, TransactionBody } from '../../postchain/transaction.ts';
import { ifOffered } from '../optional.ts';
import { decodeIfAble, signedByIn } from '../signed-by.ts';
import { BEGIN_BLOCK, findPayers } from '../staking/payers.ts';
import type { HistoryEntry } from '../tokens.ts';
import { remotePartyOf } from './cross-chain.ts';
import { authorisedAccount, FT4_ARGUMENTS, memoOf } from './operations.ts';
import { allItems, pages } from './pages.ts';
import { amountReply, listedAssetReply } from './replies.ts';

const ONE_SIDED = new Set(['ft4.admin.mint', 'ft4.burn']);
const BOTH_DIRECTIONS = [null];
const ONLY_SENT = [0];
/** The size of the first page where a history is known. It mostly has little that is new, and a full page is 88 KB. */
const FIRST_PAGE_SIZE = 5;

/** `is_input` means that the account was an input of the transfer: the tokens left it. */
const rowReply = z.object({
  id: z.int(),
  delta: amountReply,
  asset: listedAssetReply,
  is_input: flag,
  operation_name: z.string(),
  op_index: z.int(),
  tx_rid: TxRid,
  tx_data: bytes,
  block_height: z.int(),
  timestamp: z.int(),
});
type Row = z.output<typeof rowReply> & { asset: Asset };

const hasAsset = (row: z.output<typeof rowReply>): row is Row => row.asset !== null;

const isPaidByChain = (row: Row) => row.operation_name === BEGIN_BLOCK && !row.is_input;

const sidesReply = z.array(
  z.object({ rowid: z.int().optional(), account_id: AccountId, asset_id: AssetId, is_input: flag }),
);

export async function* readHistory(client: ChainClient, account: AccountId, after: number) {
  const stakes = memoize((staker: AccountId) => readStakes(client, staker));
  for await (const rows of rowPages(client, account, after > 0 ? FIRST_PAGE_SIZE : null)) {
    const entries: HistoryEntry[] = [];
    // Each row carries its whole transaction, which its neighbours often share.
    const decoded = memoize(
      (row: Row) => decodeIfAble(row.tx_data),
      (row) => row.tx_rid,
    );
    const newer = rows.filter(({ id }) => id > after);
    const readable = newer.filter(hasAsset);
    const payers = await findPayers(readable.filter(isPaidByChain), {
      chainRid: client.chainRid,
      askPayer: (row) => askForParty(client, account, row),
      stakes: () => stakes(account),
    });
    const partyOf = async (row: Row) =>
      payers.has(row.id) ? (payers.get(row.id) ?? null) : askForParty(client, account, row);
    for (const row of readable) entries.push(await toEntry(account, row, decoded(row), partyOf));
    if (entries.length > 0) yield entries;
    if (newer.length < rows.length) return;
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
    for (const row of rows.filter(hasAsset)) {
      if (row.block_height <= height) return null;
      const transaction = decodeIfAble(row.tx_data);
      const operations = transaction?.operations ?? [];
      if (await isWanted(operations))
        return {
          ...(await toEntry(account, row, transaction, (row) => askForParty(client, account, row))),
          operations,
        };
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

async function readStakes(client: ChainClient, account: AccountId) {
  const args = { account_id: fromHex(account), filter: ONLY_SENT };
  const sent = await allItems(
    client,
    'ft4.get_transfer_history',
    args,
    rowReply.pick({ id: true, delta: true, operation_name: true }),
  );
  return sent.filter(({ operation_name }) => operation_name === STAKE);
}

async function toEntry(
  account: AccountId,
  row: Row,
  transaction: TransactionBody | null,
  partyOf: (row: Row) => Promise<AccountId | null>,
): Promise<HistoryEntry> {
  const operations = transaction?.operations ?? [];
  const far = row.operation_name.startsWith('ft4.crosschain.')
    ? remotePartyOf(operations, row.op_index)
    : null;
  const memo = memoOf(operations, row.op_index);
  return {
    id: row.id,
    direction: row.is_input ? 'out' : 'in',
    amount: row.delta,
    asset: row.asset,
    counterparty: ONE_SIDED.has(row.operation_name)
      ? null
      : (far?.account ?? partyInTransfer(row, operations) ?? (await partyOf(row))),
    ...(far && { otherChain: far.chain }),
    operation: chainText(row.operation_name),
    memo: memo && truncated(memo),
    txRid: row.tx_rid,
    opIndex: row.op_index,
    height: row.block_height,
    timestamp: row.timestamp,
    ...(row.is_input && { signedBy: signedByIn(transaction, row.op_index, account) }),
  };
}

/** An entry names no counterparty, but that of a plain transfer can be read from its transaction. */
function partyInTransfer(row: Row, operations: Operation[]): AccountId | undefined {
  if (row.operation_name !== 'ft4.transfer') return undefined;
  return row.is_input
    ? FT4_ARGUMENTS['ft4.transfer'].safeParse(operations[row.op_index]?.args).data?.[0]
    : authorisedAccount(operations[row.op_index - 1]);
}

async function askForParty(client: ChainClient, account: AccountId, row: Row): Promise<AccountId | null> {
  const args = { tx_rid: fromHex(row.tx_rid), op_index: row.op_index };
  const sides = await ifOffered(client.query('ft4.get_transfer_details', args, { shape: sidesReply }), []);
  const opposite = sides.filter((side) => side.asset_id === row.asset.id && side.is_input !== row.is_input);
  // The chain pays many accounts in one operation, and lists each payer just before its recipient.
  const payer = isPaidByChain(row) ? sides[sides.findIndex(({ rowid }) => rowid === row.id) - 1] : undefined;
  if (payer && opposite.includes(payer)) return payer.account_id;
  // An opening both pays the account its deposit and takes the fee from it.
  const [party, ...others] = new Set(opposite.map((side) => side.account_id).filter((id) => id !== account));
  return party !== undefined && others.length === 0 ? party : null;
}
