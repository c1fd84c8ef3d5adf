import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import type { OperationRef } from '../../../shared/contract/activity.ts';
import { type AccountId, type AssetId, TxRid } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { ABORT_EARLY, bytes, wire } from '../../postchain/shapes.ts';
import { systemAccount } from '../../postchain/system-accounts.ts';
import { type Operation, transactionRid } from '../../postchain/transaction.ts';
import { decodeIfAble } from '../signed-by.ts';
import type { Transfer } from '../tokens.ts';
import type { HeldEntry } from '../unclaimed.ts';
import { listDeposits } from './deposits.ts';
import { authorisedAccount, FT4_ARGUMENTS, RECALL } from './operations.ts';
import { pages } from './pages.ts';

export const recallArguments = z.tuple([wire(TxRid), z.int()]);

/** How far back the pool's own history is searched, where the chain has no list of deposits. */
const MAX_POOL_ENTRIES = 1000;

const poolEntryReply = z.object({ id: z.int(), op_index: z.int(), tx_data: bytes });

/** The plain transfer that an operation made, read from the bytes that have its transaction's id. */
export async function readSent(
  client: ChainClient,
  { txRid, opIndex }: OperationRef,
): Promise<Transfer | null> {
  return transferAt(await operationsOf(client, txRid), opIndex);
}

/**
 * For each of an account's entries that came out of the pool, oldest first, the transfer that had put those tokens
 * in. Null where the chain does not tell.
 */
export async function readOrigins(
  client: ChainClient,
  account: AccountId,
  entries: HeldEntry[],
): Promise<(Transfer | null)[]> {
  const claims = entries.filter(({ operation }) => operation !== RECALL);
  const deposits = claims.length > 0 ? await readClaimed(client, account, claims) : [];
  const origins: (Transfer | null)[] = [];
  for (const entry of entries) {
    const fits = (transfer: Transfer | null) =>
      transfer?.assetId === entry.asset.id && transfer.amount === entry.amount;
    if (entry.operation === RECALL) {
      const { args } = (await operationsOf(client, entry.txRid))[entry.opIndex] ?? {};
      const [txRid, opIndex = 0] = recallArguments.safeParse(args, ABORT_EARLY).data ?? [];
      const sent = txRid ? await readSent(client, { txRid, opIndex }) : null;
      origins.push(fits(sent) ? sent : null);
    } else {
      // An opening pays out each deposit by itself, in the order that they came.
      const index = deposits.findIndex(fits);
      origins.push(index < 0 ? null : (deposits.splice(index, 1)[0] ?? null));
    }
  }
  return origins;
}

async function readClaimed(client: ChainClient, to: AccountId, claims: HeldEntry[]): Promise<Transfer[]> {
  const rows = await listDeposits(client, to);
  if (!rows) return searchPool(client, to, claims);
  return rows.flatMap((row) =>
    row?.state === 'done'
      ? {
          source: row.sender_blockchain_rid,
          from: row.sender_id,
          to,
          assetId: row.asset_id,
          amount: row.amount,
        }
      : [],
  );
}

/** FT4 1.0 has no list of deposits. It lets only one of an asset wait for an id, so the last before the claim is it. */
async function searchPool(client: ChainClient, to: AccountId, claims: HeldEntry[]): Promise<Transfer[]> {
  const received = { account_id: fromHex(systemAccount(client.chainRid, 'FT4_POOL')), filter: [1] };
  const found = new Map<AssetId, Transfer>();
  let searched = 0;
  for await (const page of pages(client, 'ft4.get_transfer_history', received, poolEntryReply)) {
    for (const { id, tx_data, op_index } of page) {
      const transfer =
        id < (claims[0]?.id ?? 0) ? transferAt(decodeIfAble(tx_data)?.operations, op_index) : null;
      if (transfer?.to === to && !found.has(transfer.assetId)) found.set(transfer.assetId, transfer);
    }
    searched += page.length;
    if (found.size >= claims.length || searched >= MAX_POOL_ENTRIES) break;
  }
  return [...found.values()];
}

function transferAt(operations: Operation[] = [], index: number): Transfer | null {
  const { name, args } = operations[index] ?? {};
  const from = authorisedAccount(operations[index - 1]);
  const terms = name === 'ft4.transfer' && FT4_ARGUMENTS[name].safeParse(args, ABORT_EARLY).data;
  return from && terms ? { from, to: terms[0], assetId: terms[1], amount: terms[2] } : null;
}

/** The chain may have changed its hash version since. */
async function operationsOf(client: ChainClient, txRid: TxRid): Promise<Operation[]> {
  const info = await client.transactionInfo(txRid);
  const body = info && decodeIfAble(info.data);
  const isIt = body && ([1, 2] as const).some((version) => transactionRid(body, version) === txRid);
  return isIt ? body.operations : [];
}
