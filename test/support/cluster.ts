import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const CLI = join(import.meta.dirname, '..', '..', 'dist', 'node', 'cli.js');

/** `npm test` does not wait for CometBFT's build, so what runs it does: in a hook, with no time limit. */
export async function waitForCometBft() {
  while (existsSync(process.env.LATCHKEY_COMETBFT_BUILD ?? '')) await sleep(250);
}

/** A run of free ports, below those that the system hands out by itself. */
export async function freePorts(count) {
  for (;;) {
    const first = randomInt(10_000, 32_000);
    const servers = Array.from({ length: count }, (_, i) => createServer().listen(first + i, '127.0.0.1'));
    const tried = await Promise.allSettled(servers.map((server) => once(server, 'listening')));
    await Promise.all(servers.map((server) => once(server.close(), 'close')));
    if (tried.every(({ status }) => status === 'fulfilled')) return first;
  }
}

export async function rpc(url, method, params = {}) {
  const response = await fetch(url, {
    method: 'POST',
    body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
  });
  const { result, error } = await response.json();
  if (error) throw new Error(error.data);
  return result;
}

/** Real relays on loopback, made and run by the command line as an operator would. None runs until `start`. */
export async function makeCluster({ relays = 4, init = [], start = [], env = {} } = {}) {
  const parent = mkdtempSync(join(tmpdir(), 'latchkey-relays-'));
  const folder = join(parent, 'Test relays');
  const running = new Map();
  let log = '';

  function latchkey(args, more = {}) {
    const child = spawn(process.execPath, [CLI, 'relay', ...args], {
      env: { ...process.env, ...env, ...more },
    });
    for (const output of [child.stdout, child.stderr]) {
      output.on('data', (text) => {
        log += text;
      });
    }
    return { child, closed: once(child, 'close') };
  }

  const port = await freePorts(3 * relays);
  await latchkey(['init', folder, '--relays', `${relays}`, '--port', `${port}`, ...init]).closed;
  const setFile = join(folder, 'relay-set.json');
  const set = JSON.parse(readFileSync(setFile, 'utf8'));
  const names = set.relays.map(({ name }) => name);
  const urlOf = (name) => set.relays.find((relay) => relay.name === name).url;

  /** Until the relay takes part in consensus, with every other relay that runs as its peer. */
  async function ready(name) {
    for (;;) {
      if (running.get(name).child.exitCode !== null) throw new Error(`${name} ended:\n${log}`);
      const asked = Promise.all([rpc(urlOf(name), 'status'), rpc(urlOf(name), 'net_info')]);
      const [status, net] = await asked.catch(() => []);
      if (status && !status.sync_info.catching_up && Number(net.n_peers) === running.size - 1) return;
      await sleep(100);
    }
  }

  const cluster = {
    set,
    setFile,
    folder,
    names,
    urlOf,
    log: () => log,
    ready: () => Promise.all([...running.keys()].map(ready)),
    async start(...chosen) {
      for (const name of chosen.length > 0 ? chosen : names) {
        if (!running.has(name))
          running.set(name, latchkey(['start', join(folder, name), ...start], { RELAY: name }));
      }
      await cluster.ready();
    },
    async stop(...chosen) {
      const stopping = chosen.map(async (name) => {
        const { child, closed } = running.get(name);
        running.delete(name);
        child.kill('SIGTERM');
        await closed;
      });
      await Promise.all(stopping);
    },
    async close() {
      await cluster.stop(...running.keys());
      rmSync(parent, { recursive: true });
    },
  };
  return cluster;
}
