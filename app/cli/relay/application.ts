import { once } from 'node:events';
import { serveAbci } from '../../../main/relay/server/abci.ts';
import { loadAcceptor } from '../../../main/relay/server/acceptor-module.ts';
import { Application } from '../../../main/relay/server/application.ts';
import { Database } from '../../../main/relay/server/database.ts';
import { databaseOf, relaysIn } from '../../../main/relay/server/folders.ts';
import { HEARTBEAT_MS } from '../../../main/relay/server/supervisor.ts';
import { relaunchForSqlite } from '../electron.ts';
import { jsonText, printError } from '../output.ts';
import { UsageError } from '../usage.ts';
import { parseRunOptions, shutdownSignal } from './arguments.ts';

export async function application(args: string[]): Promise<void> {
  const { folder, acceptor: file, json } = parseRunOptions(args);
  const [relay, ...others] = relaysIn(folder);
  if (!relay || others.length > 0)
    throw new UsageError('That folder holds several relays. Name one of them.');
  await relaunchForSqlite();

  const acceptor = file === undefined ? undefined : await loadAcceptor(file);
  const db = new Database(databaseOf(relay), { isReplayable: true });
  const app = new Application(db, { acceptor, now: Date.now, report: printError });
  const server = await serveAbci(app, relay.applicationPort, (error) => {
    printError(error);
    process.exit(1);
  });
  const ready = { port: server.port, height: app.info().height };
  console.log(
    json ? jsonText(ready) : `The application listens on port ${ready.port}, at height ${ready.height}.`,
  );
  // Under a supervisor, it says that it is ready and keeps saying so, and does not outlive it.
  const beat = () => process.connected && process.send?.(app.info().height, () => {});
  beat();
  setInterval(beat, HEARTBEAT_MS);
  await Promise.race([shutdownSignal(), once(process, 'disconnect')]);
  server.close();
  db.close();
  // An Acceptor may hold something open.
  process.exit();
}
