import { fileURLToPath } from 'node:url';
import { app, BrowserWindow, session } from 'electron';
import { editingMenu } from './menu.ts';
import { PAGE_URL, servePage } from './page.ts';

/** The one window. It runs our page, sandboxed, and can go nowhere else. */
export function createWindow(): BrowserWindow {
  const own = session.fromPartition('window');
  servePage(own);
  own.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  own.setPermissionCheckHandler(() => false);
  own.setSpellCheckerEnabled(false);
  own.on('will-download', (event) => event.preventDefault());

  const window = new BrowserWindow({
    width: 1180,
    height: 780,
    minWidth: 860,
    minHeight: 600,
    show: false,
    autoHideMenuBar: true,
    webPreferences: {
      session: own,
      preload: fileURLToPath(new URL('../preload/preload.cjs', import.meta.url)),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      devTools: !app.isPackaged,
    },
  });
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-frame-navigate', (event) => {
    if (event.url !== PAGE_URL) event.preventDefault();
  });
  webContents.on('context-menu', (_event, target) => editingMenu(target)?.popup({ window }));
  // All that matters is in main, so a page that crashed loses nothing by being loaded again.
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit' && reason !== 'launch-failed') webContents.reload();
  });
  window.once('ready-to-show', () => window.show());
  void window.loadURL(PAGE_URL);
  return window;
}
