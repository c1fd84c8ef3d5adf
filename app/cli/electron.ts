import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { ownArguments } from '../arguments.ts';
import { ElectronMissingError, electronProgram } from '../electron-program.ts';

export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const PARENT_CHECK_MS = 50;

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
  await execElectron(args, {
    ...process.env,
    ELECTRON_RUN_AS_NODE: '1',
    LATCHKEY_PARENT: String(process.pid),
  });
}

/** A kill cannot be passed on to the process that was relaunched, and one that pays must not go on after it. */
export function endWithParent(): void {
  const { LATCHKEY_PARENT: parent } = process.env;
  if (!parent) return;
  const first = process.ppid;
  // The first look covers a kill that came while this process was starting.
  const check = () =>
    (process.ppid === first && isRunning(Number(parent))) || process.kill(process.pid, 'SIGKILL');
  check();
  setInterval(check, PARENT_CHECK_MS).unref();
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

async function execElectron(args: string[], env: NodeJS.ProcessEnv): Promise<never> {
  try {
    const child = spawn(electronProgram(), args, { env, stdio: 'inherit' });
    for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
    const [code, signal] = await once(child, 'exit');
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    process.exit(code ?? 1);
  } catch (cause) {
    throw new ElectronMissingError(cause);
  }
}

/** The command line that runs `latchkey` with these arguments in another process like this one. */
export function ownCommandLine(args: string[]): [program: string, ...args: string[]] {
  const isInstalledProgram = process.type === 'browser';
  const lead = isInstalledProgram
    ? process.argv.slice(1, -ownArguments(process.argv, process.defaultApp === true).length)
    : [...process.execArgv, process.argv[1] ?? ''];
  return [process.execPath, ...lead, ...args];
}
