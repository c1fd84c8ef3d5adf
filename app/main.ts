import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { app, type BrowserWindow, Menu, powerMonitor } from 'electron';
import { openBridge } from '../main/bridge/bridge.ts';
import type { Store } from '../main/store/store.ts';
import { keychainService, keychainStore } from '../main/vault/keychain-store.ts';
import type { Host } from '../main/wallet/host.ts';
import { openWallet, type Wallet } from '../main/wallet/wallet.ts';
import type { ExtraScreen } from '../shared/screens.ts';
import { aboutOf, diagnostics, showAbout } from './about.ts';
import { autostartOf, wasStartedAtLogin } from './autostart.ts';
import { desktopOf } from './desktop.ts';
import { offerFreshStart } from './fresh-start.ts';
import { announcer } from './ipc.ts';
import type { LaunchOptions } from './launch.ts';
import type { Log } from './log.ts';
import { type MenuActions, menuBar } from './menu-bar.ts';
import { networkFetch } from './network.ts';
import { sandboxHost } from './sandbox-host.ts';
import { traySwitch } from './tray.ts';
import { STORE_WORKER, WORKBOOK_WORKER } from './workers.ts';

/** Long enough for the window to draw what is stored. */
const FIRST_SYNC_DELAY_MS = 500;

/** Opens the wallet, and ties it to the window, the menu and the system. */
export async function start(
  window: BrowserWindow,
  options: LaunchOptions,
  log: Log,
  store: Promise<Store>,
): Promise<Wallet> {
  const host = hostFor(window, options, log);
  host.desktop.setTray = traySwitch(window, () => wallet.lock());
  host.desktop.autostart = autostartOf(process.platform, options);
  async function open(store?: Promise<Store>) {
    const wallet = await openWallet(host, announcer(window), openBridge, store);
    await wallet.start();
    return wallet;
  }
  const wallet = await open(store).catch(async (error: unknown) => {
    if (await offerFreshStart(error, window, host)) return open();
    return new Promise<never>(() => app.exit(1));
  });
  for (const arrival of options.arrivals) wallet.receive(arrival);

  const actions: MenuActions = {
    go: (screen) => wallet.receive({ kind: 'screen', screen }),
    search: () => wallet.receive({ kind: 'search' }),
    openRequest: () =>
      void host.desktop.pickFile('request').then((path) => path && wallet.receive({ kind: 'path', path })),
    lock: wallet.lock,
    help: () => void host.desktop.showHelp?.(),
    about: () => void showAbout(window, host.about),
    copyDiagnostics: () => host.desktop.copy(host.diagnostics()),
  };
  // Nobody reaches for the menu before the window has been drawn.
  const listScreens = (extras: ExtraScreen[]) =>
    void host.headStart?.then(() => {
      const bar = menuBar(process.platform, app.isPackaged, actions, extras);
      Menu.setApplicationMenu(Menu.buildFromTemplate(bar));
    });
  host.desktop.listScreens = listScreens;
  listScreens([]);
  powerMonitor.on('suspend', wallet.lock).on('lock-screen', wallet.lock).on('resume', wallet.wake);
  const noteView = () => wallet.setHidden(window.isMinimized() || !window.isVisible());
  // A window that was held back at the computer's start needs the tray icon to be found by.
  if (wasStartedAtLogin()) {
    if ((await wallet.call('settings.get', {})).staysInTray) noteView();
    else window.show();
  }
  window.on('hide', noteView).on('minimize', noteView);
  window.on('show', noteView).on('restore', noteView).on('focus', noteView);
  process.on('unhandledRejection', host.report);
  app.on('render-process-gone', (_event, _page, { reason }) => {
    log.note(`The page ended: ${reason}`);
    wallet.receive({ kind: 'crash' });
  });
  app.on('child-process-gone', (_event, { type, reason }) => log.note(`A ${type} process ended: ${reason}`));
  app.once('will-quit', (event) => {
    event.preventDefault();
    void wallet.close().finally(() => app.exit());
  });
  return wallet;
}

function hostFor(window: BrowserWindow, { dataFolder, defaultFolder }: LaunchOptions, log: Log): Host {
  const about = aboutOf(dataFolder);
  return {
    about,
    diagnostics: () => diagnostics(about, log),
    storeWorker: STORE_WORKER,
    workbookWorker: WORKBOOK_WORKER,
    extensionFolder: join(
      app.isPackaged ? process.resourcesPath : join(app.getAppPath(), 'dist'),
      'extension',
    ),
    keychain: keychainStore(keychainService(dataFolder, defaultFolder)),
    fetch: networkFetch(),
    clock: { now: () => Date.now(), sleep: (time, signal) => sleep(time, undefined, { signal }) },
    headStart: sleep(FIRST_SYNC_DELAY_MS),
    random: randomBytes,
    sandbox: sandboxHost(join(dataFolder, 'sandbox')),
    desktop: desktopOf(window, log),
    servePage: async (question, signal) =>
      (await import('../main/bridge/browser-wallet/server.ts')).serveBrowserPage(question, signal),
    report: (error) => log.failure('In the background', error),
  };
}
