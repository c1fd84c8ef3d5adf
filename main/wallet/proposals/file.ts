import { REQUEST_FILE } from '../../../shared/bridge.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import type { RequestFormat } from '../../../shared/contract/proposals.ts';
import { jsonEscape } from '../../../shared/text.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { encodeGtv } from '../../postchain/gtv/encode.ts';
import { formatLiteral } from '../../postchain/literal/format.ts';
import { encodeTransaction } from '../../postchain/transaction.ts';
import type { Bundle, Copy } from '../../signing/request-file.ts';
import type { ProposalRecord } from '../../store/tables/proposals.ts';
import { signedBy } from './checking.ts';
import { onlyCopy } from './copies.ts';
import { ProposalError } from './errors.ts';

export async function writeProposal(bundle: Bundle, format: RequestFormat): Promise<string> {
  if (format === 'latchkey') {
    const content = bundle.isPayout
      ? { payout: await mapConcurrently(bundle.copies, written) }
      : written(onlyCopy(bundle));
    // In ASCII, so that no editor or chat on its way can normalise a memo into other bytes.
    return `${JSON.stringify({ ...REQUEST_FILE, ...content, variants: bundle.variants }, null, 2).replace(/[^\n -~]/g, jsonEscape)}\n`;
  }
  const { transaction, txRid } = onlyCopy(bundle);
  const bytes = encodeTransaction(transaction);
  if (format === 'hex') return toHex(bytes);
  if (txRid) return toHex(encodeGtv({ transaction: bytes, txRid: fromHex(txRid) }));
  throw new ProposalError(
    "chr's file names the transaction's id, which is not known offline. Sign it first.",
  );
}

function written({ transaction: { chainRid, operations, signers, signatures }, txRid, counter, rows }: Copy) {
  const transaction = {
    chain: chainRid,
    operations: operations.map(({ name, args }) => ({ name, args: args.map(formatLiteral) })),
    signers: signers.map(toHex),
    signatures: signatures.map(toHex),
  };
  return { transaction, txRid, counter, rows };
}

/** It names who has signed, so that the copies that come back do not overwrite each other. */
export function fileNameOf({ id, tallies }: ProposalRecord, format: RequestFormat): string {
  const ending = { latchkey: `.${REQUEST_FILE.format}`, chr: '', hex: '.hex' }[format];
  const marks = signedBy({ tallies })
    .map((signer) => `-${signer.slice(-4)}`)
    .slice(0, 10);
  return `proposal-${id.slice(0, 8)}${marks.join('') || '-unsigned'}${ending}`;
}
