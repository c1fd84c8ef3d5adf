import { parsePhrase } from '../../vault/phrase.ts';
import type { Calls, Parts } from '../parts.ts';
import { readBackup, restoreData } from './backup.ts';
import { findAccounts } from './scan.ts';

export function vaultCalls(parts: Parts): Calls<'vault'> {
  const { custody, idleLock, presence, sync, logins, host } = parts;
  const touch = () => {
    idleLock.touch();
    presence.touch();
  };
  const afterOpening = () => {
    touch();
    // A logout needs its key, and has waited for this.
    void Promise.all([logins.resume(), sync.refreshAll()]).catch(host.report);
  };

  return {
    'vault.status': () => custody.status(),
    'vault.useFileStore': () => custody.useFileStore(),
    'vault.create': ({ passphrase }) => custody.create(passphrase ?? undefined).then(afterOpening),
    'vault.unlock': ({ passphrase }) => custody.unlock(passphrase).then(afterOpening),
    'vault.lock': () => custody.lock(),
    'vault.touch': touch,
    'vault.setPassphrase': ({ current, next }) =>
      custody.change((vault) => vault.changePassphrase(current ?? undefined, next ?? undefined)),

    async 'vault.recover'({ proof, passphrase }) {
      if (proof.kind === 'phrase') {
        // The vault takes only its own phrase, so a wrong checksum cannot be a slip.
        const phrase = parsePhrase(proof.phrase, { allowBadChecksum: true });
        await custody.recover({ kind: 'phrase', phrase }, passphrase);
      } else {
        const backup = await readBackup(parts, proof);
        await custody.recover({ kind: 'backup', backup }, passphrase, () => restoreData(parts, backup));
      }
      afterOpening();
      return { sealedKeys: custody.summary.sealedKeys };
    },

    async 'vault.reclaim'({ oldPassphrase }) {
      await custody.change((vault) => vault.reclaim(oldPassphrase));
      await findAccounts(parts);
    },
  };
}
