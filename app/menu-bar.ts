import type { MenuItemConstructorOptions as Item } from 'electron';
import { type ExtraScreen, MAIN_SCREENS, type ScreenName } from '../shared/screens.ts';

const LINE: Item = { type: 'separator' };

export interface MenuActions {
  go(screen: ScreenName): void;
  search(): void;
  openRequest(): void;
  lock(): void;
  help(): void;
  about(): void;
  copyDiagnostics(): void;
}

/** macOS keeps About, Settings and Quit under the app's name. The others have them under File and Help. */
export function menuBar(
  platform: NodeJS.Platform,
  isPackaged: boolean,
  act: MenuActions,
  extras: ExtraScreen[] = [],
): Item[] {
  const isMac = platform === 'darwin';
  const about: Item = { label: 'About Latchkey', click: act.about };
  const settings: Item = { label: 'Settings…', accelerator: 'CmdOrCtrl+,', click: () => act.go('Settings') };
  const appMenu: Item = {
    label: 'Latchkey',
    submenu: [
      about,
      LINE,
      settings,
      LINE,
      { role: 'hide' },
      { role: 'hideOthers' },
      { role: 'unhide' },
      LINE,
      { role: 'quit' },
    ],
  };
  const leaving: Item[] = isMac ? [{ role: 'close' }] : [settings, LINE, { role: 'quit' }];
  const forDevelopers: Item[] = isPackaged ? [] : [LINE, { role: 'reload' }, { role: 'toggleDevTools' }];
  return [
    ...(isMac ? [appMenu] : []),
    {
      label: '&File',
      submenu: [
        { label: 'Open a request…', accelerator: 'CmdOrCtrl+O', click: act.openRequest },
        { label: 'Lock', accelerator: 'CmdOrCtrl+L', click: act.lock },
        LINE,
        ...leaving,
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        // The page takes the keys itself, and so loses nothing that is typed right after them.
        { label: 'Search…', accelerator: 'CmdOrCtrl+K', registerAccelerator: false, click: act.search },
        LINE,
        ...MAIN_SCREENS.map((screen, i) => ({
          label: screen,
          accelerator: `CmdOrCtrl+${i + 1}`,
          click: () => act.go(screen),
        })),
        ...extras.map((screen) => ({ label: screen, click: () => act.go(screen) })),
        LINE,
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
        ...forDevelopers,
      ],
    },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    {
      role: 'help',
      submenu: [
        { label: 'User’s guide', accelerator: isMac ? 'Cmd+?' : 'F1', click: act.help },
        LINE,
        { label: 'Copy diagnostics', click: act.copyDiagnostics },
        ...(isMac ? [] : [about]),
      ],
    },
  ];
}
