import { homedir } from 'node:os';
import { join } from 'node:path';
import {
  app,
  type BrowserWindow,
  clipboard,
  dialog,
  Notification,
  nativeTheme,
  type OpenDialogOptions,
  shell,
} from 'electron';
import type { Desktop } from '../main/wallet/host.ts';
import type { FileKind } from '../shared/contract/settings.ts';
import type { Log } from './log.ts';

const PICKERS: Record<FileKind, OpenDialogOptions> = {
  // chr's key files have no extension, and lie in a hidden folder.
  key: {
    title: 'Import a key file',
    defaultPath: process.env.CHROMIA_HOME ?? join(homedir(), '.chromia'),
    properties: ['openFile', 'showHiddenFiles'],
  },
  request: { title: 'Open a request', properties: ['openFile'] },
  receipt: { title: 'Check a receipt', properties: ['openFile'] },
  sheet: {
    title: 'Open a sheet',
    filters: [
      { name: 'Spreadsheets and text files', extensions: ['xlsx', 'csv', 'tsv', 'txt', 'md'] },
      { name: 'All files', extensions: ['*'] },
    ],
    properties: ['openFile'],
  },
  backup: {
    title: 'Open a backup',
    filters: [
      { name: 'Latchkey backups', extensions: ['latchkey-backup'] },
      { name: 'All files', extensions: ['*'] },
    ],
    properties: ['openFile'],
  },
  'relay set': { title: 'Import a relay set', properties: ['openFile'] },
  'relay receipt': { title: 'Check a receipt', properties: ['openFile'] },
  folder: { title: 'Choose the team’s shared folder', properties: ['openDirectory', 'createDirectory'] },
  record: { title: 'Store a file on relays', properties: ['openFile'] },
};

export function desktopOf(window: BrowserWindow, log: Log): Desktop {
  /** Where a notification cannot be shown, as in an unsigned app on macOS, the program's icon stands in. */
  function drawAttention(): void {
    if (window.isDestroyed() || window.isFocused()) return;
    window.flashFrame(true);
    window.once('focus', () => window.flashFrame(false));
  }

  return {
    async pickFile(kind) {
      const { canceled, filePaths } = await dialog.showOpenDialog(window, PICKERS[kind]);
      return canceled ? null : (filePaths[0] ?? null);
    },
    async pickDestination(name) {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        defaultPath: join(app.getPath('home'), name),
        properties: ['showOverwriteConfirmation', 'createDirectory'],
      });
      return canceled ? null : filePath;
    },
    printPdf: async (page) => (await import('./print.ts')).printPdf(page),
    showHelp: async () => (await import('./help-window.ts')).showHelp(window),
    copy: (text) => void clipboard.writeText(text),
    openLink: (url) => shell.openExternal(url),
    notify(title, body) {
      if (!Notification.isSupported()) return drawAttention();
      // Linux desktops read a body as markup.
      const text = process.platform === 'linux' ? body.replaceAll('<', '‹').replaceAll('>', '›') : body;
      new Notification({ title, body: text })
        .on('click', () => window.show())
        .on('failed', () => {
          log.note('The system did not show a notification');
          drawAttention();
        })
        .show();
    },
    setBadge: (count) => void app.setBadgeCount(count),
    setTheme(theme) {
      nativeTheme.themeSource = theme;
    },
  };
}
