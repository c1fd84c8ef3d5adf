import { hash } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import * as z from 'zod';
import { fromHex, sizeInWords } from '../../../shared/bytes.ts';
import { MAX_REQUEST_BYTES } from '../../../shared/contract/proposals.ts';
import { Hex32, MAX_MEMBERS, TeamId } from '../../../shared/contract/teams.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { fromJsonText } from '../../../shared/json.ts';
import { ed25519Verify } from '../../ed25519.ts';
import { describeMismatch } from '../../postchain/mismatch.ts';
import { ABORT_EARLY } from '../../postchain/shapes.ts';
import type { MasterSigner } from '../../relay/batch.ts';
import { type Random, seal, unseal } from '../../vault/sealing.ts';
import { InvalidMessageError, TeamError } from './errors.ts';

/** One message is one batch on relays, and a batch holds 700 KiB. */
export const MAX_MESSAGE_BYTES = 640 * 1024;
const FORMAT = { format: 'latchkey-team-message', version: 1 } as const;
const SIGNATURE_BYTES = 64;

const Heading = z.object({ format: z.literal(FORMAT.format), version: z.int().positive() });
const base = { team: TeamId, epoch: z.int().nonnegative() };

/** All that a carrier can read. */
const Header = z.discriminatedUnion('kind', [
  z.object({ ...base, kind: z.enum(['request', 'answer', 'post']) }),
  z.object({
    ...base,
    kind: z.literal('roster'),
    previous: Hex32.nullable(),
    keys: z
      .array(z.object({ member: Hex32, ephemeral: Hex32, sealed: z.base64().max(100) }))
      .max(MAX_MEMBERS),
  }),
]);
export type Header = z.output<typeof Header>;

export interface Message {
  id: string;
  header: Header;
  /** Undefined if it is not encrypted to this key. */
  open<Content>(key: Uint8Array, shape: z.ZodType<Content>): Content | undefined;
}

export class MessageTooLargeError extends LatchkeyError {
  override name = 'MessageTooLargeError';

  constructor() {
    super(
      `A proposal is over ${sizeInWords(MAX_MESSAGE_BYTES)}, which is too large for the team’s inbox. Pass it on as a file.`,
    );
  }
}

export function messageId(bytes: Uint8Array): string {
  return hash('sha256', bytes).toUpperCase();
}

/** `signature ‖ header ‖ newline ‖ sealed content`. The signature covers the rest, and the header is the seal's context. */
export async function writeMessage(
  header: Header,
  content: object,
  { signer, key, random }: { signer: MasterSigner; key: Uint8Array; random: Random },
): Promise<Uint8Array> {
  const line = JSON.stringify({ ...FORMAT, ...header });
  const plain = Buffer.from(JSON.stringify(content));
  const body = Buffer.concat([Buffer.from(`${line}\n`), seal(gzipSync(plain), key, line, random)]);
  if (plain.length > MAX_REQUEST_BYTES || SIGNATURE_BYTES + body.length > MAX_MESSAGE_BYTES)
    throw new MessageTooLargeError();
  return Buffer.concat([await signer.sign(body), body]);
}

export function isSignedBy(author: string, bytes: Uint8Array): boolean {
  return (
    bytes.length <= MAX_MESSAGE_BYTES &&
    ed25519Verify(bytes.subarray(0, SIGNATURE_BYTES), bytes.subarray(SIGNATURE_BYTES), fromHex(author))
  );
}

/** For one whose signature has been checked. */
export function readMessage(bytes: Uint8Array, teamId: string): Message {
  const body = Buffer.from(bytes.subarray(SIGNATURE_BYTES));
  const end = body.indexOf('\n');
  const line = body.toString('utf8', 0, Math.max(end, 0));
  const json = fromJsonText(line);
  if (parse(Heading, json).version > FORMAT.version)
    throw new TeamError('A colleague’s message is from a newer Latchkey. Update Latchkey to read it.');
  const header = parse(Header, json);
  if (header.team !== teamId) throw new InvalidMessageError('It is for another team.');
  return {
    header,
    id: messageId(bytes),
    open(key, shape) {
      const packed = unseal(body.subarray(end + 1), key, line);
      return packed && parse(shape, fromJsonText(unpack(packed)));
    },
  };
}

function unpack(packed: Uint8Array): string {
  try {
    return gunzipSync(packed, { maxOutputLength: MAX_REQUEST_BYTES }).toString();
  } catch (cause) {
    throw new InvalidMessageError(`It is damaged, or unpacks to over ${sizeInWords(MAX_REQUEST_BYTES)}.`, {
      cause,
    });
  }
}

function parse<Value>(shape: z.ZodType<Value>, json: unknown): Value {
  const parsed = shape.safeParse(json, ABORT_EARLY);
  if (parsed.success) return parsed.data;
  throw new InvalidMessageError(`It is damaged: ${describeMismatch(parsed.error)}.`);
}
