import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '..', '..');
export const cache = join(root, '.cache');
export const isRoot = process.getuid?.() === 0;

/**
 * Progress goes to standard error, so that `npm run -s cli` prints only the command's result.
 * @param {string} message
 */
export function say(message) {
  process.stderr.write(`${message}\n`);
}

/**
 * @param {string} message
 * @returns {never}
 */
export function stop(message) {
  say(message);
  process.exit(1);
}

/**
 * Runs one step of the set-up and tells whether it succeeded.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function succeeds(command, args, options) {
  return spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options }).status === 0;
}

/** @param {string} program */
export function onPath(program) {
  return succeeds('sh', ['-c', `command -v ${program}`], { stdio: 'ignore' });
}

/**
 * Runs a program in the foreground and gives its exit code.
 * @param {string[]} commandLine
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {Promise<number>}
 */
export function run([command = '', ...args], env = process.env) {
  return new Promise((resolve, reject) => {
    spawn(command, args, { cwd: root, env, stdio: 'inherit' })
      .on('error', reject)
      .on('exit', (code) => resolve(code ?? 1));
  });
}
