import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, say, stop, succeeds } from './run.js';

const STAMP = join(root, 'node_modules', '.installed-lock');

export function installNpmPackages() {
  const lock = createHash('sha256')
    .update(readFileSync(join(root, 'package-lock.json')))
    .digest('hex');
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === lock) return;

  say('Installing npm packages');
  const args = ['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  if (!succeeds('npm', args, { shell: process.platform === 'win32' })) {
    stop('npm could not install the packages. Its message is above.');
  }
  writeFileSync(STAMP, lock);
}
