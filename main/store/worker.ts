import { parentPort, workerData } from 'node:worker_threads';
import type { Reply } from '../../shared/contract/index.ts';
import { toFailure } from '../../shared/errors.ts';
import { atOnce, isLong, isParcel } from '../async/parcels.ts';
import { checkIfSuspect, suspect } from './damage.ts';
import { explained, isDamage } from './errors.ts';
import { openDatabase, openRepositories } from './open.ts';
import type { StoreRequest } from './store.ts';

const file: string = workerData;

/** Replies go out in the order of the requests. The first names the repositories, if the database opened. */
function reply(work: () => unknown): void {
  let message: Reply<unknown>;
  try {
    const value = work();
    message = { ok: true, value: isLong(value) ? atOnce.pack(value) : value };
  } catch (error) {
    const cause = explained(error, file);
    if (isDamage(cause)) suspect(file);
    message = { ok: false, failure: toFailure(cause) };
  }
  parentPort?.postMessage(message);
}

reply(() => {
  const db = openDatabase(file);
  checkIfSuspect(db, file);
  const all = openRepositories(db, file);
  parentPort?.on('message', (request: StoreRequest) =>
    reply(() => {
      if (request === 'close') return db.sqlite.close();
      const args = request.args.map((arg) => (isParcel(arg) ? atOnce.unpack(arg) : arg));
      const call = () => Reflect.get(all[request.repository], request.method)(...args);
      // SQLite can neither copy nor attach a database inside a transaction.
      return request.repository === 'snapshot' ? call() : db.transaction(call);
    }),
  );
  return Object.keys(all);
});
