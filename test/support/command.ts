import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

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

/** Compiles a strict TypeScript program that depends on the built package, and runs it on plain Node. */
export async function runAsDependent(source, args = [], packages = []) {
  const cwd = mkdtempSync(join(tmpdir(), 'latchkey-dependent-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const modules = join(cwd, 'node_modules');
  for (const part of ['package.json', 'dist/node', 'dist/provider', 'dist/types']) {
    cpSync(join(ROOT, part), join(modules, 'latchkey', part), { recursive: true });
  }
  for (const name of [...packages, 'zod', '@types'])
    symlinkSync(join(ROOT, 'node_modules', name), join(modules, name), 'junction');
  writeFileSync(join(cwd, 'program.mts'), source);

  const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  const options = '--strict --noUncheckedIndexedAccess --module nodenext --target es2022 --types node';
  // The official clients' own declarations are written for a bundler.
  const lenient = packages.length > 0 ? ['--module', 'preserve', '--skipLibCheck'] : [];
  const compiled = await plainNode([tsc, ...options.split(' '), ...lenient, 'program.mts'], { cwd });
  return compiled.code === 0 ? plainNode(['program.mjs', ...args], { cwd }) : compiled;
}
