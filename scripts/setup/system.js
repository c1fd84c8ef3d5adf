import { spawnSync } from 'node:child_process';
import { isRoot, onPath, say, stop, succeeds } from './run.js';

export const TO_RUN = ['libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1', 'libxss1', 'libxtst6'];
const TO_BUILD_KEYTAR = ['libsecret-1-dev', 'pkg-config', 'g++', 'make', 'python3'];
const VIRTUAL_DESKTOP = ['xvfb', 'xauth', 'dbus-x11', 'gnome-keyring', 'fonts-dejavu-core', 'util-linux'];
/** For the relays on hosts of their own, in the long form of the fault suite. */
const FOR_HOSTS = ['iproute2', 'openssl'];

/** A browser for the tests in which a page speaks to the wallet. LATCHKEY_CHROMIUM names another. */
export function findChromium() {
  const lookUp = 'command -v chromium || command -v chromium-browser || command -v google-chrome';
  return (
    process.env.LATCHKEY_CHROMIUM || spawnSync('sh', ['-c', lookUp], { encoding: 'utf8' }).stdout?.trim()
  );
}

/** @param {{ virtualDesktop: boolean, browser?: boolean }} needs */
export function installSystemPackages({ virtualDesktop, browser }) {
  if (process.platform !== 'linux') return;
  if (!onPath('apt-get')) return checkOtherLinux(virtualDesktop);

  const installed = installedPackages();
  const wanted = [...TO_RUN, ...TO_BUILD_KEYTAR, ...(virtualDesktop ? VIRTUAL_DESKTOP : [])];
  if (process.env.LATCHKEY_LONG_FAULTS) wanted.push(...FOR_HOSTS);
  if (browser && !findChromium()) wanted.push('chromium');
  const missing = wanted.filter((name) => !installed.has(name));
  if (missing.length === 0) return;

  const names = () => missing.map(currentName);
  if (!isRoot) {
    stop(`System packages are missing. Run this, then try again:

  sudo apt-get update && sudo apt-get install -y ${names().join(' ')}
`);
  }
  say(`Installing system packages: ${missing.join(' ')}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const quiet = { env, stdio: /** @type {['ignore', 'ignore', 2]} */ (['ignore', 'ignore', 2]) };
  const done =
    succeeds('apt-get', ['update', '-qq'], quiet) &&
    succeeds('apt-get', ['install', '-y', '-qq', ...names()], quiet);
  if (!done) stop('apt-get could not install them. Its message is above.');
}

/** The names of installed packages, and the names that they stand in for. */
function installedPackages() {
  const format = ['db:Status-Status', 'Package', 'Provides'].map((field) => `\${${field}}`).join(' ');
  const { stdout } = spawnSync('dpkg-query', ['-W', '-f', `${format}\n`], { encoding: 'utf8' });
  const rows = stdout.split('\n').filter((row) => row.startsWith('installed '));
  return new Set(rows.flatMap((row) => row.split(/[ ,]+/)));
}

/**
 * Debian 13 and Ubuntu 24.04 renamed some libraries for 64-bit time.
 * @param {string} name
 */
function currentName(name) {
  return succeeds('apt-cache', ['show', `${name}t64`], { stdio: 'ignore' }) ? `${name}t64` : name;
}

/** @param {boolean} virtualDesktop */
function checkOtherLinux(virtualDesktop) {
  const programs = virtualDesktop ? ['xvfb-run', 'dbus-run-session', 'gnome-keyring-daemon'] : [];
  const missing = ['pkg-config', 'c++', 'make', ...programs].filter((program) => !onPath(program));
  if (!succeeds('pkg-config', ['--exists', 'libsecret-1'], { stdio: 'ignore' })) {
    missing.push("libsecret's development files");
  }
  if (missing.length > 0) stop(`Install these with your package manager first: ${missing.join(', ')}.`);
}
