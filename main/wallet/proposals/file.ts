import { REQUEST_FILE } from '../../../shared/bridge.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import type { RequestFormat } from '../../../shared/contract/proposals.ts';
import { encodeGtv } from '../../postchain/gtv/encode.ts';
import { formatLiteral } from '../../postchain/literal/format.ts';
import { decodeTransaction } from '../../postchain/transaction.ts';
import type { ProposalRecord } from '../../store/tables/proposals.ts';
import { ProposalError } from './errors.ts';

/** The counter at which its EVM signatures begin, if they are all of one descriptor. */
export function firstCounterOf({ counters }: Pick<ProposalRecord, 'counters'>): number | undefined {
  const descriptors = new Set(counters.map(({ account, descriptor }) => account + descriptor));
  return descriptors.size === 1 ? counters[0]?.counter : undefined;
}

export function writeProposal(proposal: ProposalRecord, format: RequestFormat): string {
  const { bytes, txRid } = proposal;
  if (format === 'hex') return toHex(bytes);
  if (format === 'chr') {
    if (txRid) return toHex(encodeGtv({ transaction: bytes, txRid: fromHex(txRid) }));
    throw new ProposalError(
      "chr's file names the transaction's id, which is not known offline. Sign it first.",
    );
  }
  const { chainRid, operations, signers, signatures } = decodeTransaction(bytes);
  const transaction = {
    chain: chainRid,
    operations: operations.map(({ name, args }) => ({ name, args: args.map(formatLiteral) })),
    signers: signers.map(toHex),
    signatures: signatures.map(toHex),
  };
  const file = { ...REQUEST_FILE, transaction, txRid: txRid ?? undefined, counter: firstCounterOf(proposal) };
  // In ASCII, so that no editor or chat on its way can normalise a memo into other bytes.
  const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(file, null, 2).replace(/[^\n -~]/g, escaped)}\n`;
}

/** It names who has signed, so that the copies that come back do not overwrite each other. */
export function fileNameOf({ id, tallies }: ProposalRecord, format: RequestFormat): string {
  const signed = tallies.flatMap(({ signers }) => signers).filter(({ hasSigned }) => hasSigned);
  const ending = { latchkey: `.${REQUEST_FILE.format}`, chr: '', hex: '.hex' }[format];
  const marks = signed.map(({ signer }) => `-${signer.slice(-4)}`).slice(0, 10);
  return `proposal-${id.slice(0, 8)}${marks.join('') || '-unsigned'}${ending}`;
}
