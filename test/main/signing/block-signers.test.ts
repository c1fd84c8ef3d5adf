import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { blockRid, encodeHeader, encodeWitness } from '../../../main/postchain/block.ts';
import { merkleHash } from '../../../main/postchain/merkle.ts';
import { publicKeyOf, signDigest } from '../../../main/postchain/signature.ts';
import { BlockSigners } from '../../../main/signing/block-signers.ts';
import { openStore } from '../../../main/store/store.ts';
import { PLAIN } from '../../../main/wallet/chains/presets.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { STORE_WORKER, temporaryFolder } from '../../support/wallet.ts';

const LIFE = { rid: 'C1'.repeat(32), genesis: 'B0'.repeat(32) };
const CHANGED = { name: 'SignersChangedError' };

/** A letter stands for a signer. */
const secretOf = (letter) => new Uint8Array(32).fill(letter.charCodeAt(0));
const configurationOf = (letters) => ({ signers: [...letters].map(secretOf).map(publicKeyOf) });

/**
 * A chain without a directory, which the wallet has first seen at height 0. `eras` gives its signers by the height at
 * which they begin. A test's `lies` replace, by height, those whom a header `states`, the node `names`, or who `sign`.
 */
async function chainSignedBy(eras) {
  const store = await openStore(join(temporaryFolder(), 'wallet.db'), STORE_WORKER);
  onTestFinished(() => store.close());
  await store.networks.save({
    ...PLAIN,
    id: 'far',
    name: 'Far',
    kind: 'custom',
    enabled: true,
    nodeUrls: [],
  });
  await store.chains.save({ ...LIFE, networkId: 'far', name: 'Far', facts: {} });
  const [lies, read] = [{}, []];
  const at = (height) => {
    const [, letters] = Object.entries(eras).findLast(([from]) => from <= height);
    return { states: letters, names: letters, sign: letters, ...lies[height] };
  };
  const client = {
    byMajority: () => client,
    lastBlock: async () => ({ height: 0 }),
    configuration: async ({ height = 0 } = {}) => configurationOf(at(height).names),
    async blockAt(height) {
      read.push(height);
      const { states, sign } = at(height);
      const header = encodeHeader({
        ...{ chainRid: LIFE.rid, previousRid: LIFE.genesis, merkleRoot: merkleHash([], 1) },
        ...{ height, timestamp: height, dependencies: null },
        extra: states ? { config_hash: merkleHash(configurationOf(states), 1) } : {},
      });
      const rid = blockRid(header, 1);
      const signatureOf = (key) => ({ signer: publicKeyOf(key), signature: signDigest(fromHex(rid), key) });
      return { rid, height, header, witness: encodeWitness([...sign].map(secretOf).map(signatureOf)) };
    },
  };
  const chain = { ...LIFE, client };
  const chains = { open: async () => chain, directoryOf: async () => null };
  const block = (height) => new BlockSigners({ store, chains, clock: Date }).block(chain, height);
  await block(0);
  return { block, lies, read };
}

describe('new signers of a chain without a directory', () => {
  test('are followed where the known ones sign along, and the old ones then count only for old blocks', async () => {
    const { block, lies } = await chainSignedBy({ 0: 'abcd', 10: 'bcde', 20: 'cdef' });
    lies[10] = { sign: 'cde' };
    for (const height of [10, 20, 5]) expect(await block(height)).toMatchObject({ height });
    lies[30] = { sign: 'abc' };
    await expect(block(30)).rejects.toMatchObject({ name: 'InvalidProofError' });
  });

  test('are followed through the blocks between, where all have changed one by one', async () => {
    const eras = { 0: 'abcd', 700: 'bcde', 701: 'cdef', 702: 'defg', 703: 'efgh', 900: 'ghij' };
    const { block, read } = await chainSignedBy(eras);
    expect(await block(1000)).toMatchObject({ height: 1000 });
    read.length = 0;
    await block(1001);
    expect(read).toEqual([1001]);
  });

  test('are refused where all were replaced at once, without reading the same blocks at each look', async () => {
    const { block, read } = await chainSignedBy({ 0: 'abcd', 700000: 'efgh' });
    await expect(block(1_000_000)).rejects.toMatchObject(CHANGED);
    read.length = 0;
    await expect(block(1_000_000)).rejects.toMatchObject(CHANGED);
    expect(read.length).toBeLessThanOrEqual(Math.log2(1_000_000) + 1);
    expect(await block(699_999)).toMatchObject({ height: 699_999 });
  });

  test.for([
    ['whose header states the real signers', 'abcd'],
    ['whose header states none', null],
  ])('are not a node that adds its signature to a real block %s', async ([, states]) => {
    const { block, lies } = await chainSignedBy({ 0: 'abcd' });
    lies[10] = { states, names: 'abcdx', sign: 'abcdx' };
    await expect(block(10)).rejects.toMatchObject(CHANGED);
    lies[11] = { states, sign: 'abcx' };
    await expect(block(11)).rejects.toMatchObject({ name: 'InvalidProofError' });
    expect(await block(12)).toMatchObject({ height: 12 });
  });

  test.for(['ab', 'abc', 'abcd'])('are not one of %s who makes a block alone', async (letters) => {
    const { block, lies } = await chainSignedBy({ 0: letters });
    lies[10] = { states: 'a', names: 'a', sign: 'a' };
    await expect(block(10)).rejects.toMatchObject(CHANGED);
    expect(await block(11)).toMatchObject({ height: 11 });
  });

  test('can join a lone signer', async () => {
    const { block } = await chainSignedBy({ 0: 'a', 10: 'ab' });
    expect(await block(10)).toMatchObject({ height: 10 });
  });
});
