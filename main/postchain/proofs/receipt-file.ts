import * as z from 'zod/mini';
import { toHex } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { ChainRid, TxRid } from '../../../shared/ids.ts';
import { decodeText } from '../../../shared/text.ts';
import { describeMismatch } from '../mismatch.ts';
import { hexBytes, natural } from '../rest/fields.ts';
import { ABORT_EARLY } from '../shapes.ts';
import { type Anchor, type Anchoring, asAnchor } from './anchoring.ts';
import { InvalidProofError } from './errors.ts';
import { type ProvenTransaction, verifyProof } from './verify.ts';

const FORMAT = 'latchkey-receipt';
const VERSION = 1;
export const MAX_RECEIPT_BYTES = 16 * 2 ** 20;

class InvalidReceiptFileError extends LatchkeyError {
  override name = 'InvalidReceiptFileError';
}

/** Far more than any chain has. The signature of each is checked. */
const MAX_SIGNERS = 200;

const envelope = z.looseObject({ format: z.literal(FORMAT), version: z.int().check(z.positive()) });
const evidence = z.object({
  chainRid: ChainRid,
  rid: TxRid,
  hashVersion: z.literal([1, 2]),
  signers: z.array(hexBytes).check(z.maxLength(MAX_SIGNERS)),
  data: hexBytes,
  proof: hexBytes,
});
const anchor = z.extend(evidence, { index: natural });
const content = z.object({ transaction: evidence, anchors: z.array(anchor).check(z.maxLength(2)) });

/** JSON that holds the evidence and nothing else, so that all of it is checked when it is read. */
export function formatReceiptFile(
  proven: ProvenTransaction,
  anchoring: Anchoring = { level: 'none' },
): string {
  const anchors = anchorsOf(anchoring).map((one) => ({ ...stored(one), index: one.index }));
  const file = { format: FORMAT, version: VERSION, transaction: stored(proven), anchors };
  return `${JSON.stringify(file, null, 2)}\n`;
}

/**
 * Works offline. Anyone can write a receipt that is signed by keys of their own, so give the chain's
 * `signers`, or compare those of the result with a list that you trust.
 */
export function checkReceiptFile(
  file: string | Uint8Array,
  { signers }: { signers?: Uint8Array[] | undefined } = {},
): { proven: ProvenTransaction; anchoring: Anchoring } {
  const { transaction, anchors } = parse(file);
  const proven = verified({ ...transaction, signers: signers ?? transaction.signers });
  const [first, second] = anchors;
  if (!first) return { proven, anchoring: { level: 'none' } };
  const cluster = asAnchor(verified(first), first.index, proven);
  if (!second) return { proven, anchoring: { level: 'cluster', cluster } };
  const system = asAnchor(verified(second), second.index, cluster);
  return { proven, anchoring: { level: 'system', cluster, system } };
}

function anchorsOf(anchoring: Anchoring): Anchor[] {
  if (anchoring.level === 'none') return [];
  return anchoring.level === 'cluster' ? [anchoring.cluster] : [anchoring.cluster, anchoring.system];
}

function stored({ chainRid, rid, hashVersion, signers, data, proof }: ProvenTransaction) {
  return { chainRid, rid, hashVersion, signers: signers.map(toHex), data: toHex(data), proof: toHex(proof) };
}

function verified(claim: z.output<typeof evidence>): ProvenTransaction {
  const proven = verifyProof(claim);
  if (proven.rid === claim.rid) return proven;
  throw new InvalidProofError('it is of another transaction than the receipt names');
}

function parse(file: string | Uint8Array): z.output<typeof content> {
  if (file.length > MAX_RECEIPT_BYTES)
    throw new InvalidReceiptFileError('The file is over 16 MiB, so it is no receipt.');
  const json = envelope.safeParse(toJson(file)).data;
  if (!json) throw new InvalidReceiptFileError('This is JSON, but not a Latchkey receipt.');
  if (json.version > VERSION) {
    throw new InvalidReceiptFileError('A newer Latchkey wrote this receipt. Update Latchkey to check it.');
  }
  const parsed = content.safeParse(json, ABORT_EARLY);
  if (parsed.success) return parsed.data;
  throw new InvalidReceiptFileError(`The receipt is damaged: ${describeMismatch(parsed.error)}.`);
}

function toJson(file: string | Uint8Array): unknown {
  try {
    return JSON.parse((typeof file === 'string' ? file : decodeText(file)).trim());
  } catch (cause) {
    const advice = 'If it is a receipt, it was cut off or edited: get a fresh copy.';
    throw new InvalidReceiptFileError(`The file is not valid JSON. ${advice}`, { cause });
  }
}
