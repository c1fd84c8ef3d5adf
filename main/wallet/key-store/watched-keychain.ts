import type { SecretStore } from '../../vault/secret-store.ts';

/** The keychain, telling whether it is being asked. A call that lasts is held up by the system's prompt. */
export function watchedKeychain(keychain: SecretStore, onChange: () => void) {
  let underWay = 0;
  function watched<Result>(asked: Promise<Result>): Promise<Result> {
    if (++underWay === 1) onChange();
    return asked.finally(() => --underWay === 0 && onChange());
  }
  return {
    needsPassphrase: keychain.needsPassphrase,
    readAll: () => watched(keychain.readAll()),
    read: (name: string) => watched(keychain.read(name)),
    write: (name: string, text: string) => watched(keychain.write(name, text)),
    delete: (name: string) => watched(keychain.delete(name)),
    isBusy: () => underWay > 0,
  };
}
