import { describe, expect, test } from 'vitest';
import { decodeWitness } from '../../../../main/postchain/block.ts';
import { ChainClient } from '../../../../main/postchain/client.ts';
import { headerOf, transactionsBackFrom } from '../../../../main/postchain/proofs/blocks.ts';
import { checkWitness, verifyProof } from '../../../../main/postchain/proofs/verify.ts';
import { inOrder, json, replaying, startNode } from '../../../support/nodes.ts';
import { recording } from '../../../support/recordings.ts';

const chainIn = ({ path }) => /\w{64}/.exec(path)[0];
const clientOn = async (behave, chainRid) =>
  new ChainClient({ chainRid, ...inOrder([await startNode(behave)]) });

describe('the recorded chain with four signers', () => {
  const steps = recording('more/four-signers');
  const chainRid = chainIn(steps[0]);
  const signersOf = async (client) =>
    decodeWitness((await client.blockAt(0)).witness).map(({ signer }) => signer);

  test('has blocks that three or four have signed, and two would not do', async () => {
    const client = await clientOn(replaying(steps), chainRid);
    const signers = await signersOf(client);
    expect(signers).toHaveLength(4);
    for (const _ of steps.filter(({ path }) => path.endsWith('?limit=1'))) {
      const [block] = await client.blocks({ limit: 1 });
      const [{ rid, timestamp }, witness] = [headerOf(block, chainRid), decodeWitness(block.witness)];
      expect(timestamp).toBe(block.timestamp);
      checkWitness(witness, rid, signers);
      expect(() => checkWitness(witness.slice(0, 2), rid, signers)).toThrow('2 of the 3 signatures');
    }
  });

  test('proves its transactions, also with one node down', async () => {
    const client = await clientOn(replaying(steps), chainRid);
    const signers = await signersOf(client);
    const heights = [];
    for (const { path } of steps.filter(({ path }) => path.endsWith('/confirmationProof'))) {
      const rid = path.split('/')[3];
      const [{ data }, proof] = [await client.transactionInfo(rid), await client.confirmationProof(rid)];
      const proven = verifyProof({ chainRid, data, proof, signers });
      expect(proven.rid).toBe(rid);
      heights.push(proven.block.height);
    }
    expect(heights).toEqual([18, 21, 25, 97, 98]);
  });
});

describe('the transactions in a recorded node’s blocks', () => {
  const steps = recording('rest/2-transactions');
  const chainRid = chainIn(steps.find(({ path }) => path.startsWith('/blocks/')));
  const answerTo = (end) => JSON.parse(steps.find(({ path }) => path.endsWith(end)).responseBody);
  const read = async (block) =>
    transactionsBackFrom(await clientOn(json([block]), chainRid), block, () => false);

  test('are none in an empty block', async () => {
    expect(await read(answerTo('/height/0'))).toEqual(new Map());
  });

  test('lead to the Merkle root only if none is left out', async () => {
    const [block] = answerTo('?limit=1&txs=true');
    const client = await clientOn(json([block]), chainRid);
    // The node has no block before it.
    const blocks = ({ beforeHeight }) => (beforeHeight > block.height ? client.blocks() : []);
    await expect(transactionsBackFrom({ chainRid, blocks }, block, () => false)).rejects.toThrow('missing');
    await expect(read({ ...block, transactions: block.transactions.slice(1) })).rejects.toThrow(
      'Merkle root',
    );
  });
});
