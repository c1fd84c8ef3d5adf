import { hash } from 'node:crypto';
import { resolve } from 'node:path';
import { LatchkeyError } from '../../shared/errors.ts';
import type { SecretStore } from './secret-store.ts';

type Keytar = typeof import('keytar');

const PROBE = 'probe';
const NO_SERVICE = /transport|org\.freedesktop\.secrets|d-?bus|connect|machine-id|could not be found/i;

export class NoKeychainError extends LatchkeyError {
  override name = 'NoKeychainError';
}

export class KeychainLockedError extends LatchkeyError {
  override name = 'KeychainLockedError';

  constructor(cause: unknown) {
    super('The keychain is locked, or its prompt was dismissed. Unlock it, allow access and try again.', {
      cause,
    });
  }
}

/**
 * The name under which a data folder's items are kept. It depends on the path alone, so the items are
 * found again after the folder is deleted. Windows matches names by prefix, so none begins another.
 */
export function keychainService(dataFolder: string, defaultFolder: string): string {
  const spelled = (path: string) =>
    process.platform === 'win32' ? resolve(path).toLowerCase() : resolve(path);
  const folder = spelled(dataFolder);
  return `Latchkey (${folder === spelled(defaultFolder) ? 'default' : hash('sha256', folder).slice(0, 16)})`;
}

export function keychainStore(service: string): SecretStore {
  /** keytar answers null for "no item" and for a dismissed prompt alike. Only a write tells them apart. */
  async function hasItems(keytar: Keytar): Promise<boolean> {
    if ((await keytar.findPassword(service)) !== null) return true;
    await keytar.setPassword(service, PROBE, PROBE);
    await keytar.deletePassword(service, PROBE);
    return (await keytar.findPassword(service)) !== null;
  }

  return {
    needsPassphrase: false,
    readAll: () =>
      withKeytar(async (keytar) => {
        // On Linux, listing items that are locked crashes the process, so they must be known to be open.
        const items = (await hasItems(keytar)) ? await keytar.findCredentials(service) : [];
        return new Map(items.filter((item) => item.account !== PROBE).map((i) => [i.account, i.password]));
      }),
    read: (name) =>
      withKeytar(async (keytar) => {
        const text = await keytar.getPassword(service, name);
        if (text !== null || !(await hasItems(keytar))) return text ?? undefined;
        return (await keytar.getPassword(service, name)) ?? undefined;
      }),
    write: (name, text) => withKeytar((keytar) => keytar.setPassword(service, name, text)),
    delete: (name) => withKeytar(async (keytar) => void (await keytar.deletePassword(service, name))),
  };
}

async function withKeytar<T>(call: (keytar: Keytar) => Promise<T>): Promise<T> {
  const { default: keytar } = await import('keytar').catch((cause: unknown) => {
    const remedy = process.platform === 'linux' ? 'Install libsecret (libsecret-1-0)' : 'Reinstall Latchkey';
    throw new NoKeychainError(`The keychain library did not load. ${remedy} and start again.`, { cause });
  });
  try {
    return await call(keytar);
  } catch (cause) {
    if (!NO_SERVICE.test(String(cause))) throw new KeychainLockedError(cause);
    throw new NoKeychainError(
      'No keychain service answers. Start one, such as GNOME Keyring or KWallet, and try again.',
      { cause },
    );
  }
}
