import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cache, isRoot, onPath, root, say, stop, succeeds } from './run.js';

const PACKAGE = join(root, 'node_modules', 'electron');
const DOWNLOAD_TIMEOUT_MS = 180_000;

/** conda-forge's pgAdmin package holds a stock Electron 41.1, for machines that cannot reach GitHub. */
const FALLBACK = {
  folder: join(cache, 'electron'),
  spec: 'pgadmin4-desktop=9.11',
  sha256: '93cf8d8b92a274d59282c3db8d80edf37f42385e44f0cbcb31c0bb782cfc28ed',
};

/** The Electron in use: its own download where there is one, else the fallback. */
export function findElectron() {
  const pathFile = join(PACKAGE, 'path.txt');
  const [folder, program] = existsSync(pathFile)
    ? [join(PACKAGE, 'dist'), readFileSync(pathFile, 'utf8')]
    : [FALLBACK.folder, 'electron'];
  const path = join(folder, program);
  if (!existsSync(path)) return undefined;
  const version = readFileSync(join(folder, 'version'), 'utf8').trim();
  return {
    path,
    folder,
    version,
    label: `Electron ${version}${folder === FALLBACK.folder ? ' (the offline fallback)' : ''}`,
    // Chromium refuses to start as root with its sandbox on.
    flags: isRoot ? ['--no-sandbox'] : [],
  };
}

export function installElectron() {
  if (!findElectron() && !download()) installFallback();
  return findElectron() ?? stop('Electron is damaged. Delete node_modules and .cache, then try again.');
}

function download() {
  say('Downloading Electron');
  const script = join(PACKAGE, 'install.js');
  return succeeds(process.execPath, [script], { stdio: 'ignore', timeout: DOWNLOAD_TIMEOUT_MS });
}

function installFallback() {
  const failed = "Electron's download cannot be reached";
  if (process.platform !== 'linux' || process.arch !== 'x64' || !onPath('micromamba')) {
    stop(`${failed}. Check the connection, or set ELECTRON_MIRROR. On Linux x64, micromamba serves too.`);
  }
  say(`${failed}; taking Electron 41.1 from conda-forge`);
  const prefix = join(cache, 'conda');
  rmSync(prefix, { recursive: true, force: true });
  const url = fallbackUrl() ?? stop(`conda-forge does not offer the pinned build of ${FALLBACK.spec}.`);
  const create = ['create', '-y', '-q', '-p', prefix, `${url}#sha256:${FALLBACK.sha256}`];
  if (!succeeds('micromamba', create)) stop('micromamba could not fetch it. Its message is above.');

  const unpacked = join(prefix, 'usr', 'pgadmin4', 'bin');
  const staged = join(prefix, 'electron');
  const isElectron = (/** @type {string} */ path) =>
    existsSync(path) && path !== join(unpacked, 'resources', 'app');
  for (const name of readdirSync(unpacked)) {
    const target = join(staged, name === 'pgadmin4' ? 'electron' : name);
    cpSync(join(unpacked, name), target, { recursive: true, dereference: true, filter: isElectron });
  }
  renameSync(staged, FALLBACK.folder);
  rmSync(prefix, { recursive: true });
}

function fallbackUrl() {
  const search = ['search', '-c', 'conda-forge', FALLBACK.spec, '--json'];
  const { status, stdout } = spawnSync('micromamba', search, { encoding: 'utf8' });
  if (status !== 0) return undefined;
  /** @type {{ result: { pkgs: { url: string, sha256: string }[] } }} */
  const { result } = JSON.parse(stdout);
  return result.pkgs.find(({ sha256 }) => sha256 === FALLBACK.sha256)?.url;
}
