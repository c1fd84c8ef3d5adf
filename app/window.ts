import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, type BrowserWindow, screen, session } from 'electron';
import { openGuardedWindow } from './guarded-window.ts';
import { PAGE_URL, servePage } from './page.ts';
import { placeWindow, SMALLEST_SIZE, saveWindowState } from './window-state.ts';

/** The wallet's window, in a session that is given nothing but our page. */
export function createWindow(stateFile: string, startsHidden: boolean): BrowserWindow {
  const own = session.fromPartition('window');
  servePage(own);
  own.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  own.setPermissionCheckHandler(() => false);
  own.setSpellCheckerEnabled(false);
  own.on('will-download', (event) => event.preventDefault());

  const { bounds, maximized } = placeWindow(stateFile, [
    screen.getPrimaryDisplay().workArea,
    ...screen.getAllDisplays().map(({ workArea }) => workArea),
  ]);
  const window = openGuardedWindow(PAGE_URL, {
    ...bounds,
    minWidth: Math.min(SMALLEST_SIZE.width, bounds.width),
    minHeight: Math.min(SMALLEST_SIZE.height, bounds.height),
    show: false,
    icon: join(app.getAppPath(), 'app', 'icons', 'icon-128.png'),
    webPreferences: {
      session: own,
      preload: fileURLToPath(new URL('../preload/preload.cjs', import.meta.url)),
    },
  });
  // Maximising shows a window too.
  const reveal = () => (maximized ? window.maximize() : window.show());
  if (startsHidden) window.once('show', reveal);
  else window.once('ready-to-show', reveal);
  window.on('close', () =>
    saveWindowState(stateFile, { bounds: window.getNormalBounds(), maximized: window.isMaximized() }),
  );
  return window;
}

/** Ends when the page has been handed its script, or has loaded without it. */
export function whenScriptLoaded({ webContents }: BrowserWindow): Promise<void> {
  return new Promise((resolve) => {
    webContents.session.webRequest.onCompleted(({ resourceType }) => resourceType === 'script' && resolve());
    webContents.once('did-stop-loading', () => resolve());
  });
}
