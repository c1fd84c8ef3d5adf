import { describe, expect, test } from 'vitest';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import {
  createIccfProof,
  openDirectory,
  proveAnchoring,
  proveTransaction,
} from '../../../main/postchain/index.ts';
import { Module } from '../../../main/sandbox/dapp/module.ts';
import { boolean, gtv } from '../../../main/sandbox/dapp/types.ts';
import { ensureProof } from '../../../main/sandbox/network/iccf.ts';
import { practiceChainsOf } from '../../../main/sandbox/practice-chains.ts';
import { startSandbox } from '../../../main/sandbox/sandbox.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { chainOf, clientOf, control, testSandbox } from '../../support/sandbox.ts';
import { temporaryFolder } from '../../support/wallet.ts';
import { driver, op } from './actors.ts';
import { trustingIccf } from './twins.ts';

const [CLUSTER, SYSTEM] = [1000, 1001];

const claims = new Module('claims');
claims.operation('claim', { tx: gtv, near: boolean }, (context, { tx, near }) =>
  ensureProof(context, tx, { withinClusterToo: near }),
);

/** A transaction on one practice chain, and another chain on which to prove it. */
async function twoChains({ from = 1, modules = [] } = {}) {
  const chains = practiceChainsOf()
    .slice(0, 2)
    .map((chain) => ({ ...chain, modules: [...chain.modules, claims, ...modules] }));
  const sandbox = await testSandbox({ chains });
  const directory = await openDirectory({ nodeUrls: sandbox.url });
  const [source, target] = [await driver(sandbox, from), await driver(sandbox, 3 - from)];
  const tick = () => source.send([], op('tick'));
  const prove = async (transactionRid, acrossClusters) => {
    const route = { sourceChain: source.client.chainRid, targetChain: target.client.chainRid };
    const { operation, proven } = await createIccfProof(directory, {
      ...route,
      transactionRid,
      acrossClusters,
    });
    return { operation, tx: decodeGtv(proven.data) };
  };
  const send = (...operations) =>
    target.send([], ...operations).then(
      () => 'confirmed',
      (error) => error.nodeWords ?? error.message,
    );
  return { sandbox, directory, source, tick, prove, send };
}

test('every block is anchored in the cluster and the system, and an idle network builds none', async () => {
  const { sandbox, directory, source, tick } = await twoChains();
  const proven = await proveTransaction(source.client, await tick(), { directory });
  expect((await proveAnchoring(directory, proven)).level).toBe('system');

  sandbox.buildBlocks(1, 2);
  const blockchain_rid = fromHex(source.client.chainRid);
  for (const { height, rid, header } of await source.client.blocks()) {
    expect(
      await clientOf(sandbox, CLUSTER).query('get_anchored_block_at_height', { blockchain_rid, height }),
    ).toMatchObject({
      block_rid: fromHex(rid),
      block_header: header,
    });
  }
  const heads = () => Promise.all([0, CLUSTER, SYSTEM].map((iid) => clientOf(sandbox, iid).lastBlock()));
  expect(await heads()).toEqual(await heads());
});

test('a block is anchored without anyone asking', async () => {
  let readings = 0;
  const sandbox = await testSandbox({ now: () => 1000 * ++readings });
  const atStart = readings;
  await expect.poll(() => readings).toBeGreaterThan(atStart);
  const unasked = readings * 1000;
  expect(await clientOf(sandbox, SYSTEM).lastBlock()).toMatchObject({ height: 1, timestamp: unasked });
});

test('anchoring goes on after a restart, and starts anew after a reset', async () => {
  const dataDir = temporaryFolder();
  const first = await startSandbox({ dataDir });
  first.buildBlocks(1);
  await first.close();
  const sandbox = await testSandbox({ dataDir });
  const last = async () =>
    clientOf(sandbox, CLUSTER).query('get_last_anchored_block', {
      blockchain_rid: fromHex(chainOf(sandbox).rid),
    });
  expect(await last()).toMatchObject({ block_height: 2 });
  await control(sandbox, 'reset');
  expect((await last()).block_rid).toEqual(fromHex((await clientOf(sandbox).blockAt(1)).rid));
});

test('only the node anchors', async () => {
  const sandbox = await testSandbox();
  const { rid, header, witness } = await clientOf(sandbox).blockAt(0);
  const forged = op('__anchor_block_header', fromHex(rid), decodeGtv(header), witness);
  expect(
    await clientOf(sandbox, CLUSTER)
      .signAndSend(forged, [])
      .catch((error) => error.nodeWords),
  ).toBe('Cannot post special transaction');
});

test('as several nodes, all are in the directory, and a majority outlasts one that stops', async () => {
  const sandbox = await testSandbox({ nodes: 4 });
  const directory = await openDirectory({ directoryNodeUrls: sandbox.url, strategy: 'query-majority' });
  const client = directory.client(chainOf(sandbox).rid);
  expect(new Set(await client.nodes())).toEqual(new Set(sandbox.urls));
  await sandbox.stopNode(3);
  expect((await client.signAndSend(op('tick'), [])).status).toBe('confirmed');
  expect((await client.checkHealth()).map(({ height }) => height)).toEqual([2, 2, 2, undefined]);
});

describe('iccf_proof', () => {
  test.each([1, 2])(
    'proves a transaction of a version %i chain to a dapp, in the form that it asks for',
    async (from) => {
      const { tick, prove, send } = await twoChains({ from });
      const [rid, other] = [await tick(), await prove(await tick(), true)];
      const [short, long] = [await prove(rid, false), await prove(rid, true)];
      const [strictly, nearby] = [op('claim', long.tx, 0), op('claim', long.tx, 1)];
      expect([short, long].map(({ operation }) => operation.args.length)).toEqual([3, 6]);

      expect(await send(long.operation, strictly)).toBe('confirmed');
      expect(await send(short.operation, nearby)).toBe('confirmed');
      expect(await send(short.operation, strictly)).toMatch(/No proof operation present/);
      expect(await send(other.operation, strictly)).toMatch(/No proof operation present/);
      expect(await send(short.operation, long.operation, strictly)).toMatch(/proved twice/);
      expect(await send(long.operation)).toMatch(/no normal operation/);
    },
  );

  test('is refused when any part of it is changed', async () => {
    const { sandbox, tick, prove, send } = await twoChains();
    const { args } = (await prove(await tick(), true)).operation;
    const others = (await prove(await tick(), true)).operation.args;
    const flipped = (bytes) => bytes.with(-1, bytes.at(-1) ^ 1);
    const inProof = (at, part, change = flipped) => {
      const proof = decodeGtv(args[at]);
      return args.with(at, encodeGtv({ ...proof, [part]: change(proof[part]) }));
    };
    const later = (header) => encodeGtv(decodeGtv(header).with(3, 1));
    for (const [changed, reason] of [
      [args.slice(0, 4), /3 or 6/],
      [args.with(0, new Uint8Array(32)), /Unknown source/],
      [args.with(0, fromHex(chainOf(sandbox, 2).rid)), /not of blockchain/],
      [args.with(1, others[1]), /another transaction hash/],
      [args.with(2, new Uint8Array(3)), /cannot be read/],
      [inProof(2, 'witness'), /does not fit its block/],
      [inProof(2, 'blockHeader', later), /does not fit its block/],
      [inProof(2, 'hash', () => others[1]).with(1, others[1]), /leads to another transaction/],
      [args.with(3, others[3]), /another transaction hash/],
      [args.with(4, 99), /does not anchor the source block/],
      [[...args.slice(0, 3), ...others.slice(3)], /does not anchor the source block/],
      [inProof(5, 'witness'), /does not fit its block/],
    ]) {
      expect(await send(op('iccf_proof', ...changed), op('tick'))).toMatch(reason);
    }
  });

  test('is refused until its block is anchored far enough, and again once its chain is wiped', async () => {
    const { sandbox, directory, source, tick, send } = await twoChains();
    const [cluster, system] = [sandbox.holdBlocks(CLUSTER), sandbox.holdBlocks(SYSTEM)];
    const proven = await proveTransaction(source.client, await tick(), { directory });
    const sendProof = (...anchor) =>
      send(op('iccf_proof', fromHex(proven.chainRid), proven.hash, proven.proof, ...anchor), op('tick'));
    expect(await sendProof()).toMatch(/not anchored in the cluster/);

    cluster.release();
    const { data, index, proof } = (await proveAnchoring(directory, proven)).cluster;
    expect(await sendProof()).toBe('confirmed');
    expect(await sendProof(data, index, proof)).toMatch(/not anchored in the system/);
    system.release();
    expect(await sendProof(data, index, proof)).toBe('confirmed');

    await control(sandbox, 'reset');
    expect([await sendProof(), await sendProof(data, index, proof)]).toEqual([
      expect.stringMatching(/not anchored/),
      expect.stringMatching(/not anchored/),
    ]);
  });

  test("gives way to a dapp's own, as a replay needs", async () => {
    const { tick, prove, send } = await twoChains({ modules: [trustingIccf] });
    const { operation, tx } = await prove(await tick(), false);
    const stubbed = op('iccf_proof', ...operation.args, new Uint8Array(), 0, new Uint8Array());
    expect(await send(stubbed, op('claim', tx, 0))).toBe('confirmed');
  });
});
