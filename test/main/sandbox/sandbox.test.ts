import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { decodeHeader } from '../../../main/postchain/block.ts';
import { practiceChainsOf } from '../../../main/sandbox/practice-chains.ts';
import { startSandbox } from '../../../main/sandbox/sandbox.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { chainOf, control, faucet, testSandbox } from '../../support/sandbox.ts';
import { driver, op, person, TOKEN } from './actors.ts';

function folder() {
  const path = mkdtempSync(join(tmpdir(), 'latchkey-sandbox-'));
  onTestFinished(() => rmSync(path, { recursive: true }));
  return path;
}

const listing = async (sandbox) => (await (await fetch(`${sandbox.url}/sandbox`)).json()).chains;

describe.each([1, 2])('chain %i', (iid) => {
  test('a newcomer registers, draws 1,000 tokens from the faucet and pays the shop', async () => {
    const sandbox = await testSandbox();
    const chain = await driver(sandbox, iid);
    const shop = { id: fromHex((await listing(sandbox))[iid - 1].shop) };
    const alice = await chain.funded(3);
    await chain.pay(alice, shop, 12_500_000n);

    expect(await chain.client.hashVersion()).toBe(iid);
    expect([await chain.balance(alice), await chain.balance(shop)]).toEqual([987_500_000n, 12_500_000n]);
  });
});

test('the first chain refuses a transfer to an id without an account', async () => {
  const chain = await driver(await testSandbox());
  const alice = await chain.funded(3);
  await expect(chain.pay(alice, person(4), TOKEN)).rejects.toThrow('does not exist and creating accounts');
});

test('the chains keep their RIDs for good, since wallets have stored them', async () => {
  expect((await testSandbox()).chains.filter(({ library }) => library)).toEqual([
    {
      name: 'Practice',
      iid: 1,
      library: 'ft4',
      rid: '5E5B71AFAE9B9CD6D0230E2CA78163D55B21D62D3597DB5E55F4C83E78A88CDE',
    },
    {
      name: 'Workshop',
      iid: 2,
      library: 'ft4',
      rid: 'D3193A0A12E17894A03F48F38D20FC1F3751966E55F921A19C661B4304598E02',
    },
    {
      name: 'Classic',
      iid: 3,
      library: 'ft3',
      rid: '8C7041A108BFC23EE375614154DDF05B16D6753333B9B80C24FE4EB495B0DA23',
    },
    {
      name: 'Harbour',
      iid: 4,
      library: 'ft4',
      rid: '2CE8DAEC37B2DABB1E812A01EFAF1744EA96C12AE1BE2BC0150D9C6270CE7A65',
    },
    {
      name: 'Economy',
      iid: 5,
      library: 'ft4',
      rid: '4CF72A5318C38A21E931148C84746D70D102FB6F3E918113FBA577D6A1D12769',
    },
  ]);
});

test('a header on the version 2 chain names its hash version', async () => {
  const { client } = await driver(await testSandbox(), 2);
  expect(decodeHeader((await client.blockAt(1)).header).extra).toEqual({ merkle_hash_version: 2 });
});

test('held transactions wait, and one that fails leaves the others of its block untouched', async () => {
  const sandbox = await testSandbox();
  const chain = await driver(sandbox);
  const [alice, bob] = [await chain.funded(3), await chain.funded(4)];
  const pay = (amount) => [alice.auth, op('ft4.transfer', bob.id, chain.token, amount * TOKEN)];
  const posted = [pay(1n), [...pay(10n), ...pay(5000n)], pay(100n)].map((ops) => chain.sign([alice], ...ops));
  const statuses = () => Promise.all(posted.map(async ({ rid }) => (await chain.client.status(rid)).status));

  const hold = sandbox.holdBlocks(1);
  for (const { data } of posted) await chain.client.post(data);
  expect(await statuses()).toEqual(['waiting', 'waiting', 'waiting']);
  hold.release();

  expect(await statuses()).toEqual(['confirmed', 'rejected', 'confirmed']);
  expect(await chain.balance(bob)).toBe(1101n * TOKEN);
});

test('a test moves the clock and the height', async () => {
  const sandbox = await testSandbox({ now: () => 5000 });
  const { client } = await driver(sandbox);
  sandbox.advanceClock(60_000);
  sandbox.buildBlocks(1, 3);
  expect(await client.lastBlock()).toMatchObject({ height: 4, timestamp: 65_002 });
});

describe('the faucet and the reset', () => {
  test('the faucet says what is wrong with a request', async () => {
    const sandbox = await testSandbox();
    await expect(faucet(sandbox, person(3).id)).rejects.toThrow('Account not found');
    await expect(faucet(sandbox, 'not hex')).rejects.toThrow('Name the account');
    await expect(control(sandbox, `faucet/${'0'.repeat(64)}`)).rejects.toThrow("Can't find blockchain");
  });

  test('a reset wipes every chain and changes its first block, even if the clock stands still', async () => {
    const sandbox = await testSandbox({ now: () => 5000, dataDir: folder() });
    const before = await listing(sandbox);
    const chains = [await driver(sandbox, 1), await driver(sandbox, 2)];
    const firstBlocks = () => Promise.all(chains.map(async ({ client }) => (await client.blockAt(0)).rid));
    const old = await firstBlocks();
    for (const chain of chains) await chain.funded(3);

    await control(sandbox, 'reset');

    expect(new Set([...old, ...(await firstBlocks())]).size).toBe(4);
    expect(await listing(sandbox)).toEqual(before);
    for (const chain of chains) expect(await chain.balance(await chain.funded(3))).toBe(1000n * TOKEN);
  });

  test.each([
    [415, { 'content-type': 'text/plain' }],
    [403, { origin: 'https://example.org' }],
    [403, { origin: 'null' }],
    [403, { origin: 'http://localhost:3000' }],
    [403, { host: 'example.org', origin: 'http://example.org' }],
  ])('both answer %i to a web page that sends %o', async (status, headers) => {
    const sandbox = await testSandbox();
    const chain = await driver(sandbox);
    const alice = await chain.funded(3);
    for (const path of ['reset', `faucet/${chainOf(sandbox).rid}`]) {
      const options = { method: 'POST', headers: { 'content-type': 'application/json', ...headers } };
      const response = await new Promise((resolve) => {
        const body = JSON.stringify({ accountId: Buffer.from(alice.id).toString('hex') });
        request(`${sandbox.url}/sandbox/${path}`, options, resolve).end(body);
      });
      expect(response.resume().statusCode).toBe(status);
      expect(response.headers).not.toHaveProperty('access-control-allow-origin');
    }
    expect(await chain.balance(alice)).toBe(1000n * TOKEN);
  });
});

describe('the data folder', () => {
  test('a restart finds blocks and balances, and goes on from there', async () => {
    const dataDir = join(folder(), 'not', 'made yet');
    const first = await startSandbox({ dataDir });
    const before = await driver(first);
    const alice = await before.funded(3);
    const last = await before.client.lastBlock();
    await first.close();

    const after = await driver(await testSandbox({ dataDir }));
    expect(await after.client.lastBlock()).toEqual(last);
    await after.pay(alice, await after.funded(4), TOKEN);
    expect(await after.balance(alice)).toBe(999n * TOKEN);
  });

  test('data of a newer version is refused untouched', async () => {
    const dataDir = folder();
    await (await startSandbox({ dataDir })).close();
    for (const name of readdirSync(dataDir)) {
      using database = new DatabaseSync(join(dataDir, name));
      database.exec('PRAGMA user_version = 99');
    }
    const contents = () => readdirSync(dataDir).map((name) => readFileSync(join(dataDir, name), 'hex'));
    const before = contents();

    await expect(startSandbox({ dataDir })).rejects.toThrow('written by a newer Latchkey');
    expect(contents()).toEqual(before);
  });

  test('a file that is no database is named, and kept', async () => {
    const dataDir = folder();
    const file = join(dataDir, `${practiceChainsOf()[1].rid}.sqlite`);
    writeFileSync(file, 'Something else altogether.');
    await expect(startSandbox({ dataDir })).rejects.toThrow(`cannot open ${file}`);
    expect(readFileSync(file, 'utf8')).toBe('Something else altogether.');
  });

  test('a second sandbox on the same folder is refused', async () => {
    const dataDir = folder();
    await testSandbox({ dataDir });
    await expect(startSandbox({ dataDir })).rejects.toThrow('Another sandbox is using');
  });

  test('a port in use is named, and the folder is left free for another try', async () => {
    const dataDir = folder();
    const port = Number(new URL((await testSandbox()).url).port);
    await expect(startSandbox({ dataDir, port })).rejects.toThrow(
      `port ${port}: another program is using it`,
    );
    expect(chainOf(await testSandbox({ dataDir })).name).toBe('Practice');
  });
});

test('chains that share a number, and module arguments that do not fit, are refused at the start', async () => {
  const [practice, workshop] = practiceChainsOf();
  await expect(startSandbox({ chains: [practice, { ...workshop, iid: 1 }] })).rejects.toThrow('of its own');
  const configuration = { gtx: { rell: { modules: [], moduleArgs: {} } } };
  await expect(startSandbox({ chains: [{ ...practice, configuration }] })).rejects.toThrow('admin_pubkey');
});
