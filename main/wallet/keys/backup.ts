import { saveAs } from '../../io/files.ts';
import { type Backup, MAX_BACKUP_BYTES, openBackup } from '../../vault/backup.ts';
import type { Calls } from '../calls.ts';
import { applySettings } from '../settings/calls.ts';
import type { KeyDependencies } from './dependencies.ts';

export function backupCalls(deps: KeyDependencies): Calls<'backup'> {
  const { keyStore, store, host, sync } = deps;
  return {
    async 'backup.save'({ password, passphrase }) {
      const vault = await keyStore.open();
      const file = await vault.exportBackup(password, await store.snapshot.take(), passphrase ?? undefined);
      const day = new Date(host.clock.now()).toISOString().slice(0, 10);
      return saveAs(host, `Latchkey ${day}.latchkey-backup`, file);
    },

    async 'backup.restore'(source) {
      const backup = await readBackup(deps, source);
      const before = await keyStore.held();
      // The data comes before the list of keys is copied, so that the keys get the names that they had.
      await keyStore.change((vault) => vault.restore(backup).then(() => restoreData(deps, backup)), {
        kind: 'backup',
        backup,
      });
      void sync.refreshAll().catch(host.report);
      return { keys: (await keyStore.held()).difference(before).size };
    },
  };
}

/** Data of a newer version is refused here, before any key is written. */
export async function readBackup(
  { files, store }: KeyDependencies,
  source: { file: string; password: string },
): Promise<Backup> {
  const backup = await openBackup(await files.read(source.file, MAX_BACKUP_BYTES), source.password);
  await store.snapshot.check(backup.data);
  return backup;
}

export async function restoreData(deps: KeyDependencies, { data }: Backup): Promise<void> {
  await deps.store.snapshot.merge(data);
  await applySettings(deps);
  await deps.background.wake();
  deps.announce('settings', 'networks', 'accounts', 'access', 'logins', 'registration', 'contacts');
  deps.announce('assets', 'activity', 'crossChain', 'payouts', 'proposals', 'approvals', 'relays');
}
