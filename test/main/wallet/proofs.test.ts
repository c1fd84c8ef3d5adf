import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { formatReceiptFile, verifyProof } from '../../../main/postchain/index.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { scriptedBlock } from '../../support/network.ts';
import { chainOf, clientOf, testSandbox } from '../../support/sandbox.ts';
import { practiceWallet, startWallet, temporaryFolder } from '../../support/wallet.ts';

const dead = () => Promise.reject(new TypeError('fetch failed'));

async function saved(wallet, transaction) {
  wallet.picked = join(temporaryFolder(), 'receipt.json');
  expect(await wallet.call('proofs.save', transaction)).toEqual({ fileName: 'receipt.json' });
  return wallet.picked;
}

const check = async (wallet, path) =>
  wallet.call('proofs.check', { file: await wallet.pick(path, 'receipt') });

test('a payment is proved and anchored, and its receipt says how far it could be checked later', async () => {
  const wallet = await practiceWallet();
  const { txRid, progress } = await wallet.confirm(await wallet.draft(5_000_000n));
  const transaction = { chainRid: wallet.chainRid, txRid };
  expect(await wallet.call('proofs.get', transaction)).toEqual({
    signersFrom: 'directory',
    anchoring: { level: 'system' },
  });

  const path = await saved(wallet, transaction);
  expect(await check(wallet, path)).toMatchObject({
    txRid,
    height: progress.height,
    review: { effects: [{ sentence: 'Send 5 PLAY to Practice shop' }] },
    anchoring: 'system',
    crossCheck: { by: 'directory', hasBlock: true, anchorsHold: true },
  });

  wallet.intercept = dead;
  expect((await check(wallet, path)).crossCheck).toMatchObject({
    by: 'file',
    failure: { name: 'NodeUnreachableError' },
  });
  wallet.intercept = undefined;
  await wallet.call('networks.resetSandbox');
  expect((await check(wallet, path)).crossCheck).toMatchObject({ hasBlock: false });
  await wallet.call('networks.setEnabled', { id: 'sandbox', enabled: false });
  expect(await check(wallet, path)).toMatchObject({
    chain: null,
    crossCheck: { by: 'file', failure: null },
  });
});

test("a receipt that is signed by its writer's own keys passes only while its chain is off", async () => {
  const [wallet, sandbox] = [await startWallet(), await testSandbox()];
  await wallet.create();
  const path = join(temporaryFolder(), 'forged.json');
  const { entries } = scriptedBlock({ ...chainOf(sandbox), hashVersion: 1 }, [
    [{ name: 'ft4.transfer', args: [1] }],
  ]);
  writeFileSync(path, formatReceiptFile(verifyProof(entries[0])));
  expect(await check(wallet, path)).toMatchObject({
    crossCheck: { by: 'file' },
    review: { effects: [], operations: [{ name: 'ft4.transfer', args: ['1'] }] },
  });

  await wallet.call('networks.addChain', { url: sandbox.url, chain: '1', name: 'Mine' });
  await expect(check(wallet, path)).rejects.toThrow(/a key that is not the chain's/);
});

test("anchors that are not the network's own are not vouched for", async () => {
  const wallet = await practiceWallet();
  const { txRid } = await wallet.confirm(await wallet.draft(1n));
  const path = await saved(wallet, { chainRid: wallet.chainRid, txRid });
  const receipt = JSON.parse(readFileSync(path, 'utf8'));
  const [genuine] = receipt.anchors;
  const [name, args] = decodeGtv(fromHex(genuine.data))[0][1][genuine.index];
  const { entries } = scriptedBlock({ rid: genuine.chainRid, hashVersion: 2 }, [[{ name, args }]]);
  const forged = JSON.parse(formatReceiptFile(verifyProof(entries[0]))).transaction;
  writeFileSync(path, JSON.stringify({ ...receipt, anchors: [{ ...forged, index: 0 }] }));
  expect(await check(wallet, path)).toMatchObject({
    anchoring: 'cluster',
    crossCheck: { by: 'directory', hasBlock: true, anchorsHold: false },
  });
});

test('a proof tells of anchoring that lags or fails, of nodes that vouch for themselves, and of a lie', async () => {
  const [wallet, sandbox] = [await startWallet(), await testSandbox()];
  await wallet.create();
  const chainRid = chainOf(sandbox).rid;
  const id = await wallet.call('networks.addDirectory', { name: 'Devnet', nodes: sandbox.url });
  await wallet.call('catalogue.add', { id, chainRid });
  const [cluster] = [sandbox.holdBlocks(1000), sandbox.holdBlocks(1001)];
  const { rid: txRid } = await clientOf(sandbox).signAndSend({ name: 'tick', args: [] }, []);
  const proof = () => wallet.call('proofs.get', { chainRid, txRid });
  expect((await proof()).anchoring).toEqual({ level: 'none' });
  cluster.release();
  expect((await proof()).anchoring).toEqual({ level: 'cluster' });
  wallet.intercept = (url, _, pass) => (url.includes(chainOf(sandbox, 1000).rid) ? dead() : pass());
  expect((await proof()).anchoring).toMatchObject({
    level: 'unknown',
    failure: { name: 'NodeUnreachableError' },
  });

  await wallet.call('networks.remove', { id });
  await wallet.call('networks.addChain', { url: sandbox.url, chain: chainRid, name: 'Mine' });
  expect(await proof()).toEqual({ signersFrom: 'nodes', anchoring: null });
  await expect(wallet.call('proofs.get', { chainRid, txRid: 'AB'.repeat(32) })).rejects.toThrow(/in a block/);

  wallet.intercept = async (url, _, pass) => {
    if (!url.endsWith('confirmationProof')) return pass();
    const told = decodeGtv(fromHex((await (await pass()).json()).proof));
    return Response.json({ proof: toHex(encodeGtv({ ...told, witness: new Uint8Array(4) })) });
  };
  await expect(proof()).rejects.toMatchObject({ name: 'InvalidProofError' });
});
