import { hash } from 'node:crypto';
import * as z from 'zod';
import { LatchkeyError } from '../../shared/errors.ts';
import { type Entry, Label } from './entry.ts';
import { NewerFormatError } from './errors.ts';
import { parseJson } from './items.ts';
import {
  fromBase64,
  KEY_BYTES,
  type SealingOptions,
  seal,
  toBase64,
  unseal,
  unwrapKey,
  WrappedKey,
  wipedAfter,
  wrapKey,
} from './sealing.ts';
import { verifyEntries } from './verify-entries.ts';

export const MAX_BACKUP_BYTES = 256 * 2 ** 20;
const VERSION = 1;
const MAGIC = Buffer.from('Latchkey backup\n');
const CHECKSUM_BYTES = 32;
/** The magic, then the length and the SHA-256 of the rest. No later version may change this frame. */
const FRAME_BYTES = MAGIC.length + 4 + CHECKSUM_BYTES;

const Versioned = z.object({ version: z.int().positive() });
const Entries = z.array(z.object({ label: Label, secret: z.base64().transform(fromBase64) }));

export interface Backup {
  /** For the vault alone. From `openBackup`, each secret gives the id in its label. */
  entries: Entry[];
  /** The wallet's own, as it was handed in. */
  data: Uint8Array;
}

export class NotABackupError extends LatchkeyError {
  override name = 'NotABackupError';

  constructor() {
    super('That file is not a Latchkey backup. Pick the file that Latchkey saved.');
  }
}

export class TruncatedBackupError extends LatchkeyError {
  override name = 'TruncatedBackupError';

  constructor() {
    super('The end of this backup is missing. Copy or download it again, or use another copy.');
  }
}

export class AlteredBackupError extends LatchkeyError {
  override name = 'AlteredBackupError';

  constructor() {
    super('This backup has been damaged or changed since it was made. Use another copy.');
  }
}

export class WrongBackupPasswordError extends LatchkeyError {
  override name = 'WrongBackupPasswordError';

  constructor() {
    super("That is not this backup's password. Enter the one that was chosen when it was made.");
  }
}

export class BackupTooLargeError extends LatchkeyError {
  override name = 'BackupTooLargeError';

  constructor() {
    super('A backup holds at most 256 MiB, and this is more. Pick another file, or back up less.');
  }
}

export async function sealBackup(
  backup: Backup,
  password: string,
  sealing: SealingOptions,
): Promise<Uint8Array> {
  const entries = backup.entries.map(({ label, secret }) => ({ label, secret: toBase64(secret) }));
  const plain = joinLine(JSON.stringify(entries), backup.data);
  const payload = await wipedAfter(sealing.random(KEY_BYTES), async (fileKey) => {
    const header = JSON.stringify({ version: VERSION, ...(await wrapKey(fileKey, password, sealing)) });
    return joinLine(header, seal(plain, fileKey, header, sealing.random));
  }).finally(() => plain.fill(0));
  if (FRAME_BYTES + payload.length > MAX_BACKUP_BYTES) throw new BackupTooLargeError();
  const length = Buffer.alloc(4);
  length.writeUInt32BE(payload.length);
  return Buffer.concat([MAGIC, length, hash('sha256', payload, 'buffer'), payload]);
}

/** Needs no store, so a backup can be checked before anything is created. */
export async function openBackup(file: Uint8Array, password: string): Promise<Backup> {
  const [header, sealed] = splitLine(payloadOf(file));
  if ((parseJson(header, Versioned)?.version ?? 0) > VERSION) throw new NewerFormatError('This backup');
  const wrapped = parseJson(header, WrappedKey);
  if (!wrapped) throw new AlteredBackupError();
  const fileKey = await unwrapKey(wrapped, password);
  if (!fileKey) throw new WrongBackupPasswordError();
  const plain = await wipedAfter(fileKey, (key) => unseal(sealed, key, header));
  if (!plain) throw new AlteredBackupError();

  return wipedAfter(plain, async () => {
    const [json, data] = splitLine(plain);
    const entries = parseJson(json, Entries);
    if (!entries) throw new AlteredBackupError();
    return { entries: await verifyEntries(entries), data: new Uint8Array(data) };
  });
}

function payloadOf(bytes: Uint8Array): Uint8Array {
  const file = viewOf(bytes);
  const start = file.subarray(0, MAGIC.length);
  // A transfer as text changes the magic's last byte, and that is damage to what is still a backup.
  const named = start.length > 0 && MAGIC.subarray(0, start.length - 1).equals(start.subarray(0, -1));
  if (!named || start[0] !== MAGIC[0]) throw new NotABackupError();
  if (file.length > MAX_BACKUP_BYTES) throw new BackupTooLargeError();
  if (file.length < FRAME_BYTES) throw new TruncatedBackupError();
  if (!start.equals(MAGIC)) throw new AlteredBackupError();

  const payload = file.subarray(FRAME_BYTES);
  const length = file.readUInt32BE(MAGIC.length);
  const whole = hash('sha256', payload, 'buffer').equals(file.subarray(MAGIC.length + 4, FRAME_BYTES));
  if (!whole && payload.length < length) throw new TruncatedBackupError();
  if (!whole || payload.length !== length) throw new AlteredBackupError();
  return payload;
}

const viewOf = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
const joinLine = (line: string, rest: Uint8Array) => Buffer.concat([Buffer.from(`${line}\n`), rest]);

function splitLine(bytes: Uint8Array): [line: string, rest: Uint8Array] {
  const end = viewOf(bytes).indexOf('\n');
  if (end === -1) throw new AlteredBackupError();
  return [viewOf(bytes).toString('utf8', 0, end), bytes.subarray(end + 1)];
}
