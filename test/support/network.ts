import { blockRid, encodeHeader, encodeWitness } from '../../main/postchain/block.ts';
import { decodeGtv } from '../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../main/postchain/gtv/encode.ts';
import { hashPair, merkleHash } from '../../main/postchain/merkle.ts';
import { publicKeyOf, signDigest } from '../../main/postchain/signature.ts';
import { encodeTransaction, transactionHash, transactionRid } from '../../main/postchain/transaction.ts';
import { fromHex, toHex } from '../../shared/bytes.ts';
import { error, gtv, json, queries, raw, routes, startNode } from './nodes.ts';

export const NODE_KEYS = [1, 2, 3, 4].map((byte) => new Uint8Array(32).fill(byte));
export const SIGNERS = NODE_KEYS.map(publicKeyOf);

/** The tree of a proof: built upwards from the leaves, keeping only the branch that holds `index`. */
function pathTo(index, hashes) {
  let level = hashes.map((value, i) => ({
    hash: merkleHash(value, 2),
    tree: i === index && [101, i, value],
  }));
  const treeOf = (node) => node?.tree || [100, node?.hash ?? new Uint8Array(32)];
  while (level.length > 2) {
    level = level.flatMap((left, i, all) => {
      const right = all[i + 1];
      if (i % 2 === 1 || !right) return i % 2 === 1 ? [] : left;
      const tree = (left.tree || right.tree) && [102, treeOf(left), treeOf(right)];
      return { hash: hashPair(0, left.hash, right.hash), tree };
    });
  }
  return [103, hashes.length, -10, treeOf(level[0]), treeOf(level[1])];
}

/** A block of unsigned transactions, given by their operations, with the evidence for each. */
export function scriptedBlock({ rid: chainRid, hashVersion }, operationLists, keys = NODE_KEYS.slice(1)) {
  const transactions = operationLists.map((operations) => ({
    chainRid,
    operations,
    signers: [],
    signatures: [],
  }));
  const hashes = transactions.map((one) => transactionHash(one, hashVersion));
  const blockHeader = encodeHeader({
    chainRid,
    previousRid: chainRid,
    merkleRoot: merkleHash(hashes, hashVersion),
    timestamp: 1000,
    height: 7,
    dependencies: null,
    extra: hashVersion === 1 ? {} : { merkle_hash_version: hashVersion },
  });
  const rid = fromHex(blockRid(blockHeader, hashVersion));
  const witness = encodeWitness(
    keys.map((key) => ({ signer: publicKeyOf(key), signature: signDigest(rid, key) })),
  );
  const entries = transactions.map((one, txIndex) => ({
    chainRid,
    signers: SIGNERS,
    rid: transactionRid(one, hashVersion),
    hash: hashes[txIndex],
    data: encodeTransaction(one),
    proof: encodeGtv({
      blockHeader,
      witness,
      txIndex,
      hash: hashes[txIndex],
      merkleProofTree: pathTo(txIndex, hashes),
    }),
  }));
  return { rid, record: [rid, decodeGtv(blockHeader), witness], entries };
}

/**
 * One node that serves a directory, a source chain with one transaction, and the two anchoring chains.
 * Each anchors its block once its `isAnchoring` is set. The cluster's does so second in its transaction.
 */
export async function startNetwork({ sourceVersion = 1, anchoringVersion = 2, inBatch = false } = {}) {
  const chain = (byte, hashVersion) => ({
    rid: byte.repeat(32),
    hashVersion,
    isAnchoring: true,
    answers: {},
  });
  const [directory, source] = [chain('DD', 2), chain('11', sourceVersion)];
  const [cluster, system] = [chain('AA', anchoringVersion), chain('BB', anchoringVersion)];
  const [neighbour, stranger] = ['22'.repeat(32), '33'.repeat(32)];

  source.block = scriptedBlock(source, [[{ name: 'first', args: [] }], [{ name: 'pay', args: [5n] }]]);
  source.entry = source.block.entries[1];
  for (const [anchoring, anchored] of [
    [cluster, source],
    [system, cluster],
  ]) {
    const records = [[new Uint8Array(32), [], new Uint8Array()], anchored.block.record];
    const operations = inBatch
      ? [{ name: '__batch_anchor_block_header', args: [records] }]
      : records.map((args) => ({ name: '__anchor_block_header', args }));
    anchoring.block = scriptedBlock(anchoring, [operations]);
    [anchoring.entry] = anchoring.block.entries;
    anchoring.index = 1;
    const has = ({ blockchain_rid, block_rid }) =>
      anchoring.isAnchoring &&
      toHex(blockchain_rid) === anchored.rid &&
      toHex(block_rid) === toHex(anchored.block.rid);
    const { rid, data } = anchoring.entry;
    anchoring.answers = {
      is_block_anchored: has,
      get_anchoring_transaction_for_block_rid: (args) =>
        has(args) ? { tx_rid: fromHex(rid), tx_data: data, tx_op_index: anchoring.index } : null,
    };
  }
  directory.answers = {
    cm_get_blockchain_api_urls: () => [node.url],
    cm_get_blockchain_cluster: ({ brid }) => (toHex(brid) === stranger ? 'green' : 'blue'),
    cm_get_cluster_info: ({ name }) => ({ name, anchoring_chain: fromHex(cluster.rid), peers: [] }),
    cm_get_system_anchoring_chain: () => fromHex(system.rid),
    cm_get_peer_info: ({ height }) => (height === 7 ? SIGNERS : []),
  };

  const serve = routes(
    Object.assign(
      { '/BRID/IID_0': raw(200, 'text/plain', directory.rid) },
      ...[directory, source, cluster, system].map(routesOf),
      {
        '/T': error(404, "Can't find transaction"),
      },
    ),
  );
  const node = await startNode((response, request) =>
    serve(response, { ...request, path: request.path.toUpperCase() }),
  );
  return { node, directory, source, cluster, system, neighbour, stranger };
}

function routesOf({ rid, hashVersion, answers, entry, block }) {
  const late = (answer) => (response) => json(answer())(response);
  return {
    [`/QUERY_GTV/${rid}`]: queries(answers),
    [`/CONFIG/${rid}/FEATURES`]: json({ merkle_hash_version: hashVersion }),
    [`/CONFIG/${rid}?HEIGHT=7`]: gtv({ signers: SIGNERS }),
    [`/TX/${rid}/${entry?.rid}/CONFIRMATIONPROOF`]: late(() => ({ proof: toHex(entry.proof) })),
    [`/TRANSACTIONS/${rid}/${entry?.rid}`]: late(() => ({
      txRID: entry.rid,
      txHash: toHex(entry.hash),
      txData: toHex(entry.data),
      blockRID: toHex(block.rid),
      blockHeight: 7,
      blockHeader: toHex(encodeGtv(block.record[1])),
      witness: toHex(block.record[2]),
      timestamp: 1000,
    })),
  };
}
