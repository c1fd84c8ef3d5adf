import { type Backup, MAX_BACKUP_BYTES, openBackup } from '../../vault/backup.ts';
import type { Calls, Parts } from '../parts.ts';
import { applySettings } from '../settings/calls.ts';
import { saveAs } from '../settings/files.ts';

export function backupCalls(parts: Parts): Calls<'backup'> {
  const { custody, store, host, sync } = parts;
  return {
    async 'backup.save'({ password, passphrase }) {
      const vault = await custody.open();
      const file = await vault.exportBackup(password, await store.snapshot.take(), passphrase ?? undefined);
      const day = new Date(host.clock.now()).toISOString().slice(0, 10);
      return saveAs(host, `Latchkey ${day}.latchkey-backup`, file);
    },

    async 'backup.restore'(source) {
      const backup = await readBackup(parts, source);
      const before = await custody.held();
      // The data comes before the list of keys is copied, so that the keys get the names that they had.
      await custody.change((vault) => vault.restore(backup).then(() => restoreData(parts, backup)), {
        kind: 'backup',
        backup,
      });
      void sync.refreshAll().catch(host.report);
      await Promise.all([parts.proposals.resume(), parts.logins.resume()]);
      return { keys: (await custody.held()).difference(before).size };
    },
  };
}

export async function readBackup(
  { files }: Parts,
  source: { file: string; password: string },
): Promise<Backup> {
  return openBackup(await files.read(source.file, MAX_BACKUP_BYTES), source.password);
}

export async function restoreData(parts: Parts, { data }: Backup): Promise<void> {
  await parts.store.snapshot.merge(data);
  await applySettings(parts);
  await parts.payouts.resume();
  await parts.outbox.resume();
  parts.announce('networks', 'accounts', 'contacts', 'activity', 'settings', 'relays');
}
