import { parsePhrase } from '../../vault/phrase.ts';
import type { Calls } from '../calls.ts';
import { readBackup, restoreData } from './backup.ts';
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

    async 'vault.recover'({ proof, passphrase }) {
      if (proof.kind === 'phrase') {
        // The vault takes only its own phrase, so a wrong checksum cannot be a slip.
        const phrase = parsePhrase(proof.phrase, { allowBadChecksum: true });
        await opening(() => keyStore.recover({ kind: 'phrase', phrase }, passphrase));
      } else {
        const backup = await readBackup(deps, proof);
        const restore = () => restoreData(deps, backup);
        await opening(() => keyStore.recover({ kind: 'backup', backup }, passphrase, restore));
      }
      return { sealedKeys: keyStore.summary.sealedKeys };
    },

    async 'vault.reclaim'({ oldPassphrase }) {
      await keyStore.change((vault) => vault.reclaim(oldPassphrase));
      await findAccounts(deps);
    },
  };
}
