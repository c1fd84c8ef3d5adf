import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

export const ROOT = join(import.meta.dirname, '..', '..');
export const CLI = join(ROOT, 'dist', 'node', 'cli.js');

/** Runs the Node that started the tests, as a user of the package would, and not Electron's. */
export async function plainNode(args, { input = '', cwd = undefined, env = {} } = {}) {
  const child = spawn(process.env.LATCHKEY_PLAIN_NODE, args, {
    cwd,
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined, NODE_OPTIONS: undefined, ...env },
  });
  // A command may end without reading its input.
  child.stdin.on('error', () => {}).end(input);
  const [out, err, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { code, out, err };
}

export const latchkey = (args, options) => plainNode([CLI, ...args], options);
export const prints = (out) => ({ code: 0, out, err: '' });
