import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from '../setup/run.js';
import { TO_RUN } from '../setup/system.js';

const PARTS = join(root, 'app', 'packaging');
const COMPLETIONS = {
  bash: 'usr/share/bash-completion/completions/latchkey',
  zsh: 'usr/share/zsh/vendor-completions/_latchkey',
  fish: 'usr/share/fish/vendor_completions.d/latchkey.fish',
};
/** @type {Record<string, string>} */
const DEBIAN_PROCESSORS = { x64: 'amd64', arm64: 'arm64' };

/**
 * Puts the launcher in the program's place. It comes after the fuses, which are set on the program by name.
 * @param {string} unpacked
 */
export function addLauncher(unpacked) {
  renameSync(join(unpacked, 'latchkey'), join(unpacked, 'latchkey-bin'));
  place(join(PARTS, 'launcher.sh'), join(unpacked, 'latchkey'), 0o755);
  place(join(PARTS, 'apparmor'), join(unpacked, 'resources', 'apparmor'));
}

/**
 * @param {string} unpacked
 * @param {string} file
 */
export function makeTarball(unpacked, file) {
  const owner = ['--owner=0', '--group=0'];
  execFileSync('tar', ['-czf', file, ...owner, '--transform=s,^\\.,latchkey,', '-C', unpacked, '.']);
}

/**
 * electron-builder's own .deb needs a tool from GitHub. `dpkg-deb` is on every Debian.
 * @param {string} unpacked
 * @param {string} file
 * @param {{ version: string, description: string }} about
 */
export function makeDeb(unpacked, file, { version, description }) {
  const tree = mkdtempSync(`${unpacked}-deb-`);
  const at = (/** @type {string} */ path) => join(tree, path);
  try {
    cpSync(unpacked, at('opt/Latchkey'), { recursive: true });
    place(join(PARTS, 'latchkey.desktop'), at('usr/share/applications/latchkey.desktop'));
    place(join(PARTS, 'mime.xml'), at('usr/share/mime/packages/latchkey.xml'));
    place(join(root, 'app/icons/icon.png'), at('usr/share/icons/hicolor/512x512/apps/latchkey.png'));
    place(join(root, 'app/icons/icon.svg'), at('usr/share/icons/hicolor/scalable/apps/latchkey.svg'));
    place(join(root, 'LICENSE'), at('usr/share/doc/latchkey/copyright'));
    for (const script of ['postinst', 'postrm']) place(join(PARTS, script), at(`DEBIAN/${script}`), 0o755);
    for (const [shell, path] of Object.entries(COMPLETIONS)) {
      mkdirSync(dirname(at(path)), { recursive: true });
      writeFileSync(
        at(path),
        execFileSync(process.execPath, [join(root, 'dist/node/cli.js'), 'completions', shell]),
      );
    }
    mkdirSync(at('usr/bin'));
    symlinkSync('/opt/Latchkey/latchkey', at('usr/bin/latchkey'));

    const control = {
      Package: 'latchkey',
      Version: version,
      Architecture: DEBIAN_PROCESSORS[process.arch],
      Maintainer: 'Latchkey maintainers',
      'Installed-Size': Number.parseInt(execFileSync('du', ['-sk', tree], { encoding: 'utf8' }), 10),
      // Debian 13 and Ubuntu 24.04 renamed some of these, and their new packages provide the old names.
      Depends: [...TO_RUN, 'libsecret-1-0'].join(', '),
      Recommends: 'gnome-keyring | kwalletmanager | keepassxc',
      Section: 'utils',
      Priority: 'optional',
      Description: description,
    };
    writeFileSync(
      at('DEBIAN/control'),
      Object.entries(control)
        .map((field) => `${field.join(': ')}\n`)
        .join(''),
    );
    execFileSync('chmod', ['-R', 'u+w,go=rX', tree]);
    // Chromium's sandbox falls back on this helper where user namespaces are forbidden.
    chmodSync(at('opt/Latchkey/chrome-sandbox'), 0o4755);
    execFileSync('dpkg-deb', ['--root-owner-group', '-Zzstd', '--build', tree, file]);
  } finally {
    rmSync(tree, { recursive: true, force: true });
  }
}

/**
 * @param {string} source
 * @param {string} target
 */
function place(source, target, mode = 0o644) {
  mkdirSync(dirname(target), { recursive: true });
  cpSync(source, target);
  chmodSync(target, mode);
}
