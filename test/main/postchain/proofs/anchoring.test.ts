import { describe, expect, test } from 'vitest';
import { ChainClient } from '../../../../main/postchain/client.ts';
import { openDirectory } from '../../../../main/postchain/directory.ts';
import { isBlockAnchored, proveAnchoring } from '../../../../main/postchain/proofs/anchoring.ts';
import { createIccfProof } from '../../../../main/postchain/proofs/iccf.ts';
import { proveTransaction } from '../../../../main/postchain/proofs/prove.ts';
import { fromHex } from '../../../../shared/bytes.ts';
import { SIGNERS, startNetwork } from '../../../support/network.ts';
import { inOrder } from '../../../support/nodes.ts';

async function start(options) {
  const network = await startNetwork(options);
  const directory = await openDirectory(inOrder([network.node]));
  const { rid, entry } = network.source;
  const prove = (txRid = entry.rid) => proveTransaction(directory.client(rid), txRid, { directory });
  const iccf = (targetChain, more) =>
    createIccfProof(directory, { sourceChain: rid, transactionRid: entry.rid, targetChain, ...more });
  return { ...network, answers: network.directory.answers, directory, prove, iccf };
}

describe('proving a transaction', () => {
  test('gives it decoded, or null if it is in no block', async () => {
    const { prove, source } = await start();
    expect(await prove()).toMatchObject({
      rid: source.entry.rid,
      transaction: { operations: [{ name: 'pay', args: [5n] }] },
      block: { height: 7 },
    });
    expect(await prove('00'.repeat(32))).toBeNull();
  });

  test("takes the signers from the directory, and only without one from the chain's configuration", async () => {
    const { prove, source, answers, directory } = await start();
    answers.cm_get_peer_info = () => SIGNERS.slice(0, 1);
    await expect(prove()).rejects.toThrow("a key that is not the chain's");
    expect(await proveTransaction(directory.client(source.rid), source.entry.rid)).toMatchObject({
      signers: SIGNERS,
    });
  });

  test("refuses the good proof of another transaction, and then takes another node's", async () => {
    const [lying, honest] = [await startNetwork(), await startNetwork()];
    const { rid: chainRid, entry, block } = lying.source;
    Object.assign(entry, { ...block.entries[0], rid: entry.rid });
    const ask = (...nodes) => proveTransaction(new ChainClient({ chainRid, ...inOrder(nodes) }), entry.rid);
    await expect(ask(lying.node)).rejects.toThrow('it is of another transaction');
    expect(await ask(lying.node, honest.node)).toMatchObject({ data: honest.source.entry.data });
  });
});

describe('anchoring', () => {
  test.each([false, true])('is proven level by level (in a batch: %s)', async (inBatch) => {
    const { prove, directory, cluster, system } = await start({ inBatch });
    const proven = await prove();
    expect(await proveAnchoring(directory, proven)).toMatchObject({
      level: 'system',
      cluster: { chainRid: cluster.rid, data: cluster.entry.data, index: 1 },
      system: { chainRid: system.rid, data: system.entry.data },
    });
    system.isAnchoring = false;
    expect(await proveAnchoring(directory, proven)).toMatchObject({ level: 'cluster' });
    cluster.isAnchoring = false;
    expect(await proveAnchoring(directory, proven)).toEqual({ level: 'none' });
  });

  test.each([false, true])(
    'does not hold if the anchor records another block (in a batch: %s)',
    async (inBatch) => {
      const { prove, directory, cluster } = await start({ inBatch });
      for (cluster.index of [0, 2, -1]) {
        await expect(proveAnchoring(directory, await prove())).rejects.toThrow('does not record its block');
      }
    },
  );

  test('can be asked of the anchoring client', async () => {
    const { directory, source, cluster } = await start();
    const anchoring = await directory.anchoringClient(source.rid);
    expect(await isBlockAnchored(anchoring, source.rid, source.block.rid)).toBe(true);
    expect(await isBlockAnchored(anchoring, source.rid, cluster.block.rid)).toBe(false);
  });
});

describe('an ICCF proof', () => {
  test('has 3 arguments within a cluster, and 6 across clusters or on demand', async () => {
    const { iccf, source, cluster, neighbour, stranger } = await start();
    const three = [fromHex(source.rid), source.entry.hash, source.entry.proof];
    const six = [...three, cluster.entry.data, 1, cluster.entry.proof];
    expect(await iccf(neighbour)).toMatchObject({
      operation: { name: 'iccf_proof', args: three },
      proven: { data: source.entry.data },
    });
    expect((await iccf(stranger)).operation.args).toEqual(six);
    expect((await iccf(neighbour, { acrossClusters: true })).operation.args).toEqual(six);
  });

  test('waits for the anchors that the target will ask for', async () => {
    const { iccf, directory, cluster, system, stranger } = await start();
    const waiting = [cluster, system];
    for (const chain of waiting) chain.isAnchoring = false;
    directory.chain.settings.clock.sleep = async () => Object.assign(waiting.shift(), { isAnchoring: true });
    expect((await iccf(stranger)).operation.args).toHaveLength(6);
    expect(waiting).toEqual([]);
  });

  test('says what it waited for in vain', async () => {
    const { iccf, cluster, system, neighbour, stranger } = await start();
    const brief = { statusPollCount: 2 };
    await expect(iccf(stranger, { ...brief, transactionRid: stranger })).rejects.toThrow(
      'not in a block yet',
    );
    system.isAnchoring = false;
    await expect(iccf(stranger, brief)).rejects.toThrow('not anchored in the system yet');
    expect((await iccf(neighbour, brief)).operation.args).toHaveLength(3);
    cluster.isAnchoring = false;
    await expect(iccf(neighbour, brief)).rejects.toThrow('not anchored in its cluster yet');
  });
});
