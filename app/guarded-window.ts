import { app, BrowserWindow, type BrowserWindowConstructorOptions } from 'electron';
import { editingMenu } from './context-menu.ts';

/** A sandboxed window that shows one page of ours, and can go nowhere else. */
export function openGuardedWindow(url: string, options: BrowserWindowConstructorOptions): BrowserWindow {
  const window = new BrowserWindow({
    ...options,
    autoHideMenuBar: true,
    webPreferences: {
      ...options.webPreferences,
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
    if (event.url !== url) event.preventDefault();
  });
  webContents.on('context-menu', (_event, target) => editingMenu(target)?.popup({ window }));
  void window.loadURL(url);
  return window;
}
