import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { BRIDGE_PORT } from '../../shared/bridge.ts';
import { LatchkeyError, systemCodeOf } from '../../shared/errors.ts';
import { visible } from '../../shared/text.ts';
import type { KeyValueStorage } from '../provider/storage.ts';
import type { BRIDGE_OPTIONS } from './options.ts';
import { UsageError } from './usage.ts';

/** How the command line reaches the running wallet, as the provider takes it. */
export function pairingOf(values: Partial<Record<keyof typeof BRIDGE_OPTIONS, string>>) {
  if (!/^[1-9]\d*$/.test(values.timeout ?? '1')) throw new UsageError('--timeout takes a number of seconds.');
  if (values.url !== undefined && !/^http:\/\/(127\.0\.0\.1|localhost):\d+\/?$/.test(values.url)) {
    throw new UsageError(
      `--url takes the wallet's address on this computer, like http://127.0.0.1:${BRIDGE_PORT}.`,
    );
  }
  return {
    name: values.name ?? 'Command line',
    url: values.url ?? `http://127.0.0.1:${BRIDGE_PORT}`,
    storage: tokenFile(values['token-file'] ?? join(homedir(), '.latchkey-token')),
    timeout: values.timeout === undefined ? undefined : Number(values.timeout),
  };
}

/** A file that holds anything but a token of this version is left as it is. */
function tokenFile(path: string): KeyValueStorage {
  const fault = (why: string) => new LatchkeyError(`The token file ${visible(path)} ${why}. Name another.`);
  return {
    getItem() {
      let token: string;
      try {
        // Made now, so that a path that cannot be written is found before the user has paired.
        writeFileSync(path, '', { flag: 'a', mode: 0o600 });
        token = readFileSync(path, 'utf8').trim();
      } catch (error) {
        throw fault(`cannot be used (${systemCodeOf(error)})`);
      }
      if (/^(lk1_\w+)?$/.test(token)) return token || null;
      throw fault('holds something else than a token of this version');
    },
    setItem: (_, token) => writeFileSync(path, `${token}\n`),
    removeItem: () => rmSync(path),
  };
}
