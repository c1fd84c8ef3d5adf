import { randomBytes } from 'node:crypto';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SecretStore } from '../../../main/vault/secret-store.ts';
import type { Host } from '../../../main/wallet/host.ts';
import { LatchkeyError } from '../../../shared/errors.ts';

/** The window's data folder, which is Electron's `userData`. */
export function dataFolder(): string {
  const { LATCHKEY_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  const settings: Partial<Record<NodeJS.Platform, string>> = {
    darwin: join(homedir(), 'Library', 'Application Support'),
    win32: APPDATA || join(homedir(), 'AppData', 'Roaming'),
  };
  const usual = settings[process.platform] ?? (XDG_CONFIG_HOME || join(homedir(), '.config'));
  return resolve(LATCHKEY_HOME || join(usual, 'Latchkey'));
}

/** The world of a wallet that has no window, no keychain and no sandbox of its own. */
export function terminalHost(folder: string, keychain: SecretStore, report: Host['report']): Host {
  const nothing = () => {};
  const needsWindow = async (): Promise<never> => {
    throw new LatchkeyError('That takes the wallet’s window.');
  };
  return {
    about: { version: '', electron: process.versions.electron ?? '', dataFolder: folder, releases: null },
    diagnostics: () => '',
    storeWorker: new URL('./store-worker.js', import.meta.url),
    workbookWorker: new URL('./workbook-worker.js', import.meta.url),
    keychain,
    fetch,
    // The database's worker keeps the process alive. A pause that outlasts the wallet must not.
    clock: { now: Date.now, sleep: (time, signal) => sleep(time, undefined, { signal, ref: false }) },
    approvalDelayMs: 0,
    random: randomBytes,
    sandbox: { start: needsWindow, stop: async () => {} },
    desktop: {
      pickFile: needsWindow,
      pickDestination: needsWindow,
      openLink: needsWindow,
      printPdf: needsWindow,
      copy: nothing,
      notify: nothing,
      setBadge: nothing,
      setTheme: nothing,
    },
    servePage: needsWindow,
    report,
  };
}
