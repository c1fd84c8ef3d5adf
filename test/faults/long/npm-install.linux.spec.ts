import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../../../scripts/setup/run.js';
import { test } from '../../e2e/support/test.ts';
import { run } from '../../packages/installed.ts';
import { checkInstall, env } from '../../packages/npm-install.ts';

const NOT_SOURCE = /^[\\/](\.git|\.cache|node_modules|dist|release|screenshots|test-results)$/;

test('installed from a local git URL, the wallet, the commands and the libraries all work', async ({
  folder,
}) => {
  test.setTimeout(600_000);
  const cwd = join(folder, 'repository');
  cpSync(root, cwd, { recursive: true, filter: (path) => !NOT_SOURCE.test(path.slice(root.length)) });
  const git = (...args) =>
    run('git', ['-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args], { cwd });
  for (const step of [['init'], ['add', '.'], ['commit', '-m', 'The working tree']]) await git(...step);
  await checkInstall(`git+${pathToFileURL(cwd)}`, folder);
});

test('installed from the tarball of npm pack, the wallet, the commands and the libraries all work', async ({
  folder,
}) => {
  test.setTimeout(600_000);
  const packed = await run('npm', ['pack', '--silent', '--pack-destination', folder], { cwd: root, env });
  await checkInstall(join(folder, packed.trim().split('\n').at(-1)), folder);
});
