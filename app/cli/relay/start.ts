import { setMaxListeners } from 'node:events';
import { findCometBft } from '../../../main/relay/server/cometbft.ts';
import { relaysIn } from '../../../main/relay/server/folders.ts';
import { supervise } from '../../../main/relay/server/supervisor.ts';
import { ownCommandLine, relaunchForSqlite } from '../electron.ts';
import { jsonText } from '../output.ts';
import { parseRunOptions, shutdownSignal } from './arguments.ts';

export async function start(args: string[]): Promise<void> {
  const { folder, acceptor, json } = parseRunOptions(args);
  const relays = relaysIn(folder);
  await relaunchForSqlite();
  const cometbft = findCometBft(folder, process.env, console.error);

  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  void shutdownSignal().then(() => stop.abort());
  const runs = relays.map((relay) => {
    const args = ['relay', 'application', ...(acceptor ? ['--acceptor', acceptor] : []), '--', relay.path];
    const say = (line: string) => console.error(`${relay.name}: ${line}`);
    return supervise(relay, { cometbft, application: ownCommandLine(args) }, { signal: stop.signal, say });
  });
  const names = relays.map(({ name }) => name);
  console.log(json ? jsonText({ relays: names }) : `Starting ${names.join(', ')}. Press Ctrl+C to stop.`);
  try {
    await Promise.all(runs);
  } finally {
    stop.abort();
    await Promise.allSettled(runs);
  }
}
