import { homedir } from 'node:os';
import { join } from 'node:path';
import { runOnThrowawayDesktop } from './desktop.js';
import { cache, root } from './setup/run.js';

/**
 * vitest runs on Electron's own Node: the runtime that ships, and one that has `node:sqlite`.
 * @param {{ path: string }} electron
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 */
export function vitest(electron, args, env) {
  const cli = join(root, 'node_modules', 'vitest', 'vitest.mjs');
  return runOnThrowawayDesktop([electron.path, cli, 'run', ...args], {
    ...env,
    ELECTRON_RUN_AS_NODE: '1',
    NODE_OPTIONS: '--disable-warning=ExperimentalWarning',
    NODE_COMPILE_CACHE: join(cache, 'compiled'),
    LATCHKEY_PLAIN_NODE: process.execPath,
  });
}

/**
 * @param {string} project
 * @param {string[]} args
 * @param {string} name of its report, and of its folder of results
 */
export function playwright(project, args, name = project) {
  const cli = join(root, 'node_modules', '@playwright', 'test', 'cli.js');
  return runOnThrowawayDesktop(
    [process.execPath, cli, 'test', `--project=${project}`, `--output=test-results/${name}`, ...args],
    {
      PLAYWRIGHT_JSON_OUTPUT_FILE: join(cache, `${name}.json`),
      LATCHKEY_USER_HOME: homedir(),
    },
  );
}
