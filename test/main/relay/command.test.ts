import { once } from 'node:events';
import { mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { parseRelaySet } from '../../../main/relay/index.ts';
import { formatRelaySet } from '../../../main/relay/relay-set.ts';
import { loadAcceptor } from '../../../main/relay/server/acceptor-module.ts';
import { findCometBft } from '../../../main/relay/server/cometbft.ts';
import { freePorts, waitForCometBft } from '../../support/cluster.ts';
import { latchkey, prints, ROOT, runAsDependent } from '../../support/command.ts';
import { temporaryFolder } from '../../support/wallet.ts';
import { newUser, record, startServer } from './users.ts';

const KEY = '3B6A27BCCEB6A42D62A3A8D02A6F0D73653215771DE243A63AC048A18B59DA29';
const ADDRESS = '139E3940E64B5491722088D9A0D741628FC826E0';
const relay = (...args) => latchkey(['relay', ...args], { env: { LATCHKEY_ELECTRON: process.execPath } });
const fails = (code, text) => ({ code, err: expect.stringContaining(text) });

function write(name, content, options) {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content, options);
  return path;
}

test('id prints a fingerprint, an address, or their chain ID', async () => {
  expect(await relay('id', '--fingerprint', 'posts')).toEqual(prints('A44F1B9751711635\n'));
  expect(await relay('id', '--address', KEY)).toEqual(prints(`${ADDRESS}\n`));
  expect(await relay('id', '--address', KEY, '--fingerprint', 'likes')).toEqual(
    prints(`mx-chain-${ADDRESS}-B0AA8A6C35B4DEEC\n`),
  );
  expect(await relay('id', '--address', 'AB')).toMatchObject(fails(1, 'has 32 bytes, and this has 1'));
});

test.each([
  ['', 'Say what to do'],
  ['id', 'Give --fingerprint'],
  ['init', 'Give one folder'],
  ['init x --relays 0', '--relays takes a number from 1 to 32'],
  ['init x --host https://a.example', 'no scheme and no port'],
  ['init x --quota space=1', '--quota takes NAME=N'],
])('"relay %s" is wrong usage', async (line, message) => {
  const args = ['relay', ...line.split(' ').filter(Boolean)];
  expect(await latchkey(args, { cwd: temporaryFolder() })).toMatchObject(fails(2, message));
});

test('init for several hosts opens only the port for peers, keeps keys private, and overwrites nothing', async () => {
  const folder = join(temporaryFolder(), 'set');
  const hosts = ['a.example', 'b.example', 'c.example', 'd.example'];
  const made = await relay('init', folder, '--host', hosts.join(), '--name', 'Ours', '--quota', 'owners=5');
  expect(made.out).toContain('The set commits with up to 1 down.');
  const read = (path) => readFileSync(join(folder, path), 'utf8');
  const set = parseRelaySet(read('relay-set.json'));
  expect([set.name, ...set.relays.map(({ url }) => url)]).toEqual([
    'Ours',
    ...hosts.map((host) => `https://${host}`),
  ]);

  const configuration = read('relay-2/config/config.toml');
  expect(configuration.match(/tcp:[^"]+/g)).toEqual(['tcp://127.0.0.1:26657', 'tcp://0.0.0.0:26656']);
  expect(configuration.match(/(?<=@)[^,"]+/g)).toEqual([
    'a.example:26656',
    'c.example:26656',
    'd.example:26656',
  ]);
  expect(JSON.parse(read('relay-2/config/genesis.json')).app_state.quotas.owners).toBe(5);
  expect(statSync(join(folder, 'relay-2/config/priv_validator_key.json')).mode & 0o777).toBe(0o600);
  expect(await relay('init', folder)).toMatchObject(fails(1, 'is not empty'));
});

describe('with CometBFT', () => {
  beforeAll(waitForCometBft, 0);

  test.each([
    [2, 'another program is using it'],
    [1, 'address already in use'],
  ])(
    'start says why it cannot, and ends: no relay, or port %i of its three in use',
    async (offset, reason) => {
      const folder = temporaryFolder();
      expect(await relay('start', folder)).toMatchObject(fails(1, 'There is no relay in'));
      const port = await freePorts(3);
      await relay('init', folder, '--port', `${port}`);
      const squatter = createServer().listen(port + offset, '127.0.0.1');
      onTestFinished(() => squatter.close());
      await once(squatter, 'listening');
      const { code, err } = await relay('start', folder);
      expect([code, err]).toEqual([1, expect.stringMatching(`${port + offset}: .*${reason}`)]);
    },
  );

  test('CometBFT is taken from the PATH, or built with Go, or the way to get it is told', () => {
    const [folder, bin] = [temporaryFolder(), temporaryFolder()];
    const find = () => findCometBft(folder, { PATH: bin }, () => {});
    writeFileSync(join(bin, 'cometbft'), '#!/bin/sh\necho 0.38.12', { mode: 0o755 });
    expect(find).toThrow('Put it on the PATH, or install Go');

    // A stand-in for Go, which "builds" the real program only if it is asked for the pinned one.
    const go = `#!/bin/sh
    case "$*" in install*cometbft@v0.38.27) /bin/mkdir "$GOBIN"; /bin/ln -s "${process.env.LATCHKEY_COMETBFT}" "$GOBIN/cometbft";; esac`;
    writeFileSync(join(bin, 'go'), go, { mode: 0o755 });
    expect(find()).toBe(join(folder, 'bin', 'cometbft'));

    writeFileSync(join(folder, 'relay-set.json'), '');
    const ofOneRelay = findCometBft(join(folder, 'relay-2'), { PATH: bin }, expect.unreachable);
    expect(ofOneRelay).toBe(join(folder, 'bin', 'cometbft'));

    mkdirSync(join(bin, 'newer'));
    symlinkSync(process.env.LATCHKEY_COMETBFT, join(bin, 'newer', 'cometbft'));
    expect(findCometBft(folder, { PATH: join(bin, 'newer') }, () => {})).toBe('cometbft');
  });
});

test('an Acceptor module may be a class, and one with no callback is refused', async () => {
  const source = 'export default class { word = "No."; acceptBroadcastTx() { throw new Error(this.word) } }';
  const acceptor = await loadAcceptor(write('rules.mjs', source));
  expect(() => acceptor.acceptBroadcastTx()).toThrow('No.');
  expect(acceptor.acceptBroadcastTxRemoval()).toBeUndefined();
  await expect(loadAcceptor(write('rules.mjs', 'export default { accept() {} }'))).rejects.toThrow(
    'has none of',
  );
  await expect(loadAcceptor(join(temporaryFolder(), 'none.mjs'))).rejects.toThrow('cannot be loaded');
});

test('verify checks a receipt offline, against the set that it is given', async () => {
  const [{ server, set }, { set: other }] = [await startServer(), await startServer()];
  const user = newUser(set, { seed: new Uint8Array(32) });
  const receipt = write('receipt.json', (await user.write([record('posts', 'a')])).receipt);
  await server.close();
  const verify = (against) => relay('verify', receipt, '--set', write('set.json', formatRelaySet(against)));
  expect((await verify(set)).out).toMatch(
    new RegExp(`^Committed: ${ADDRESS} wrote 1 record.\nBlock: 2 of This computer`),
  );
  const asJson = await relay('verify', receipt, '--set', write('set.json', formatRelaySet(set)), '--json');
  expect(JSON.parse(asJson.out)).toMatchObject({ kind: 'write', records: expect.any(Number) });
  expect(await verify(other)).toMatchObject(fails(1, 'it is of another relay set'));
});

test.each([
  ['relays must each have their own key', (first) => [first, { ...first, name: 'b', url: 'b.example' }]],
  ['relays.0.key must be a key of 64 hex digits', (first) => [{ ...first, key: 'AB' }]],
  ["is not a node's address", (first) => [{ ...first, url: 'ftp://a.example' }]],
])('a relay set is refused where %s', (fault, relaysFrom) => {
  const relays = relaysFrom({ name: 'a', url: 'a.example', key: KEY, power: 1 });
  expect(() => parseRelaySet(formatRelaySet({ name: 'Set', chainId: 'mx', relays }))).toThrow(fault);
});

test("latchkey/relay runs the docs' example on plain Node, and exports only what it promises", async () => {
  const { set } = await startServer();
  const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/reference/relays.md'), 'utf8'));
  const program = `${example.replace("'relays/relay-set.json'", 'process.argv[2] ?? ""')}
    console.log(process.versions.electron, Object.keys(await import('latchkey/relay')).join());`;
  const promised = `DefaultAcceptor DefaultClient DefaultServer LatchkeyError checkReceipt getChainId getFingerprint
    masterSigner parseRelaySet pubKeyToAddress rawTxToTransaction transactionToRawTx`;
  const stages = 'accepting\nchecking\nasking\nsending\nverifying\ncommitted';
  expect(await runAsDependent(program, [write('set.json', formatRelaySet(set))])).toEqual(
    prints(`${stages}\nhello\ncommitted\nundefined ${promised.split(/\s+/)}\n`),
  );
});
