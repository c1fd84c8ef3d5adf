import { DEFAULT_SETTINGS, type Settings } from '../../../shared/contract/settings.ts';
import type { Calls, Parts } from '../calls.ts';

export function settingsCalls(parts: Parts): Calls<'settings' | 'system'> {
  const { store, host, files, errands, announce } = parts;
  return {
    'settings.get': () => readSettings(parts),

    async 'settings.update'(changes) {
      const given = Object.entries(changes).filter(([, value]) => value !== undefined);
      const { settings } = await store.preferences.all();
      await store.preferences.set({ settings: { ...settings, ...Object.fromEntries(given) } });
      await applySettings(parts);
      announce('settings');
    },

    'system.about': () => host.about,
    'system.takeErrand': () => errands.take(),
    'system.copyDiagnostics': () => host.desktop.copy(host.diagnostics()),
    async 'system.openReleases'() {
      if (host.about.releases) await host.desktop.openLink(host.about.releases);
    },
    'system.copy': ({ text }) => host.desktop.copy(text),

    async 'system.pickFile'({ kind }) {
      const path = await host.desktop.pickFile(kind);
      return path === null ? null : files.admit(path);
    },
  };
}

export async function applySettings(parts: Parts): Promise<void> {
  const { theme, lockAfterMinutes } = await readSettings(parts);
  parts.host.desktop.setTheme(theme);
  parts.idleLock.lockAfter(lockAfterMinutes);
}

export async function readSettings({ store }: Pick<Parts, 'store'>): Promise<Settings> {
  return { ...DEFAULT_SETTINGS, ...(await store.preferences.all()).settings };
}
