import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { CLI } from './command.ts';
import { treasury } from './payouts.ts';
import { temporaryFolder } from './wallet.ts';

/**
 * A computer with a key file, a data folder, and neither a display nor a keychain. Its commands start on Electron's
 * Node, which spares them a relaunch. `said` is all that they have printed.
 */
export function terminalWith(key, place) {
  const [home, cwd] = [temporaryFolder(), temporaryFolder()];
  const file = (name, content) => {
    writeFileSync(join(cwd, name), content);
    return name;
  };
  const options = [...(key ? ['--key-file', file('own.key', key)] : []), ...place];
  const env = {
    ...process.env,
    LATCHKEY_HOME: home,
    DISPLAY: undefined,
    DBUS_SESSION_BUS_ADDRESS: undefined,
  };
  const said = [];

  /** `options` stand in for the key file and the place. */
  function start(args, given = {}) {
    const child = spawn(process.execPath, [CLI, ...args, ...(given.options ?? options)], {
      cwd,
      env: { ...env, ...given.env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
    const result = ended.then(([out, err, [code, signal]]) => {
      said.push(out + err);
      return { code: code ?? signal, out, err };
    });
    return Object.assign(result, { child });
  }

  async function json(args, given = {}) {
    const { code, out, err } = await start([...args, '--json'], given);
    return { code, err, ...JSON.parse(out || '{}') };
  }
  return { home, cwd, place, said, file, run: start, json };
}

/** A treasury whose key is in a terminal. `through` gives the address by which that reaches the node. */
export async function terminalTreasury({ through = (url) => url, ...options } = {}) {
  const books = await treasury(options);
  const { wallet, client, from } = books;
  const [{ id }] = (await wallet.call('keys.list')).keys;
  const key = await wallet.call('keys.revealKey', { id, passphrase: null });
  await wallet.close();
  const [url] = await client.nodes();
  return { ...books, key, ...terminalWith(key, ['--node', await through(url), '--rid', from.chainRid]) };
}
