import { join } from 'node:path';
import { app, type BrowserWindow, Menu, nativeImage, Tray } from 'electron';

/** A menu bar's icons are small on macOS. The other systems scale what they get. */
const ICON_SIZE = process.platform === 'darwin' ? 18 : 32;

/** Gives a switch for the tray icon. While that is on, closing the window hides it, and the wallet goes on watching. */
export function traySwitch(window: BrowserWindow, onClosed: () => void): (isOn: boolean) => void {
  let tray: Tray | undefined;
  let isQuitting = false;
  const show = () => window.show();
  app.on('before-quit', () => {
    isQuitting = true;
  });
  app.on('activate', show);
  window.on('close', (event) => {
    if (!tray || isQuitting) return;
    event.preventDefault();
    window.hide();
    onClosed();
  });

  return (isOn) => {
    if (isOn === (tray !== undefined)) return;
    tray?.destroy();
    tray = isOn ? createTray(show) : undefined;
  };
}

function createTray(show: () => void): Tray {
  const icon = nativeImage.createFromPath(join(app.getAppPath(), 'app', 'icons', 'icon-128.png'));
  const tray = new Tray(icon.resize({ width: ICON_SIZE })).on('click', show);
  tray.setToolTip('Latchkey is watching your accounts');
  tray.setContextMenu(
    Menu.buildFromTemplate([
      { label: 'Open Latchkey', click: show },
      { type: 'separator' },
      { label: 'Quit, and stop watching', click: () => app.quit() },
    ]),
  );
  return tray;
}
