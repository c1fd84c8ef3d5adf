import { DEFAULT_SETTINGS, type Settings } from '../../../shared/contract/settings.ts';
import type { Files } from '../../io/files.ts';
import type { Store } from '../../store/store.ts';
import type { Announce, Calls } from '../calls.ts';
import type { Host } from '../host.ts';
import type { IdleLock } from '../key-store/idle-lock.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import type { PendingOpenRequests } from './open-requests.ts';

interface Dependencies {
  host: Host;
  store: Store;
  announce: Announce;
  idleLock: IdleLock;
  keyStore: KeyStore;
  files: Files;
  openRequests: PendingOpenRequests;
}

export function settingsCalls(deps: Dependencies): Calls<'settings' | 'system'> {
  const { store, host, files, openRequests, announce } = deps;
  return {
    'settings.get': () => readSettings(deps),

    async 'settings.update'(changes) {
      const given = Object.entries(changes).filter(([, value]) => value !== undefined);
      const { settings } = await store.preferences.all();
      await store.preferences.set({ settings: { ...settings, ...Object.fromEntries(given) } });
      await applySettings(deps);
      announce('settings');
    },

    'settings.autostart': () => host.desktop.autostart?.isOn() ?? false,

    async 'settings.setAutostart'({ isOn }) {
      await host.desktop.autostart?.set(isOn);
      announce('settings');
    },

    'settings.used': () => store.preferences.used(),

    'system.showHelp': () => host.desktop.showHelp?.(),
    'system.listScreens': ({ extras }) => host.desktop.listScreens?.(extras),
    'system.isKeychainBusy': () => deps.keyStore.isKeychainBusy(),
    'system.about': () => host.about,
    'system.takeOpenRequest': () => openRequests.take(),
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

export async function applySettings(deps: { host: Host; store: Store; idleLock: IdleLock }): Promise<void> {
  const { theme, lockAfterMinutes, staysInTray } = await readSettings(deps);
  deps.host.desktop.setTheme(theme);
  deps.host.desktop.setTray?.(staysInTray);
  deps.idleLock.lockAfter(lockAfterMinutes);
}

export async function readSettings({ store }: { store: Store }): Promise<Settings> {
  return { ...DEFAULT_SETTINGS, ...(await store.preferences.all()).settings };
}
