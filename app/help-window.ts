import { type BrowserWindow, screen } from 'electron';
import { openGuardedWindow } from './guarded-window.ts';
import { PAGE_URL } from './page.ts';

let help: BrowserWindow | undefined;

/**
 * Help has a window of its own, to be read beside the wallet, and also while that is locked or not made yet.
 * It has no preload, and so no way to the wallet.
 */
export function showHelp(wallet: BrowserWindow): void {
  help ??= createHelp(wallet);
  if (help.isMinimized()) help.restore();
  help.show();
}

function createHelp(wallet: BrowserWindow): BrowserWindow {
  const room = screen.getDisplayMatching(wallet.getBounds()).workArea;
  const window = openGuardedWindow(`${PAGE_URL}help/index.html`, {
    width: Math.min(1040, room.width),
    height: Math.min(780, room.height),
    minWidth: 720,
    minHeight: 480,
    webPreferences: { session: wallet.webContents.session },
  });
  // Left open, it would keep the program running without its wallet.
  const close = () => window.close();
  wallet.once('closed', close);
  window.once('closed', () => {
    wallet.off('closed', close);
    help = undefined;
  });
  return window;
}
