import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { saveAs } from '../../io/files.ts';
import { isDamage, StoreError } from '../../store/errors.ts';
import type { Store } from '../../store/store.ts';
import { type Backup, MAX_BACKUP_BYTES, openBackup } from '../../vault/backup.ts';
import type { Calls } from '../calls.ts';
import { SANDBOX } from '../chains/presets.ts';
import { applySettings } from '../settings/calls.ts';
import type { KeyDependencies } from './dependencies.ts';

export function backupCalls(deps: KeyDependencies): Calls<'backup'> {
  const { keyStore, store, host, sync } = deps;
  return {
    async 'backup.save'({ password, passphrase }) {
      const vault = await keyStore.open();
      const seal = (data: Uint8Array) => vault.exportBackup(password, data, passphrase ?? undefined);
      const day = new Date(host.clock.now()).toISOString().slice(0, 10);
      const name = `Latchkey ${day}.latchkey-backup`;
      const data = await store.snapshot.take().catch((error: unknown) => {
        if (!(error instanceof StoreError) || isDamage(error)) throw error;
      });
      // The data folder takes no writes, so the data is put together where the backup is going.
      if (!data) return saveAs(host, name, async (folder) => seal(await snapshotIn(folder, store)));
      const lastBackup = { at: host.clock.now(), keys: [...(await keyStore.held())] };
      const saved = await saveAs(host, name, await seal(data));
      // The file is written, so a failure here must not say otherwise.
      if (saved) await store.preferences.set({ lastBackup }).catch(() => undefined);
      return saved;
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

async function snapshotIn(parent: string, store: Store): Promise<Uint8Array> {
  // Only this user can open such a folder.
  const folder = await mkdtemp(join(parent, '.latchkey-'));
  return store.snapshot
    .take(join(folder, 'data'))
    .finally(() => rm(folder, { recursive: true, force: true }));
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

export async function restoreData(deps: KeyDependencies, { data, entries }: Backup): Promise<void> {
  const { store, chains, sync } = deps;
  await chains.noteMissing(await store.snapshot.merge(data));
  const keys = entries.flatMap(({ label }) => ('id' in label ? label.id : []));
  if (!(await store.preferences.all()).lastBackup)
    await store.preferences.set({ lastBackup: { at: deps.host.clock.now(), keys } });
  await deps.followSandbox();
  await applySettings(deps);
  await deps.background.wake();
  // Before Home shows them, the sandbox says which of the backup's practice accounts it has.
  const practice = (await chains.on()).filter(({ networkId }) => networkId === SANDBOX);
  await Promise.all(practice.map(({ rid }) => sync.refresh(rid)));
  deps.announce('settings', 'networks', 'accounts', 'access', 'logins', 'registration', 'contacts');
  deps.announce('assets', 'activity', 'crossChain', 'payouts', 'proposals', 'approvals', 'relays');
}
