import { fromHex } from '../../../shared/bytes.ts';
import { decodeHeader } from '../../postchain/block.ts';
import { decodeGtv } from '../../postchain/gtv/decode.ts';
import { encodeGtv } from '../../postchain/gtv/encode.ts';
import type { Chain } from '../chain/chain.ts';
import { blocks, transactions } from '../chain/ledger.ts';
import { Module } from '../dapp/module.ts';
import type { Row, Tables } from '../dapp/tables.ts';
import { boolean, bytes, gtv, integer, nullable } from '../dapp/types.ts';

export const ANCHOR_OPERATION = '__anchor_block_header';
const MAX_BLOCKS_AT_ONCE = 500;

/** What both the cluster's and the system's anchoring chain run. */
export const anchoring = new Module('anchoring_chain_common');

const header = {
  blockchain_rid: bytes,
  block_height: integer,
  block_rid: bytes,
  block_header: bytes,
  witness: bytes,
  timestamp: integer,
};
const AnchoredBlock = anchoring.struct('anchored_block', header);
const Reference = anchoring.struct('anchoring_tx', { tx_rid: bytes, tx_data: bytes, tx_op_index: integer });

const anchors = anchoring.entity(
  'anchor_block',
  { ...header, tx_rid: bytes, tx_op_index: integer },
  { keys: [['block_rid'], ['blockchain_rid', 'block_height']], indexes: [['blockchain_rid']] },
);

anchoring.operation(
  ANCHOR_OPERATION,
  { block_rid: bytes, header: gtv, witness: bytes },
  ({ db, txRid, index }, { block_rid, header, witness }) => {
    const block_header = encodeGtv(header);
    const { chainRid, height, timestamp } = decodeHeader(block_header);
    const block = { blockchain_rid: fromHex(chainRid), block_height: height, block_rid, timestamp };
    db.create(anchors, { ...block, block_header, witness, tx_rid: txRid, tx_op_index: index });
  },
);

const ofBlock = { blockchain_rid: bytes, block_rid: bytes };

anchoring.query('is_block_anchored', ofBlock, boolean, ({ db }, args) =>
  isAnchored(db, args.blockchain_rid, args.block_rid),
);

anchoring.query('get_anchoring_transaction_for_block_rid', ofBlock, nullable(Reference), ({ db }, where) => {
  const found = db.find(anchors, where);
  if (!found) return null;
  const { tx_rid, tx_op_index } = found;
  return { tx_rid, tx_op_index, tx_data: db.get(transactions, { rid: tx_rid }).data };
});

anchoring.query(
  'get_last_anchored_block',
  { blockchain_rid: bytes },
  nullable(AnchoredBlock),
  ({ db }, args) => anchorView(lastAnchored(db, args.blockchain_rid)),
);

anchoring.query(
  'get_anchored_block_at_height',
  { blockchain_rid: bytes, height: integer },
  nullable(AnchoredBlock),
  ({ db }, { blockchain_rid, height }) =>
    anchorView(db.find(anchors, { blockchain_rid, block_height: height })),
);

export function isAnchored(db: Tables, blockchain_rid: Uint8Array, block_rid: Uint8Array): boolean {
  return db.find(anchors, { blockchain_rid, block_rid }) !== undefined;
}

/** Records on one chain the blocks of others that it lacks. With none lacking, it builds no block. */
export function anchor(target: Chain, sources: Chain[]): void {
  const lastOf = ({ definition }: Chain) => lastAnchored(target.db, fromHex(definition.rid));
  const wasWiped = (source: Chain) => {
    const last = lastOf(source);
    return last && !source.db.find(blocks, { rid: last.block_rid });
  };
  // A chain that starts anew has other blocks at the anchored heights, and its old ones must prove nothing.
  if (sources.some(wasWiped)) target.wipe();

  for (;;) {
    const lacking = sources.flatMap((source) =>
      source.db.all(
        blocks,
        { height: { above: lastOf(source)?.block_height } },
        { limit: MAX_BLOCKS_AT_ONCE },
      ),
    );
    if (lacking.length === 0) return;
    target.runAsNode(
      lacking.slice(0, MAX_BLOCKS_AT_ONCE).map(({ rid, header, witness }) => ({
        name: ANCHOR_OPERATION,
        args: [rid, decodeGtv(header), witness],
      })),
    );
  }
}

function lastAnchored(db: Tables, blockchain_rid: Uint8Array): Row<typeof anchors> | undefined {
  return db.all(anchors, { blockchain_rid }, { newestFirst: true, limit: 1 })[0];
}

function anchorView(row: Row<typeof anchors> | undefined) {
  if (!row) return null;
  const { rowid, tx_rid, tx_op_index, ...block } = row;
  return block;
}
