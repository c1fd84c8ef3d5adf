import { join } from 'node:path';
import { root } from '../../scripts/setup/run.js';
import { test } from '../e2e/support/test.ts';
import { run } from './installed.ts';
import { checkInstall, env } from './npm-install.ts';

test('installed from the tarball of npm pack, the wallet, the commands and the libraries all work', async ({
  folder,
}) => {
  test.setTimeout(600_000);
  const packed = await run('npm', ['pack', '--silent', '--pack-destination', folder], { cwd: root, env });
  await checkInstall(join(folder, packed.trim().split('\n').at(-1)), folder);
});
