import type { Calls } from '../calls.ts';
import type { KeyDependencies } from './dependencies.ts';
import { findAccounts } from './scan.ts';

export function vaultCalls(deps: KeyDependencies): Calls<'vault'> {
  const { keyStore, idleLock, presence, sync, background, host } = deps;
  const opening = async (open: () => Promise<void>) => {
    // The idle lock comes again and again while nobody is here, and would win over this.
    idleLock.touch();
    await open();
    idleLock.restart();
    presence.touch();
    // What needs a key, such as a logout, has waited for this.
    void Promise.all([background.wake(), sync.refreshAll()]).catch(host.report);
  };

  return {
    'vault.status': () => keyStore.status(),
    'vault.useFileStore': () => keyStore.useFileStore(),
    'vault.create': ({ passphrase }) => opening(() => keyStore.create(passphrase ?? undefined)),
    'vault.unlock': ({ passphrase }) => opening(() => keyStore.unlock(passphrase)),
    'vault.lock': () => keyStore.lock(),
    'vault.touch'() {
      idleLock.touch();
      presence.touch();
    },
    'vault.setPassphrase': ({ current, next }) =>
      keyStore.change((vault) => vault.changePassphrase(current ?? undefined, next ?? undefined)),

    async 'vault.recover'(input) {
      await opening(await (await import('./recovery.ts')).recoveryBy(deps, input));
      return { sealedKeys: keyStore.summary.sealedKeys };
    },

    async 'vault.reclaim'({ oldPassphrase }) {
      await keyStore.change((vault) => vault.reclaim(oldPassphrase));
      await findAccounts(deps);
    },
  };
}
