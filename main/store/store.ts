import { Worker } from 'node:worker_threads';
import type { Reply } from '../../shared/contract/index.ts';
import { StoreError } from './errors.ts';
import type { Repositories } from './repositories.ts';

export type StoreRequest = 'close' | { repository: keyof Repositories; method: string; args: unknown[] };

type Remote<Repository> = {
  [Method in keyof Repository]: Repository[Method] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Result>
    : never;
};

/** The repositories, run in a worker so that no query stalls main. Each call is one transaction. */
export type Store = { [Name in keyof Repositories]: Remote<Repositories[Name]> } & { close(): Promise<void> };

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
    if (request && !ended) worker.postMessage(request);
    const reply = ended ?? (await new Promise<Reply<unknown>>((settle) => waiting.push(settle)));
    if (reply.ok) return reply.value;
    throw new StoreError(reply.failure);
  }

  function remote<Name extends keyof Repositories>(repository: Name): Remote<Repositories[Name]> {
    const get =
      (_: object, method: string) =>
      (...args: unknown[]) =>
        exchange({ repository, method, args });
    return new Proxy(Object.create(null), { get });
  }

  await exchange().catch(async (error: unknown) => {
    await worker.terminate();
    throw error;
  });
  return {
    preferences: remote('preferences'),
    keys: remote('keys'),
    networks: remote('networks'),
    chains: remote('chains'),
    notices: remote('notices'),
    archive: remote('archive'),
    accounts: remote('accounts'),
    registrations: remote('registrations'),
    logins: remote('logins'),
    contacts: remote('contacts'),
    history: remote('history'),
    ledgers: remote('ledgers'),
    notes: remote('notes'),
    outbox: remote('outbox'),
    crossings: remote('crossings'),
    concerns: remote('concerns'),
    hiddenAssets: remote('hiddenAssets'),
    payouts: remote('payouts'),
    batches: remote('batches'),
    proposals: remote('proposals'),
    pending: remote('pending'),
    signatures: remote('signatures'),
    apps: remote('apps'),
    labels: remote('labels'),
    relaySets: remote('relaySets'),
    broadcasts: remote('broadcasts'),
    activity: remote('activity'),
    snapshot: remote('snapshot'),
    async close() {
      if (!ended) await exchange('close');
      await worker.terminate();
    },
  };
}
