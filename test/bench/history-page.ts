import { hash } from 'node:crypto';
import { decodeGtv } from '../../main/postchain/gtv/decode.ts';
import { recording } from '../support/recordings.ts';

export const PAGE_ROWS = 100;

const exchanges = recording('ft4-1.1.0/04-pagination').filter(({ step }) => step.startsWith('history (all)'));
const recordedRows = exchanges
  .flatMap(({ responseBodyHex }) => decodeGtv(Buffer.from(responseBodyHex, 'hex')).data)
  .filter((row) => row.operation_name === 'ft4.transfer');

export const ACCOUNT = exchanges[0].requestDecoded[1].account_id.slice(2, -1).toUpperCase();

/**
 * A full page of FT4 history, down from the row `newest`. No recorded page is that long, so a real node's
 * transfers are repeated, each time with an id, a block, an amount and a transaction RID of its own.
 */
export function historyPage(newest) {
  const data = Array.from({ length: PAGE_ROWS }, (_, i) => {
    const id = newest - i;
    const row = recordedRows[id % recordedRows.length];
    return {
      ...row,
      id,
      block_height: id,
      timestamp: recordedRows[0].timestamp + 1000 * id,
      delta: 1000n * BigInt(id),
      tx_rid: new Uint8Array(hash('sha256', String(id), 'buffer')),
    };
  });
  return { data, next_cursor: newest > PAGE_ROWS ? String(newest - PAGE_ROWS) : null };
}
