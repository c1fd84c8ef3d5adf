import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LatchkeyError } from '../../shared/errors.ts';
import { ownArguments } from '../arguments.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

class ElectronMissingError extends LatchkeyError {
  override name = 'ElectronMissingError';

  constructor(cause: unknown) {
    super(
      'Electron cannot be started. Run "npm install electron", or name its program in LATCHKEY_ELECTRON.',
      {
        cause,
      },
    );
  }
}

export function openWallet(opened: string[]): Promise<never> {
  const packageRoot = fileURLToPath(new URL('../..', import.meta.url));
  // Chromium refuses to start as root with its sandbox on.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return execElectron([packageRoot, ...flags, '--', ...opened], {
    ...process.env,
    ELECTRON_RUN_AS_NODE: undefined,
  });
}

/**
 * Returns on Electron's Node, which has SQLite. On any other, it runs the same command line there and exits
 * as that does. Whatever imports `node:sqlite` must be loaded after it, with `import()`.
 */
export async function relaunchForSqlite(): Promise<void> {
  if (process.versions.electron) return;
  const args = ['--disable-warning=ExperimentalWarning', ...process.argv.slice(1)];
  await execElectron(args, { ...process.env, ELECTRON_RUN_AS_NODE: '1' });
}

async function execElectron(args: string[], env: NodeJS.ProcessEnv): Promise<never> {
  try {
    const program: string = process.env.LATCHKEY_ELECTRON || fetchElectron();
    const child = spawn(program, args, { env, stdio: 'inherit' });
    for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
    const [code, signal] = await once(child, 'exit');
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    process.exit(code ?? 1);
  } catch (cause) {
    throw new ElectronMissingError(cause);
  }
}

/** The electron package downloads its program on first use. What it says then is no part of our output. */
function fetchElectron(): string {
  const require = createRequire(import.meta.url);
  const installer = require.resolve('electron/install.js');
  if (!existsSync(join(dirname(installer), 'path.txt'))) {
    console.error('Downloading Electron, once.');
    execFileSync(process.execPath, [installer], { stdio: 'ignore' });
  }
  return require('electron');
}

/** The command line that runs `latchkey` with these arguments in another process like this one. */
export function ownCommandLine(args: string[]): [program: string, ...args: string[]] {
  const isInstalledProgram = process.type === 'browser';
  const lead = isInstalledProgram
    ? process.argv.slice(1, -ownArguments(process.argv, process.defaultApp === true).length)
    : [...process.execArgv, process.argv[1] ?? ''];
  return [process.execPath, ...lead, ...args];
}
