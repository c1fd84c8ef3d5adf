import { equalBytes, fromHex, toHex } from '../../../shared/bytes.ts';
import { ChainRid } from '../../../shared/ids.ts';
import { blockRid } from '../../postchain/block.ts';
import type { Gtv, GtvInput } from '../../postchain/gtv/value.ts';
import { merkleHash, toHashVersion } from '../../postchain/merkle.ts';
import { rootOfPath } from '../../postchain/proofs/path.ts';
import { checkWitness, decodeProof } from '../../postchain/proofs/verify.ts';
import { decodeTransaction, type Operation, transactionHash } from '../../postchain/transaction.ts';
import type { NodeContext } from '../chain/definition.ts';
import { NODE_PUBLIC_KEY } from '../chain/ledger.ts';
import { asDappError, ensure } from '../dapp/errors.ts';
import type { OperationContext } from '../dapp/module.ts';
import { operationArguments } from '../dapp/records.ts';
import { bytes, integer } from '../dapp/types.ts';
import { ANCHOR_OPERATION } from './anchoring.ts';

export const ICCF_PROOF = 'iccf_proof';

const withinCluster = { source: bytes, hash: bytes, proof: bytes };
const acrossClusters = { anchoring_tx: bytes, op_index: integer, anchoring_proof: bytes };

/** The node checks a transaction's proofs when it is posted. Running them does nothing. */
export function checkProofs(operations: Operation[], network: NodeContext): void {
  const proven = new Set<string>();
  for (const { args } of operations) {
    const hash = toHex(asDappError(() => checkProof(args, network)));
    ensure(!proven.has(hash), `Transaction hash ${hash} is proved twice`);
    proven.add(hash);
  }
}

/**
 * Whether the running transaction proves another, given as `[body, signatures]`. FT4 takes only the
 * six-argument form, which a dapp can waive for chains of its own cluster.
 */
export function isProved(
  { operations }: Pick<OperationContext, 'operations'>,
  transaction: GtvInput,
  { withinClusterToo = false } = {},
): boolean {
  return operations.some(({ name, args }) => {
    const [, hash, proof] = args;
    if (name !== ICCF_PROOF || !(hash instanceof Uint8Array && proof instanceof Uint8Array)) return false;
    // The hash covers the chain's RID, and the source's header says under which version it was taken.
    const { version } = asDappError(() => read(proof));
    return (withinClusterToo || args.length === 6) && equalBytes(hash, merkleHash(transaction, version));
  });
}

/** In the words of Rell's ICCF library. */
export function ensureProof(...given: Parameters<typeof isProved>): void {
  ensure(isProved(...given), 'No proof operation present for TX');
}

function checkProof(args: Gtv[], network: NodeContext): Uint8Array {
  ensure(args.length === 3 || args.length === 6, `${ICCF_PROOF} takes 3 or 6 arguments, not ${args.length}`);
  const { source, hash, proof } = operationArguments(withinCluster, args.slice(0, 3));
  const sourceRid = ChainRid.safeParse(source).data;
  ensure(
    sourceRid && network.definitions.some(({ rid }) => rid === sourceRid),
    `Unknown source blockchain ${toHex(source)}`,
  );
  const block = blockThatHolds(hash, read(proof), sourceRid);
  if (args.length === 3) {
    ensure(
      network.isAnchored(sourceRid, block),
      'Source block is not anchored in the cluster anchoring chain',
    );
    return hash;
  }

  const { anchoring_tx, op_index, anchoring_proof } = operationArguments(acrossClusters, args.slice(3));
  const cluster = network.definitions.find(({ role }) => role === 'cluster anchoring');
  ensure(cluster, 'This node has no anchoring chains');
  const [anchor, anchorProof] = [decodeTransaction(anchoring_tx), read(anchoring_proof)];
  const anchorBlock = blockThatHolds(transactionHash(anchor, anchorProof.version), anchorProof, cluster.rid);
  const recording = anchor.operations[op_index];
  const [recorded] = recording?.name === ANCHOR_OPERATION ? recording.args : [];
  ensure(
    recorded instanceof Uint8Array && equalBytes(recorded, fromHex(block)),
    `Operation ${op_index} of the anchoring transaction does not anchor the source block`,
  );
  ensure(
    network.isAnchored(cluster.rid, anchorBlock),
    'Cluster anchoring block is not anchored in the system anchoring chain',
  );
  return hash;
}

function read(proof: Uint8Array) {
  const parts = decodeProof(proof);
  return { ...parts, version: toHashVersion(parts.header.extra.merkle_hash_version ?? 1) };
}

function blockThatHolds(hash: Uint8Array, proof: ReturnType<typeof read>, chain: ChainRid) {
  const { header, blockHeader, merkleProofTree, txIndex, witness, version } = proof;
  ensure(header.chainRid === chain, `The proof's block is not of blockchain ${chain}`);
  ensure(equalBytes(proof.hash, hash), 'The proof is of another transaction hash');
  ensure(
    equalBytes(rootOfPath(merkleProofTree, txIndex, hash), header.merkleRoot),
    "The proof's path does not lead to the block's Merkle root",
  );
  const block = blockRid(blockHeader, version);
  checkWitness(witness, block, [NODE_PUBLIC_KEY]);
  return block;
}
