import * as z from 'zod/mini';
import { equalBytes, fromHex } from '../../../shared/bytes.ts';
import { BlockRid, ChainRid, TxRid } from '../../../shared/ids.ts';
import type { ChainClient } from '../client.ts';
import type { Directory } from '../directory.ts';
import { type Cancellable, type RidInput, toRid } from '../options.ts';
import { flag, wire } from '../shapes.ts';
import { InvalidProofError } from './errors.ts';
import { proveTransaction } from './prove.ts';
import type { ProvenTransaction } from './verify.ts';

/** The transaction by which an anchoring chain recorded a block, and the block's place in it. */
export interface Anchor extends ProvenTransaction {
  index: number;
}

/** `cluster` records the transaction's block, and `system` records the block of `cluster`. */
export type Anchoring =
  | { level: 'none' }
  | { level: 'cluster'; cluster: Anchor }
  | { level: 'system'; cluster: Anchor; system: Anchor };

const reference = z.nullable(z.object({ tx_rid: wire(TxRid), tx_op_index: z.int() }));

/** The word of the anchoring chain's nodes, with no proof. */
export async function isBlockAnchored(
  anchoring: ChainClient,
  chain: RidInput,
  block: RidInput,
  { signal }: Cancellable = {},
): Promise<boolean> {
  return anchoring.query('is_block_anchored', blockArgs(chain, block), { shape: flag, signal });
}

/** How far a transaction's block is anchored by now. Each anchor is proven in turn. */
export async function proveAnchoring(
  directory: Directory,
  proven: ProvenTransaction,
  options: Cancellable = {},
): Promise<Anchoring> {
  const clusterChain = await directory.anchoringClient(proven.chainRid, options);
  const cluster = await proveAnchor(directory, clusterChain, proven, options);
  if (!cluster) return { level: 'none' };
  const systemChain = await directory.systemAnchoringClient(options);
  const system = systemChain && (await proveAnchor(directory, systemChain, cluster, options));
  return system ? { level: 'system', cluster, system } : { level: 'cluster', cluster };
}

export async function proveAnchor(
  directory: Directory,
  anchoring: ChainClient,
  anchored: ProvenTransaction,
  { signal }: Cancellable,
): Promise<Anchor | null> {
  const args = blockArgs(anchored.chainRid, anchored.block.rid);
  const found = await anchoring.query('get_anchoring_transaction_for_block_rid', args, {
    shape: reference,
    signal,
  });
  const proven = found && (await proveTransaction(anchoring, found.tx_rid, { directory, signal }));
  return proven && asAnchor(proven, found.tx_op_index, anchored);
}

/** A block is recorded as its RID, header and witness: by an operation of its own, or as an entry of a batch. */
export function asAnchor(proven: ProvenTransaction, index: number, anchored: ProvenTransaction): Anchor {
  const { operations } = proven.transaction;
  const [batch] = operations.find(({ name }) => name === '__batch_anchor_block_header')?.args ?? [];
  const single = operations[index]?.name === '__anchor_block_header' ? operations[index].args : undefined;
  const entry = Array.isArray(batch) ? batch[index] : single;
  const [rid] = Array.isArray(entry) ? entry : [];
  if (rid instanceof Uint8Array && equalBytes(rid, fromHex(anchored.block.rid))) return { ...proven, index };
  throw new InvalidProofError('its anchoring transaction does not record its block');
}

function blockArgs(chain: RidInput, block: RidInput) {
  return { blockchain_rid: fromHex(toRid(ChainRid, chain)), block_rid: fromHex(toRid(BlockRid, block)) };
}
