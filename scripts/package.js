// npm run package              every package of this system, into release/
// npm run package -- deb …     only those
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildIfStale, NOTICES } from './bundle.js';
import { addLauncher, makeDeb, makeTarball } from './packaging/linux.js';
import { chooseTargets, processorsOf } from './packaging/targets.js';
import { setUp } from './setup/index.js';
import { root, say, stop } from './setup/run.js';

const RELEASE = join(root, 'release');
const PACKAGES = /\.(deb|tar\.gz|AppImage|dmg|zip|exe)$/;
const about = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

const choice = chooseTargets(process.platform, process.argv.slice(2));
const { targets } = 'targets' in choice ? choice : stop(choice.refusal);
const electron = setUp({ virtualDesktop: false });
await buildIfStale();
rmSync(RELEASE, { recursive: true, force: true });
say(`Packaging with ${electron.label}`);

/** @type {string[]} */
const failures = [];
for (const processor of processorsOf(process.platform, process.arch)) {
  const make = await (process.platform === 'linux' ? linuxMaker() : otherMaker(processor));
  for (const target of targets) {
    try {
      await make(target);
    } catch (error) {
      failures.push(`${target} for ${processor} was not built: ${String(error).split('\n', 3).join(' ')}`);
    }
  }
}
if (process.platform === 'darwin') rebuildKeytar(process.arch);

const built = readdirSync(RELEASE).filter((file) => PACKAGES.test(file));
const sumOf = (/** @type {string} */ file) =>
  createHash('sha256')
    .update(readFileSync(join(RELEASE, file)))
    .digest('hex');
const sums = built.map((file) => `${sumOf(file)}  ${file}\n`).join('');
writeFileSync(join(RELEASE, `SHA256SUMS-${process.platform}.txt`), sums);
cpSync(NOTICES, join(RELEASE, 'THIRD-PARTY-NOTICES.txt'));
process.stdout.write(sums);
if (failures.length > 0) stop(failures.join('\n'));

async function linuxMaker() {
  await electronBuilder('dir', process.arch);
  const unpacked = join(
    RELEASE,
    process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`,
  );
  addLauncher(unpacked);
  return (/** @type {string} */ target) => {
    const file = join(RELEASE, `latchkey-${about.version}-linux-${process.arch}.${target}`);
    if (target === 'deb') return makeDeb(unpacked, file, about);
    if (target === 'tar.gz') return makeTarball(unpacked, file);
    return electronBuilder(target, process.arch, unpacked);
  };
}

/** @param {string} processor */
function otherMaker(processor) {
  if (process.platform === 'darwin') rebuildKeytar(processor);
  return (/** @type {string} */ target) => electronBuilder(target, processor);
}

/** @param {string} processor */
function rebuildKeytar(processor) {
  const env = { ...process.env, npm_config_arch: processor };
  execFileSync('npm', ['rebuild', 'keytar'], { cwd: root, env, stdio: 'inherit' });
}

/**
 * @param {string} target
 * @param {string} processor
 * @param {string} [prepackaged]
 */
async function electronBuilder(target, processor, prepackaged) {
  const { archFromString, build, Platform } = await import('electron-builder');
  const { GITHUB_SERVER_URL, GITHUB_REPOSITORY } = process.env;
  await build({
    projectDir: root,
    targets: Platform.current().createTarget(target, archFromString(processor)),
    publish: 'never',
    prepackaged,
    config: {
      // Linux packages take the Electron that the set-up found, so that they need no download.
      ...(process.platform === 'linux' && {
        electronDist: electron.folder,
        electronVersion: electron.version,
      }),
      // About links there. A build made anywhere else has no page of releases.
      extraMetadata: GITHUB_REPOSITORY
        ? { releases: `${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}/releases` }
        : {},
    },
  });
}
