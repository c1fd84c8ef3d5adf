import type { RelaySet } from '../../shared/relays.ts';
import { type Batch, openBatch } from './batch.ts';
import { CommitProof, verifySuccess } from './comet/verify.ts';
import { fileFormat } from './files.ts';
import { getChainId, type Transaction } from './ids.ts';

const file = fileFormat('latchkey-relay-receipt', 'relay receipt', CommitProof);

/** What a receipt proves. */
export interface Committed {
  address: string;
  batchId: string;
  sequence: number;
  kind: 'write' | 'remove';
  /** A removal's are the entries of the removal history. */
  transactions: Transaction[];
  chainIds: string[];
  height: number;
  /** When the relays voted for the block. */
  time: number;
  /** The names of the relays that did. */
  signers: string[];
}

/** It holds evidence and nothing else, so that all of it is checked when it is read. */
export const formatReceipt: (commitProof: CommitProof) => string = file.format;

/** Works offline. The set says whose signatures count, so it must come from a source that you trust. */
export function checkReceipt(receipt: string | Uint8Array, set: RelaySet): Committed {
  return checkCommitProof(file.parse(receipt), set).committed;
}

/** The chain that a receipt claims to be of, for choosing the set to check it against. */
export function chainIdOfReceipt(receipt: string | Uint8Array): string {
  return file.parse(receipt).block.header.chain_id;
}

export function checkCommitProof(
  commitProof: CommitProof,
  set: RelaySet,
): { batch: Batch; committed: Committed } {
  const { bytes, signers, height } = verifySuccess(commitProof, set);
  const batch = openBatch(bytes);
  const { address, id: batchId, sequence, kind, items } = batch;
  return {
    batch,
    committed: {
      address,
      batchId,
      sequence,
      kind,
      transactions: items.map(({ data, fingerprint }) => ({ data, fingerprint })),
      chainIds: [...new Set(items.map(({ fingerprint }) => getChainId(address, fingerprint)))],
      height,
      // A block's own time is that of the votes for the one before it, which on an idle chain is long ago.
      time: Date.parse(commitProof.nextBlock.header.time),
      signers: set.relays.filter((relay) => signers.includes(relay)).map(({ name }) => name),
    },
  };
}
