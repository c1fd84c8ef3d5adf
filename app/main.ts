import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { app, type BrowserWindow, dialog, Menu, powerMonitor } from 'electron';
import * as z from 'zod';
import { openBridge } from '../main/bridge/bridge.ts';
import { serveBrowserPage } from '../main/bridge/browser-wallet/server.ts';
import { keychainService, keychainStore } from '../main/vault/keychain-store.ts';
import type { Host } from '../main/wallet/host.ts';
import type { Arrival } from '../main/wallet/settings/errands.ts';
import { openWallet } from '../main/wallet/wallet.ts';
import { toFailure } from '../shared/errors.ts';
import { LINK_SCHEME } from '../shared/payment-link.ts';
import { aboutOf, diagnostics, showAbout } from './about.ts';
import { desktopOf } from './desktop.ts';
import { announcer, serveCalls } from './ipc.ts';
import { Log } from './log.ts';
import { menuBar } from './menu-bar.ts';
import { networkFetch } from './network.ts';
import { registerPageScheme } from './page.ts';
import { sandboxHost } from './sandbox-host.ts';
import { createWindow } from './window.ts';

const Handover = z.object({
  arrivals: z.array(
    z.union([
      z.object({ kind: z.literal('link'), link: z.string() }),
      z.object({ kind: z.literal('path'), path: z.string() }),
    ]),
  ),
});

interface Launch {
  dataFolder: string;
  defaultFolder: string;
  arrivals: Arrival[];
}

/** Opens the wallet, or hands the arrivals to the one that already has this data folder. */
export function launch(options: Launch): void {
  registerPageScheme();
  if (!app.requestSingleInstanceLock({ arrivals: options.arrivals })) {
    app.exit();
    return;
  }

  const log = new Log(join(options.dataFolder, 'logs'), Date.now);
  const running = app.whenReady().then(() => start(options, log));
  running.catch((error) => giveUp(error, log));
  const receive = (arrivals: Arrival[]) =>
    void running.then(
      (present) => present(arrivals),
      () => {},
    );
  app.on('second-instance', (_event, _argv, _folder, handed) =>
    receive(Handover.safeParse(handed).data?.arrivals ?? []),
  );
  // macOS tells of these by events, which may come before it is ready.
  app.on('open-url', (_event, link) => receive([{ kind: 'link', link }]));
  app.on('open-file', (_event, path) => receive([{ kind: 'path', path }]));
  // The Windows installer registers files, but not links.
  if (process.platform === 'win32' && app.isPackaged)
    app.setAsDefaultProtocolClient(LINK_SCHEME, process.execPath, ['--']);
}

async function start(options: Launch, log: Log): Promise<(arrivals: Arrival[]) => void> {
  log.note(`Started ${app.getVersion()} on Electron ${process.versions.electron}`);
  Menu.setApplicationMenu(null);
  const window = createWindow(join(options.dataFolder, 'window.json'));
  const host = hostFor(window, options, log);
  const opening = openWallet(host, announcer(window), openBridge);
  serveCalls(window, opening, log);
  const wallet = await opening;
  for (const arrival of options.arrivals) wallet.receive(arrival);

  const bar = menuBar(process.platform, app.isPackaged, {
    go: (screen) => wallet.receive({ kind: 'screen', screen }),
    openRequest: () =>
      void host.desktop.pickFile('request').then((path) => path && wallet.receive({ kind: 'path', path })),
    lock: wallet.lock,
    about: () => void showAbout(window, host.about),
    copyDiagnostics: () => host.desktop.copy(host.diagnostics()),
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(bar));
  powerMonitor.on('suspend', wallet.lock).on('lock-screen', wallet.lock);
  process.on('unhandledRejection', host.report);
  app.on('render-process-gone', (_event, _page, { reason }) => log.note(`The page ended: ${reason}`));
  app.on('child-process-gone', (_event, { type, reason }) => log.note(`A ${type} process ended: ${reason}`));
  app.once('will-quit', (event) => {
    event.preventDefault();
    void wallet.close().finally(() => app.exit());
  });

  return (arrivals) => {
    for (const arrival of arrivals) wallet.receive(arrival);
    if (window.isMinimized()) window.restore();
    window.focus();
  };
}

function hostFor(window: BrowserWindow, { dataFolder, defaultFolder }: Launch, log: Log): Host {
  const about = aboutOf(dataFolder);
  return {
    about,
    diagnostics: () => diagnostics(about, log),
    storeWorker: new URL('./store-worker.js', import.meta.url),
    keychain: keychainStore(keychainService(dataFolder, defaultFolder)),
    fetch: networkFetch(),
    clock: { now: Date.now, sleep: (time, signal) => sleep(time, undefined, { signal }) },
    random: randomBytes,
    sandbox: sandboxHost(join(dataFolder, 'sandbox')),
    desktop: desktopOf(window),
    servePage: serveBrowserPage,
    report: (error) => log.failure('In the background', error),
  };
}

function giveUp(error: unknown, log: Log): void {
  log.failure('At the start', error);
  const { message } = toFailure(error);
  console.error(message);
  dialog.showErrorBox('Latchkey cannot start', message);
  app.exit(1);
}
