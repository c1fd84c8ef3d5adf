import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { MAX_KEY_FILE_BYTES } from '../../../main/vault/key-file.ts';
import { memoryVault } from '../../../main/vault/memory-vault.ts';
import { isOneOfOwnSecrets } from '../../../main/vault/own-secrets.ts';
import { fromHex } from '../../../shared/bytes.ts';
import type { WalletCommand } from '../../../shared/commands.ts';
import { Cause, LatchkeyError } from '../../../shared/errors.ts';
import type { SignerId } from '../../../shared/ids.ts';
import { readInputFile } from '../input-file.ts';
import { UsageError } from '../usage.ts';

/** Hex of a key's length, or a phrase. */
const SECRET = /[\da-f]{60}|(?:\p{L}+\s+){11}/iu;

const ADVICE: Record<string, string> = {
  [Cause.keystorePassword]: 'The password is read from LATCHKEY_KEY_PASSWORD.',
  [Cause.possiblePassphrase]: 'Put it in LATCHKEY_BIP39_PASSPHRASE, or set that to nothing if there is none.',
};

/** A key looks like an id. As an argument or a memo it would be printed, stored, and sent to the chain. */
export function checkHidesKey(command: WalletCommand, keyId: SignerId): void {
  const typed = JSON.stringify({ ...command, sheet: undefined }).match(/[\da-f]{64}/gi) ?? [];
  if (typed.some((hex) => isOneOfOwnSecrets(fromHex(hex), new Set([keyId]))))
    throw new UsageError('One of the arguments is your private key. It was sent nowhere.');
}

/** A vault in memory with the key of that file, or else of LATCHKEY_KEY. With neither, it is empty. */
export async function vaultFor(file: string | undefined) {
  const {
    LATCHKEY_KEY: text,
    LATCHKEY_KEY_PASSWORD: password,
    LATCHKEY_BIP39_PASSPHRASE: bip39Passphrase,
  } = process.env;
  if (file !== undefined && SECRET.test(file) && !existsSync(file)) {
    throw new UsageError(
      '--key-file takes the name of a file. Other programs can read a command line, so a key goes in LATCHKEY_KEY.',
    );
  }
  if (file === undefined && text?.trim() === '') throw new UsageError('LATCHKEY_KEY is set, but empty.');
  const bytes =
    file === undefined ? text && Buffer.from(text) : await readInputFile(file, MAX_KEY_FILE_BYTES);
  return memoryVault(bytes ? { bytes, password, bip39Passphrase } : null, randomBytes).catch(
    (error: unknown) => {
      if (!(error instanceof LatchkeyError)) throw error;
      const message = [`${file ?? 'LATCHKEY_KEY'}:`, error.message, ADVICE[error.name] ?? []]
        .flat()
        .join(' ');
      throw Object.assign(error, { message });
    },
  );
}
