import { fileURLToPath } from 'node:url';
import { type UtilityProcess, utilityProcess } from 'electron';
import { SandboxError } from '../main/wallet/chains/sandbox.ts';
import type { RunningSandbox, SandboxHost } from '../main/wallet/host.ts';
import type { Reply } from '../shared/contract/index.ts';

const PROGRAM = fileURLToPath(new URL('./sandbox-process.js', import.meta.url));
const STOP_TIMEOUT_MS = 3000;

interface Running {
  child: UtilityProcess;
  ready: Promise<RunningSandbox>;
  ended: Promise<unknown>;
}

/** Runs the sandbox in a process of its own, and starts it again when it is needed after a crash. */
export function sandboxHost(dataDir: string): SandboxHost {
  let running: Running | undefined;

  function start(port: number): Running {
    const child = utilityProcess.fork(PROGRAM, [dataDir, String(port)], { serviceName: 'Latchkey sandbox' });
    const ended = new Promise((resolve) => child.once('exit', resolve)).then(() => {
      if (running?.child === child) running = undefined;
    });
    const ready = new Promise<RunningSandbox>((resolve, reject) => {
      child.once('message', (reply: Reply<RunningSandbox>) => {
        if (reply.ok) return resolve(reply.value);
        reject(new SandboxError(`The sandbox could not start. ${reply.failure.message}`));
        child.kill();
      });
      void ended.then(() => reject(new SandboxError('The sandbox stopped as it started. Try again.')));
    });
    return { child, ready, ended };
  }

  return {
    start(port) {
      running ??= start(port);
      return running.ready;
    },
    async stop() {
      if (!running) return;
      const { child, ended } = running;
      child.postMessage('close');
      const timer = setTimeout(() => child.kill(), STOP_TIMEOUT_MS);
      await ended;
      clearTimeout(timer);
    },
  };
}
