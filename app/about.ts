import { readFileSync } from 'node:fs';
import { release } from 'node:os';
import { join } from 'node:path';
import { app, type BrowserWindow, dialog, shell } from 'electron';
import * as z from 'zod';
import type { About } from '../shared/contract/settings.ts';
import type { Log } from './log.ts';

/** `releases` is written into a package by the workflow that publishes it. */
const Manifest = z.object({ description: z.string(), releases: z.url({ protocol: /^https$/ }).optional() });
const manifest = () =>
  Manifest.parse(JSON.parse(readFileSync(join(app.getAppPath(), 'package.json'), 'utf8')));

export function aboutOf(dataFolder: string): About {
  return {
    version: app.getVersion(),
    electron: process.versions.electron,
    dataFolder,
    releases: manifest().releases ?? null,
  };
}

export async function showAbout(
  window: BrowserWindow,
  { version, electron, releases }: About,
): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    title: 'About Latchkey',
    message: `Latchkey ${version}`,
    detail: `${manifest().description}\n\nElectron ${electron}. MIT licence.\nLatchkey does not update itself.`,
    buttons: releases ? ['Close', 'See the releases'] : ['Close'],
  });
  if (releases && response === 1) await shell.openExternal(releases);
}

/** For a bug report. It names no key, account or folder. */
export function diagnostics({ version, electron }: About, log: Log): string {
  const build = `Latchkey ${version} (${app.isPackaged ? 'packaged' : 'from source'}), Electron ${electron}`;
  return `${build}\n${process.platform} ${release()} ${process.arch}\n\n${log.recent()}\n`;
}
