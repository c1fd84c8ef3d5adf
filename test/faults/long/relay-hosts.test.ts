import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { waitForCometBft } from '../../support/cluster.ts';
import { ROOT } from '../../support/command.ts';
import { makeHosts } from '../../support/hosts.ts';
import { temporaryFolder } from '../../support/wallet.ts';

const RELAY = [process.execPath, join(ROOT, 'dist', 'node', 'cli.js'), 'relay'];
/** CometBFT takes two minutes to give a silent peer up, and dials again at growing intervals. */
const eventually = (read) => expect.poll(read, { timeout: 300_000, interval: 1000 });

/** The application hangs for good at the first batch after this file appears. */
const acceptor = (file) => `import { existsSync, rmSync } from 'node:fs';
export default {
  acceptBroadcastTx() {
    if (!existsSync(${JSON.stringify(file)})) return;
    rmSync(${JSON.stringify(file)});
    for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  },
};`;

beforeAll(waitForCometBft, 0);

/** Sets a relay up on each host as docs/reference/relays.md says, behind HTTPS with a certificate of its own. */
async function relaysOn(hosts, folder) {
  const file = (name) => join(folder, name);
  const addresses = hosts.map(({ address }) => address);
  execFileSync(RELAY[0], [...RELAY.slice(1), 'init', file('set'), '--host', addresses.join()]);
  for (const address of addresses) {
    const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=${address}`;
    const outputs = ['-keyout', file(`${address}.key`), '-out', file(`${address}.pem`)];
    execFileSync('openssl', [...request.split(' '), '-addext', `subjectAltName=IP:${address}`, ...outputs], {
      stdio: 'pipe',
    });
  }
  writeFileSync(file('trusted.pem'), addresses.map((each) => readFileSync(file(`${each}.pem`))).join(''));

  async function setUp(host, i) {
    const { address } = host;
    const hangFile = file(`${address}.hang`);
    writeFileSync(file(`${address}.mjs`), acceptor(hangFile));
    // A group of its own, as a terminal gives a command.
    const relay = host.spawn(
      [...RELAY, 'start', file(`set/relay-${i + 1}`), '--acceptor', file(`${address}.mjs`)],
      { detached: true },
    );
    const log = [];
    for (const output of [relay.stdout, relay.stderr]) output.on('data', (text) => log.push(text));

    const script = [process.env.LATCHKEY_PLAIN_NODE, join(import.meta.dirname, 'relay-host.js')];
    const given = [
      file('set/relay-set.json'),
      file(`${address}.key`),
      file(`${address}.pem`),
      randomBytes(32).toString('hex'),
    ];
    const agent = host.spawn([...script, ...given], {
      env: { PATH: process.env.PATH, NODE_EXTRA_CA_CERTS: file('trusted.pem') },
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    });
    await once(agent, 'message');
    agent.on('message', (answer) => agent.emit(`answer ${answer.id}`, answer));
    let asked = 0;
    async function ask(job, ...args) {
      agent.send({ id: ++asked, job, args });
      const [{ result, error }] = await once(agent, `answer ${asked}`);
      if (error) throw new Error(error);
      return result;
    }
    const peers = async () => Number((await ask('local', 'net_info')).n_peers);
    return { host, relay, ask, peers, log: () => log.join(''), hang: () => writeFileSync(hangFile, '') };
  }
  return Promise.all(hosts.map(setUp));
}

test.runIf(process.platform === 'linux')(
  'four relays on four hosts bear a lost host and a hung application, and mend after a split in half',
  { timeout: 1_200_000 },
  async () => {
    const folder = temporaryFolder();
    const { hosts, partition } = await makeHosts(4);
    const all = await relaysOn(hosts, folder);
    const [a, b, c, d] = all;
    const owner = await a.ask('address');
    const peerCounts = () => Promise.all(all.map(({ peers }) => peers()));
    const eachHolds = (texts) =>
      eventually(() => Promise.all([0, 1, 2, 3].map((relay) => d.ask('read', owner, relay)))).toEqual(
        all.map(() => texts),
      );
    const isWhole = async () => {
      await eventually(peerCounts).toEqual([3, 3, 3, 3]);
      await eventually(() => a.ask('health')).toEqual([true, true, true, true]);
    };

    await isWhole();
    expect(await a.ask('write', 'whole')).toBe('committed');
    await eachHolds(['whole']);

    const rejoin = partition(d.host);
    expect(await a.ask('write', 'three')).toBe('committed');
    expect(await d.ask('write', 'alone')).toMatch(/cannot store records now: .* Nothing was stored/);
    rejoin();
    await eachHolds(['three', 'whole']);

    // The split comes between a batch's signing and its sending, and lasts until the connections are given up.
    await isWhole();
    const inFlight = a.ask('write', 'in flight', true);
    await eventually(() => a.ask('stage')).toBe('held');
    const heal = partition(a.host, b.host);
    await a.ask('release');
    await eventually(() => a.ask('stage')).toBe('unknown');
    expect(await c.ask('write', 'half')).toMatch(/cannot store records now: .* Nothing was stored/);
    await eventually(peerCounts).toEqual([1, 1, 1, 1]);
    expect([await a.ask('read', owner, 0), await c.ask('read', owner, 2)]).toEqual([
      ['three', 'whole'],
      ['three', 'whole'],
    ]);
    heal();
    expect(await inFlight).toBe('committed');
    await eachHolds(['in flight', 'three', 'whole']);
    for (const refused of [c, d]) expect(await a.ask('read', await refused.ask('address'), 0)).toEqual([]);

    await isWhole();
    c.hang();
    expect(await a.ask('write', 'hung')).toBe('committed');
    await eventually(c.log).toContain('The application has not answered for 30 s. Starting both again');
    await eachHolds(['hung', 'in flight', 'three', 'whole']);

    await isWhole();
    const height = (await d.ask('local', 'status')).sync_info.latest_block_height;
    const blockOf = async ({ ask }) =>
      (await ask('local', 'commit', { height })).signed_header.commit.block_id.hash;
    await eventually(async () => new Set(await Promise.all(all.map(blockOf))).size).toBe(1);

    const before = b.log();
    process.kill(-b.relay.pid, 'SIGINT');
    expect(await once(b.relay, 'close')).toEqual([0, null]);
    expect(b.log()).toBe(before);
  },
);
