import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { run } from './setup/run.js';

export const hasDisplay =
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

const UNLOCK_KEYRING = 'printf throwaway | gnome-keyring-daemon --unlock --components=secrets';

/**
 * Runs a program on a virtual display with a real keychain of its own; both end with it. macOS and
 * Windows have no such thing: there, a temporary data folder keeps its items apart from the user's.
 * @param {string[]} commandLine
 * @param {NodeJS.ProcessEnv} env
 */
export async function runOnThrowawayDesktop(commandLine, env) {
  if (process.platform !== 'linux') return run(commandLine, { ...process.env, ...env });

  const home = mkdtempSync(join(tmpdir(), 'latchkey-desktop-'));
  const usersDesktop = /^(XDG_|GNOME_KEYRING_|WAYLAND_|DBUS_)/;
  const inherited = Object.entries(process.env).filter(([name]) => !usersDesktop.test(name));
  const desktop = throwawayDesktop(commandLine, home);
  try {
    return await run(desktop.commandLine, { ...Object.fromEntries(inherited), ...env, ...desktop.env });
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

/**
 * @param {string[]} commandLine
 * @param {string} home
 */
export function throwawayDesktop(commandLine, home) {
  // The bus's chatter is dropped; the program's own standard error comes through descriptor 9.
  const session = `${UNLOCK_KEYRING} >/dev/null && exec "$@" 2>&9`;
  const bus = `exec dbus-run-session -- sh -c '${session}' sh "$@" 9>&2 2>/dev/null`;
  return {
    commandLine: ['xvfb-run', '-a', '-s', '-screen 0 1600x1200x24', 'sh', '-c', bus, 'sh', ...commandLine],
    env: { HOME: home, XDG_RUNTIME_DIR: home },
  };
}
