import { parsePhrase } from '../../vault/phrase.ts';
import type { Calls, Parts } from '../parts.ts';
import { readBackup, restoreData } from './backup.ts';
import { findAccounts } from './scan.ts';

export function vaultCalls(parts: Parts): Calls<'vault'> {
  const { custody, idleLock, presence, sync, logins, host } = parts;
  const opening = async (open: () => Promise<void>) => {
    // The idle lock comes again and again while nobody is here, and would win over this.
    idleLock.touch();
    await open();
    idleLock.restart();
    presence.touch();
    // A logout needs its key, and has waited for this.
    void Promise.all([logins.resume(), sync.refreshAll()]).catch(host.report);
  };

  return {
    'vault.status': () => custody.status(),
    'vault.useFileStore': () => custody.useFileStore(),
    'vault.create': ({ passphrase }) => opening(() => custody.create(passphrase ?? undefined)),
    'vault.unlock': ({ passphrase }) => opening(() => custody.unlock(passphrase)),
    'vault.lock': () => custody.lock(),
    'vault.touch'() {
      idleLock.touch();
      presence.touch();
    },
    'vault.setPassphrase': ({ current, next }) =>
      custody.change((vault) => vault.changePassphrase(current ?? undefined, next ?? undefined)),

    async 'vault.recover'({ proof, passphrase }) {
      if (proof.kind === 'phrase') {
        // The vault takes only its own phrase, so a wrong checksum cannot be a slip.
        const phrase = parsePhrase(proof.phrase, { allowBadChecksum: true });
        await opening(() => custody.recover({ kind: 'phrase', phrase }, passphrase));
      } else {
        const backup = await readBackup(parts, proof);
        const restore = () => restoreData(parts, backup);
        await opening(() => custody.recover({ kind: 'backup', backup }, passphrase, restore));
      }
      return { sealedKeys: custody.summary.sealedKeys };
    },

    async 'vault.reclaim'({ oldPassphrase }) {
      await custody.change((vault) => vault.reclaim(oldPassphrase));
      await findAccounts(parts);
    },
  };
}
