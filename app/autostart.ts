import { hash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { app } from 'electron';
import type { Autostart } from '../main/wallet/host.ts';
import { LatchkeyError } from '../shared/errors.ts';

const AT_LOGIN = 'at-login';

interface Folders {
  dataFolder: string;
  defaultFolder: string;
}

/** macOS passes a login item no arguments. */
export function wasStartedAtLogin(): boolean {
  return (
    app.commandLine.hasSwitch(AT_LOGIN) ||
    (process.platform === 'darwin' && app.getLoginItemSettings().wasOpenedAtLogin)
  );
}

/** The system keeps this setting, so it is in no backup, and shows what the user has changed there. */
export function autostartOf(platform: NodeJS.Platform, { dataFolder, defaultFolder }: Folders): Autostart {
  const args = [
    ...(app.isPackaged ? [] : [app.getAppPath()]),
    ...(app.commandLine.hasSwitch('no-sandbox') ? ['--no-sandbox'] : []),
    `--${AT_LOGIN}`,
  ];
  const isDefault = dataFolder === defaultFolder;
  if (platform === 'linux') {
    const name = isDefault ? 'latchkey' : `latchkey-${hash('sha256', dataFolder).slice(0, 8)}`;
    const file = join(
      process.env.XDG_CONFIG_HOME || join(homedir(), '.config'),
      'autostart',
      `${name}.desktop`,
    );
    const command = [...(isDefault ? [] : ['env', `LATCHKEY_HOME=${dataFolder}`]), process.execPath, ...args];
    return {
      isOn: () => existsSync(file),
      async set(isOn) {
        try {
          if (!isOn) return await rm(file, { force: true });
          await mkdir(dirname(file), { recursive: true });
          await writeFile(file, desktopEntry(command));
        } catch (cause) {
          throw new LatchkeyError(`${file} cannot be written. Check its folder's permissions.`, { cause });
        }
      },
    };
  }
  // A login item takes no environment, and on macOS no arguments.
  const isAble = isDefault && (app.isPackaged || platform === 'win32');
  return {
    isOn: () => isAble && app.getLoginItemSettings({ args }).openAtLogin,
    async set(openAtLogin) {
      if (!isAble) {
        throw new LatchkeyError(
          'On this system only the installed Latchkey, with its usual data folder, can start with the computer.',
        );
      }
      app.setLoginItemSettings({ openAtLogin, args });
    },
  };
}

/** The Desktop Entry Specification unescapes `Exec` twice: as a string, and then as quoted arguments. */
function desktopEntry(command: string[]): string {
  const quoted = command.map((word) => `"${word.replace(/["`$\\]/g, '\\$&').replaceAll('%', '%%')}"`);
  const exec = quoted.join(' ').replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
  return `[Desktop Entry]\nType=Application\nName=Latchkey\nIcon=latchkey\nExec=${exec}\n`;
}
