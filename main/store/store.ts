import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Reply } from '../../shared/contract/index.ts';
import { buffersOf, gradually, isLong, isParcel } from '../async/parcels.ts';
import { StoreError } from './errors.ts';
import type { Repositories } from './open.ts';

export type StoreRequest = 'close' | { repository: keyof Repositories; method: string; args: unknown[] };

type Remote<Repository> = {
  [Method in keyof Repository]: Repository[Method] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Result>
    : never;
};

/** The repositories, run in a worker so that no query stalls main. Each call is one transaction. */
export type Store = { [Name in keyof Repositories]: Remote<Repositories[Name]> } & { close(): Promise<void> };

const packed = (args: unknown[]) => Promise.all(args.map((arg) => (isLong(arg) ? gradually.pack(arg) : arg)));

export const databaseIn = (dataFolder: string) => join(dataFolder, 'wallet.db');

/** The worker starts before this returns, and opens the database while the caller's thread is busy. */
export async function openStoreIn(dataFolder: string, workerScript: URL): Promise<Store> {
  mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
  return openStore(databaseIn(dataFolder), workerScript);
}

export async function openStore(file: string, workerScript: URL): Promise<Store> {
  const worker = new Worker(workerScript, { workerData: file });
  const waiting: ((reply: Reply<unknown>) => void)[] = [];
  let ended: Reply<never> | undefined;

  function end(message: string) {
    ended ??= { ok: false, failure: { name: 'StoreClosedError', message } };
    for (const settle of waiting.splice(0)) settle(ended);
  }
  worker.on('message', (reply: Reply<unknown>) => waiting.shift()?.(reply));
  worker.on('error', (error) =>
    end(`The wallet's database stopped (${String(error)}). Start Latchkey again.`),
  );
  worker.on('exit', () => end("The wallet's database is closed. Start Latchkey again."));

  async function exchange(request?: StoreRequest): Promise<unknown> {
    if (request && !ended) worker.postMessage(request, request === 'close' ? [] : buffersOf(request.args));
    const reply = ended ?? (await new Promise<Reply<unknown>>((settle) => waiting.push(settle)));
    if (reply.ok) return isParcel(reply.value) ? gradually.unpack(reply.value) : reply.value;
    throw new StoreError(reply.failure);
  }

  function remote(repository: keyof Repositories) {
    const get =
      (_: object, method: string) =>
      async (...args: unknown[]) =>
        exchange({
          repository,
          method,
          args: args.some(isLong) ? await packed(args) : args,
        });
    return new Proxy({}, { get });
  }

  async function close() {
    if (!ended) await exchange('close');
    await worker.terminate();
  }

  // The worker names its repositories, so that their code is loaded only there. Its messages carry no types.
  const names = (await exchange().catch(async (error: unknown) => {
    await worker.terminate();
    throw error;
  })) as (keyof Repositories)[];
  return { ...Object.fromEntries(names.map((name) => [name, remote(name)])), close } as Store;
}
