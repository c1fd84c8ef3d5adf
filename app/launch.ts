import { mkdirSync, mkdtempSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, dialog, Menu } from 'electron';
import * as z from 'zod/mini';
import { openStoreIn, type Store } from '../main/store/store.ts';
import type { OpenEvent } from '../main/wallet/settings/open-requests.ts';
import { LatchkeyError, toFailure } from '../shared/errors.ts';
import { LINK_SCHEME } from '../shared/link-scheme.ts';
import { wasStartedAtLogin } from './autostart.ts';
import { reloadAfterCrashes } from './crashes.ts';
import { setIdentity } from './identity.ts';
import { serveCalls } from './ipc.ts';
import { Log } from './log.ts';
import { registerPageScheme } from './page.ts';
import { createWindow, whenScriptLoaded } from './window.ts';
import { STORE_WORKER } from './workers.ts';

const SecondInstanceData = z.object({
  arrivals: z.array(
    z.union([
      z.object({ kind: z.literal('link'), link: z.string() }),
      z.object({ kind: z.literal('path'), path: z.string() }),
    ]),
  ),
});

export interface LaunchOptions {
  dataFolder: string;
  defaultFolder: string;
  arrivals: OpenEvent[];
}

const logFolder = ({ dataFolder }: LaunchOptions) => join(dataFolder, 'logs');

/** Opens the wallet, or hands the arrivals to the one that already has this data folder. */
export function launch(options: LaunchOptions): void {
  registerPageScheme();
  setIdentity(process.platform);
  const log = new Log(logFolder(options), Date.now);
  if (!app.requestSingleInstanceLock({ arrivals: options.arrivals })) {
    // Chromium says the same where it cannot write its lock.
    const trouble = troubleWriting(options.dataFolder);
    if (trouble) void app.whenReady().then(() => giveUp(trouble, log));
    else app.exit();
    return;
  }

  // Until Chromium is ready it keeps only one core busy. A failure is met where the wallet takes the database over.
  const store = openStoreIn(options.dataFolder, STORE_WORKER);
  store.catch(() => undefined);
  const running = app.whenReady().then(() => open(options, log, store));
  running.catch((error) => giveUp(error, log));
  const receive = (arrivals: OpenEvent[]) =>
    void running.then(
      (present) => present(arrivals),
      () => {},
    );
  app.on('second-instance', (_event, _argv, _folder, handed) =>
    receive(SecondInstanceData.safeParse(handed).data?.arrivals ?? []),
  );
  // macOS tells of these by events, which may come before it is ready.
  app.on('open-url', (_event, link) => receive([{ kind: 'link', link }]));
  app.on('open-file', (_event, path) => receive([{ kind: 'path', path }]));
  // The Windows installer registers files, but not links.
  if (process.platform === 'win32' && app.isPackaged)
    app.setAsDefaultProtocolClient(LINK_SCHEME, process.execPath, ['--']);
}

/** The window comes first. Main loads the wallet's code while the page, in its own process, loads its own. */
async function open(
  options: LaunchOptions,
  log: Log,
  store: Promise<Store>,
): Promise<(arrivals: OpenEvent[]) => void> {
  log.note(`Started ${app.getVersion()} on Electron ${process.versions.electron}`);
  Menu.setApplicationMenu(null);
  const window = createWindow(join(options.dataFolder, 'window.json'), wasStartedAtLogin());
  reloadAfterCrashes(window, logFolder(options), () => performance.now());
  const starting = whenScriptLoaded(window)
    .then(() => import('./main.ts'))
    .then(({ start }) => start(window, options, log, store));
  serveCalls(window, starting, log);
  const wallet = await starting;

  return (arrivals) => {
    for (const arrival of arrivals) wallet.receive(arrival);
    if (window.isMinimized()) window.restore();
    window.show();
  };
}

function troubleWriting(dataFolder: string): Error | undefined {
  const own = app.getPath('userData');
  try {
    mkdirSync(own, { recursive: true });
    rmdirSync(mkdtempSync(join(own, 'probe-')));
    return undefined;
  } catch (cause) {
    return new LatchkeyError(
      `The data folder, ${dataFolder}, cannot be written. Check its permissions, and that the disk has room. Nothing was changed.`,
      { cause },
    );
  }
}

function giveUp(error: unknown, log: Log): void {
  log.failure('At the start', error);
  const { message } = toFailure(error);
  console.error(message);
  dialog.showErrorBox('Latchkey cannot start', message);
  app.exit(1);
}
