// `latchkey/sandbox`. The chains need SQLite, which Node 20 lacks, so they run in a process of their own on Electron's Node.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { LatchkeyError } from '../../shared/errors.ts';
import { ElectronMissingError, electronProgram } from '../electron-program.ts';
import type {
  ControlReply,
  ControlRequest,
  FundedAccount,
  Sandbox,
  SandboxFacts,
  SandboxOptions,
} from './types.ts';

export type { FundedAccount, Sandbox, SandboxChain, SandboxOptions } from './types.ts';

const PROGRAM = './sandbox-library-process.js';

class SandboxError extends LatchkeyError {
  override name = 'SandboxError';
}

/** Serves the practice chains on loopback, until `close` or the end of this process. They run no Rell. */
export async function startSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  const child = fork(fileURLToPath(new URL(PROGRAM, import.meta.url)), {
    execPath: process.versions.electron ? process.execPath : electronProgram(),
    execArgv: ['--disable-warning=ExperimentalWarning'],
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: undefined },
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const ended = once(child, 'exit').then(
    () => new SandboxError('The sandbox has been closed, or has stopped.'),
    (cause) => new ElectronMissingError(cause),
  );
  const waiting = new Map<number, (reply: ControlReply) => void>();
  child.on('message', (reply: ControlReply) => waiting.get(reply.id)?.(reply));

  let requests = 0;
  async function ask<Value>(method: ControlRequest['method'], ...args: unknown[]): Promise<Value> {
    const id = requests++;
    const replied = new Promise<ControlReply>((resolve) => waiting.set(id, resolve));
    // A request that cannot be sent is answered by the end of the process.
    if (child.connected) child.send({ id, method, args }, () => {});
    const reply = await Promise.race([replied, ended]);
    waiting.delete(id);
    if (reply instanceof Error) throw reply;
    if ('error' in reply) throw new SandboxError(reply.error);
    // The other end is our own process, which answers with the types of `SandboxControls`.
    return reply.value as Value;
  }

  async function close(): Promise<void> {
    if (child.connected) child.disconnect();
    await ended;
  }

  const facts = await ask<SandboxFacts>('start', options).catch(async (error: unknown) => {
    await close();
    throw error;
  });
  return {
    ...facts,
    // The two processes can be of different V8 versions, so they speak JSON, which has no big integers.
    async fundedAccount(iid) {
      const account = await ask<FundedAccount>('fundedAccount', iid);
      return { ...account, balance: BigInt(account.balance) };
    },
    fund: (accountId, iid) => ask('fund', accountId, iid),
    advanceClock: (milliseconds) => ask('advanceClock', milliseconds),
    buildBlocks: (count, iid) => ask('buildBlocks', count, iid),
    holdBlocks: (iid) => ask('holdBlocks', iid),
    releaseBlocks: (iid) => ask('releaseBlocks', iid),
    close,
  };
}
