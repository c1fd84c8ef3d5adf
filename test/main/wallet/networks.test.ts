import { expect, test } from 'vitest';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { downNode, html, startNode } from '../../support/nodes.ts';
import { ABANDON, keyByEthers } from '../../support/phrases.ts';
import { mainnetChains, turnOnMainnet } from '../../support/public-network.ts';
import { notOffered } from '../../support/recorded-chain.ts';
import { testSandbox } from '../../support/sandbox.ts';
import { practiceWallet, startWallet } from '../../support/wallet.ts';

const MAINNET_DIRECTORY = '7E5BE539EF62E48DDA7035867E67734A70833A69D2F162C457282C319AA58AE4';

async function newWallet() {
  const wallet = await startWallet();
  await wallet.create();
  return wallet;
}

test('nothing is contacted until a network is turned on', async () => {
  const wallet = await newWallet();
  await wallet.call('keys.scan');
  await wallet.restart();
  await wallet.call('accounts.refresh');
  const networks = await wallet.call('networks.list');
  expect(networks.map(({ id, enabled }) => [id, enabled])).toEqual([
    ['sandbox', false],
    ['testnet', false],
    ['mainnet', false],
  ]);
  expect(wallet.requests).toEqual([]);
});

test('a network that is turned off is hidden and left alone, and comes back whole', async () => {
  const wallet = await practiceWallet();
  await expect.poll(() => wallet.movements(wallet.from)).toHaveLength(1);
  await wallet.call('networks.setEnabled', { id: 'sandbox', enabled: false });
  await wallet.restart(() => Object.assign(wallet, { requests: [] }));
  await wallet.call('accounts.refresh');
  expect([await wallet.call('accounts.list'), await wallet.activity(), wallet.requests]).toEqual([
    [],
    [],
    [],
  ]);

  await wallet.call('networks.setEnabled', { id: 'sandbox', enabled: true });
  expect(await wallet.holdings(wallet.from)).toEqual([1_000_000_000n]);
  expect(await wallet.movements(wallet.from)).toHaveLength(1);
});

test('a chain is added by its number or its RID, once, and can be removed', async () => {
  const [wallet, { url, chains }] = [await newWallet(), await testSandbox()];
  const [first, second] = chains.filter(({ library }) => library === 'ft4');
  const add = (chain) => wallet.call('networks.addChain', { url: ` ${url}/ `, chain, name: 'Mine' });
  expect([await add(String(first.iid)), await add(`0x${second.rid.toLowerCase()}`)]).toEqual([
    first.rid,
    second.rid,
  ]);
  await expect(add(first.rid)).rejects.toThrow(/already, as “Mine”/);
  expect((await wallet.call('networks.list')).at(-1)).toMatchObject({
    kind: 'custom',
    chains: [
      { library: 'FT4 1.1.0', hashVersion: 1 },
      { library: 'FT4 1.1.0', hashVersion: 2 },
    ],
  });
  for (const { rid } of [first, second]) await wallet.call('networks.removeChain', { chainRid: rid });
  expect(await wallet.call('networks.list')).toHaveLength(3);
});

test('an address that leads to no chain says why, and nothing is stored', async () => {
  const wallet = await newWallet();
  const causes = [
    ['ftp://127.0.0.1', '', /not a node's address/],
    [(await downNode()).url, '', /cannot be reached/],
    [(await startNode(html(200))).url, '', /cannot be used/],
    [(await testSandbox()).url, '77', /does not know this chain/],
    [(await testSandbox()).url, 'AB'.repeat(31), /A RID has 32 bytes/],
  ];
  for (const [url, chain, cause] of causes) {
    await expect(wallet.call('networks.addChain', { url, chain, name: 'Mine' })).rejects.toThrow(cause);
  }
  expect(await wallet.call('networks.list')).toHaveLength(3);
});

test.for([
  ['is dead', () => Promise.reject(new TypeError('fetch failed')), 'NodeUnreachableError'],
  ['answers nonsense', () => new Response('<html>'), 'MalformedReplyError'],
])(
  'while a node %s, what was stored is shown with the trouble, which then clears',
  async ([, answer, name]) => {
    const wallet = await practiceWallet();
    const trouble = async () => (await wallet.account(wallet.from)).chain.trouble;
    wallet.intercept = answer;
    await expect.poll(trouble).toMatchObject({ name });
    expect(await wallet.holdings(wallet.from)).toEqual([1_000_000_000n]);
    wallet.intercept = undefined;
    await expect.poll(trouble).toBeNull();
  },
);

test('money that arrives is noticed without being asked for', async () => {
  const wallet = await practiceWallet();
  const [{ nodeUrls }] = await wallet.call('networks.list');
  await fetch(`${nodeUrls[0]}/sandbox/faucet/${wallet.chainRid}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ accountId: wallet.from.accountId }),
  });
  await expect.poll(() => wallet.holdings(wallet.from)).toEqual([2_000_000_000n]);
  await expect.poll(() => wallet.movements(wallet.from)).toHaveLength(2);
});

/** Stands in for mainnet: a directory that names a sandbox chain as the economy chain. No request leaves loopback. */
function fakeMainnet(directoryRid, { url, chains }) {
  const answers = {
    get_economy_chain_rid: () => fromHex(chains.find(({ library }) => library === 'ft4').rid),
    cm_get_blockchain_api_urls: () => ['https://economy.invalid'],
  };
  return (address, init) => {
    const { pathname } = new URL(address);
    if (pathname === '/brid/iid_0') return new Response(directoryRid);
    if (!pathname.includes(directoryRid)) return fetch(address.replace('https://economy.invalid', url), init);
    const [query] = decodeGtv(init.body);
    if (!answers[query]) return notOffered();
    return new Response(encodeGtv(answers[query]()), {
      headers: { 'content-type': 'application/octet-stream' },
    });
  };
}

test("turning on mainnet finds the economy chain through the pinned directory, and never another network's", async () => {
  const [wallet, node] = [await newWallet(), await testSandbox()];
  const turnOn = () => wallet.call('networks.setEnabled', { id: 'mainnet', enabled: true });
  const mainnet = async () => (await wallet.call('networks.list')).find(({ id }) => id === 'mainnet');
  wallet.intercept = fakeMainnet('AB'.repeat(32), node);
  await expect(turnOn()).rejects.toThrow(/belongs to another network/);
  expect(await mainnet()).toMatchObject({ enabled: false, chains: [] });

  wallet.intercept = fakeMainnet(MAINNET_DIRECTORY, node);
  await turnOn();
  expect(await mainnet()).toMatchObject({
    enabled: true,
    chains: [{ name: 'Economy chain', trouble: null }],
  });
  await wallet.close();
});

const chainNames = async (wallet, id) =>
  (await wallet.call('networks.list')).find((each) => each.id === id).chains.map(({ name }) => name);

test('a public network brings the token chain, at the next turning on if it was down', async () => {
  const [wallet, node] = [await newWallet(), await testSandbox({ chains: mainnetChains() })];
  wallet.intercept = (url, _, pass) => (url.includes(node.chains[1].rid) ? new Response('<html>') : pass());
  await turnOnMainnet(wallet, node);
  expect(await chainNames(wallet, 'mainnet')).toEqual(['Economy chain']);

  wallet.intercept = undefined;
  for (const enabled of [false, true]) await wallet.call('networks.setEnabled', { id: 'mainnet', enabled });
  expect(await chainNames(wallet, 'mainnet')).toEqual(['Economy chain', 'Token chain']);
});

test("a public network brings MetaMask's first key of the phrase, which stays removed once it is", async () => {
  const [wallet, node] = [await startWallet(), await testSandbox({ chains: mainnetChains() })];
  const evmKeys = async () => (await wallet.call('keys.list')).keys.filter(({ kind }) => kind === 'evm');
  await wallet.call('vault.create', { passphrase: null });
  await wallet.call('keys.importPhrase', { phrase: ABANDON, chrOnly: false });
  expect(await evmKeys()).toEqual([]);

  await turnOnMainnet(wallet, node);
  const [{ id }, ...others] = await evmKeys();
  expect(others).toEqual([]);
  expect(await wallet.call('keys.revealKey', { id, passphrase: null })).toBe(
    keyByEthers(ABANDON, 'evm', 0).privateKey,
  );
  await wallet.call('keys.remove', { id, passphrase: null });
  await wallet.call('keys.scan');
  expect(await evmKeys()).toEqual([]);
});

test.for([
  ["`latchkey sandbox` works beside a new wallet's sandbox", true, undefined],
  ['a sandbox with a name works beside that of a wallet from 0.1.0', false, 'second'],
] as const)('%s', async ([, ownRids, name]) => {
  const [wallet, node] = [await practiceWallet({ ownRids }), await testSandbox({ name })];
  const id = await wallet.call('networks.addPool', { name: 'Local node', nodes: node.url });
  expect(await chainNames(wallet, id)).toEqual(
    expect.arrayContaining([1, 2, 3, 4].map((iid) => `Chain ${iid}`)),
  );
  const account = await wallet.register(node.chains[0].rid, wallet.key);
  expect([await wallet.holdings(account), await wallet.holdings(wallet.from)]).toEqual([
    [],
    [1_000_000_000n],
  ]);
});

test('chains whose RIDs another network has are named, and the way out works', async () => {
  const [wallet, node] = [await newWallet(), await testSandbox()];
  const turn = (enabled) => wallet.call('networks.setEnabled', { id: 'sandbox', enabled });
  const chainRid = await wallet.call('networks.addChain', { url: node.url, chain: '2', name: 'Mine' });
  await expect(turn(true)).rejects.toThrow(
    /same RID already, as “Mine” in “127[\d.:]+”.*--name.*remove that chain/,
  );
  await wallet.call('networks.removeChain', { chainRid });
  await turn(true);

  await turn(false);
  await expect(wallet.call('networks.addPool', { name: 'Local node', nodes: node.url })).rejects.toThrow(
    /same RIDs already, as “Practice”, “Workshop”.* in “Sandbox”.*turn “Sandbox” on and remove those chains/,
  );
  expect(await wallet.call('networks.list')).toHaveLength(3);
});
