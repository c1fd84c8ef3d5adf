import { randomBytes } from 'node:crypto';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { app, type BrowserWindow, dialog, Menu, powerMonitor } from 'electron';
import { openBridge } from '../main/bridge/bridge.ts';
import { serveBrowserPage } from '../main/bridge/browser-wallet/server.ts';
import { keychainService, keychainStore } from '../main/vault/keychain-store.ts';
import type { Host } from '../main/wallet/host.ts';
import { openWallet } from '../main/wallet/wallet.ts';
import { toFailure } from '../shared/errors.ts';
import { desktopOf } from './desktop.ts';
import { announcer, serveCalls } from './ipc.ts';
import { applicationMenu } from './menu.ts';
import { networkFetch } from './network.ts';
import { registerPageScheme } from './page.ts';
import { sandboxHost } from './sandbox-host.ts';
import { createWindow } from './window.ts';

const defaultFolder = app.getPath('userData');
const dataFolder = resolve(process.env.LATCHKEY_HOME || defaultFolder);

// Chromium keeps its lock there too, which makes it one instance a data folder.
app.setPath('userData', join(dataFolder, 'chromium'));
// No cookie is kept, so Chromium has no business in the keychain.
app.commandLine.appendSwitch('password-store', 'basic');
registerPageScheme();

if (app.requestSingleInstanceLock()) app.whenReady().then(start).catch(giveUp);
else app.quit();

async function start(): Promise<void> {
  Menu.setApplicationMenu(applicationMenu());
  const window = createWindow();
  const opening = openWallet(hostFor(window), announcer(window), openBridge);
  serveCalls(window, opening);
  const wallet = await opening;

  powerMonitor.on('suspend', wallet.lock).on('lock-screen', wallet.lock);
  app.on('second-instance', () => {
    if (window.isMinimized()) window.restore();
    window.focus();
  });
  app.once('will-quit', (event) => {
    event.preventDefault();
    void wallet.close().finally(() => app.exit());
  });
}

function hostFor(window: BrowserWindow): Host {
  return {
    about: { version: app.getVersion(), electron: process.versions.electron, dataFolder },
    storeWorker: new URL('./store-worker.js', import.meta.url),
    keychain: keychainStore(keychainService(dataFolder, defaultFolder)),
    fetch: networkFetch(),
    clock: { now: Date.now, sleep: (time, signal) => sleep(time, undefined, { signal }) },
    random: randomBytes,
    sandbox: sandboxHost(join(dataFolder, 'sandbox')),
    desktop: desktopOf(window),
    servePage: serveBrowserPage,
    report: (error) => console.error(toFailure(error).message),
  };
}

function giveUp(error: unknown): void {
  const { message } = toFailure(error);
  console.error(message);
  dialog.showErrorBox('Latchkey cannot start', message);
  app.exit(1);
}
