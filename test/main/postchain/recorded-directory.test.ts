import { expect, test } from 'vitest';
import { openDirectory } from '../../../main/postchain/directory.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { proveAnchoring } from '../../../main/postchain/proofs/anchoring.ts';
import { createIccfProof } from '../../../main/postchain/proofs/iccf.ts';
import { proveTransaction } from '../../../main/postchain/proofs/prove.ts';
import { decodeTransaction, transactionRid } from '../../../main/postchain/transaction.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { instantClock } from '../../support/nodes.ts';
import { recordedKeys, recording } from '../../support/recordings.ts';
import { startWallet } from '../../support/wallet.ts';

const NODE = 'http://127.0.0.1:17702';
const exchanges = recording('more/directory-and-anchoring');
const [init, apply] = exchanges
  .filter(({ method, path }) => method === 'POST' && path.startsWith('/tx/'))
  .map(({ requestBodyHex }) => decodeTransaction(fromHex(requestBodyHex)));

/** Gives the recorded answers to each request in their order, and then the last of them. What was not asked is not found. */
function recordedNode() {
  const used = new Set();
  return async (url, { body }) => {
    const alike = exchanges.filter(
      ({ path, requestBodyHex = '' }) =>
        NODE + path === url && requestBodyHex.toUpperCase() === (body ? toHex(body) : ''),
    );
    const found = alike.find((each) => !used.has(each)) ?? alike.at(-1);
    if (!found) return new Response(null, { status: 404 });
    used.add(found);
    const { responseBodyHex, responseBody, status, responseContentType } = found;
    const headers = responseContentType ? { 'content-type': responseContentType } : {};
    return new Response(responseBodyHex ? fromHex(responseBodyHex) : responseBody, { status, headers });
  };
}

async function recordedDirectory() {
  const directory = await openDirectory({
    directoryNodeUrls: NODE,
    fetch: recordedNode(),
    clock: instantClock(),
  });
  const rids = Object.fromEntries((await directory.chains()).map(({ name, rid }) => [name, rid]));
  return { directory, rids };
}

test("a real directory's chains, nodes, signers and clusters are read", async () => {
  const { directory, rids } = await recordedDirectory();
  const nodeKey = fromHex(recordedKeys.node.pubKey);

  expect(await directory.chains()).toEqual(
    expect.arrayContaining([
      { name: 'directory_chain', rid: exchanges[0].responseBody, system: true, state: 'RUNNING' },
      { name: 'alpha', rid: init.chainRid, system: false, state: 'RUNNING' },
      { name: 'beta', rid: apply.chainRid, system: false, state: 'RUNNING' },
    ]),
  );
  expect(await directory.economyChain()).toBe(
    '95598B0273D2B81670D64B4DEF5DEC186E3BF698459CB1643209482B84A97999',
  );
  expect(await directory.nodeUrls(rids.alpha)).toEqual([NODE]);
  expect(await directory.signers(rids.alpha, 29)).toEqual([nodeKey]);
  expect(await directory.cluster(await directory.clusterOf(rids.alpha))).toEqual({
    name: 'system',
    anchoringChain: rids.cluster_anchoring_system,
    peers: [{ publicKey: nodeKey, url: NODE }],
  });
  expect((await directory.systemAnchoringClient()).chainRid).toBe(rids.system_anchoring);
});

test('real anchors are proven: in the cluster, and once it has come, in the system', async () => {
  const { directory, rids } = await recordedDirectory();
  const proven = await proveTransaction(directory.client(rids.alpha), transactionRid(init, 1), { directory });
  const cluster = { chainRid: rids.cluster_anchoring_system, block: { height: 31 }, index: 3 };

  expect(await proveAnchoring(directory, proven)).toMatchObject({ level: 'cluster', cluster });
  expect(await proveAnchoring(directory, proven)).toMatchObject({
    level: 'system',
    cluster,
    system: { chainRid: rids.system_anchoring, block: { height: 32 }, index: 1 },
  });
});

test('the proof for another chain is the one that was sent, after a wait for the real anchor', async () => {
  const { directory, rids } = await recordedDirectory();
  const { operation } = await createIccfProof(directory, {
    sourceChain: rids.alpha,
    transactionRid: transactionRid(init, 1),
    targetChain: rids.beta,
    acrossClusters: true,
  });
  expect(operation).toEqual(apply.operations.find(({ name }) => name === 'iccf_proof'));
});

test('the wallet joins the real directory, finds its economy chain, and offers its other chains', async () => {
  const wallet = await startWallet({ tasks: [] });
  const node = recordedNode();
  // The recording lacks the queries that find out which parts of FT4 a chain has. Any answer says that it has them.
  const isProbe = ({ body }) =>
    body && /get_(config|asset_by_id|all_auth_handlers)/.test(Buffer.from(body).toString());
  wallet.intercept = (url, init) => (isProbe(init) ? new Response(encodeGtv(null)) : node(url, init));
  await wallet.call('vault.create', { passphrase: null });
  const id = await wallet.call('networks.addDirectory', { name: 'Recorded', nodes: NODE });
  await wallet.call('catalogue.add', { id, chainRid: init.chainRid });

  const { chains } = (await wallet.call('networks.list')).find((network) => network.id === id);
  expect(chains).toMatchObject([
    { name: 'Economy chain', library: 'FT4 1.1.0', openRegistration: false },
    { name: 'alpha', library: 'FT4 1.1.0', openRegistration: true },
  ]);
});
