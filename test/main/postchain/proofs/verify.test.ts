import { describe, expect, test } from 'vitest';
import { decodeGtv } from '../../../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../../../main/postchain/gtv/encode.ts';
import { InvalidProofError } from '../../../../main/postchain/proofs/errors.ts';
import { verifyProof } from '../../../../main/postchain/proofs/verify.ts';
import { decodeTransaction, transactionRid } from '../../../../main/postchain/transaction.ts';
import { fromHex } from '../../../../shared/bytes.ts';
import { NODE_KEYS, SIGNERS, scriptedBlock } from '../../../support/network.ts';
import { recordedChains, recordedKeys, recording, recordingsIn } from '../../../support/recordings.ts';

/** Each proof that the real node gave, with the transaction as it was posted. */
const recorded = ['rest', 'ft4-1.0.0', 'ft4-1.1.0', 'ft4-1.1.0-hash-v2']
  .flatMap(recordingsIn)
  .flatMap((file) => {
    const steps = recording(file).filter(({ path, status }) => path.startsWith('/tx/') && status === 200);
    const posted = steps
      .filter(({ method }) => method === 'POST')
      .map((step) => fromHex(step.requestBodyHex ?? JSON.parse(step.requestBody).tx));
    return steps
      .filter(({ path }) => path.endsWith('/confirmationProof'))
      .map(({ path, responseBody }) => {
        const [, , chainRid, rid] = path.toUpperCase().split('/');
        const hashVersion = recordedChains.find(
          (chain) => chain.blockchainRid === chainRid,
        ).merkleHashVersion;
        const data = posted.find((bytes) => transactionRid(decodeTransaction(bytes), hashVersion) === rid);
        const proof = fromHex(JSON.parse(responseBody).proof);
        return {
          file,
          rid,
          chainRid,
          hashVersion,
          data,
          proof,
          signers: [fromHex(recordedKeys.node.pubKey)],
        };
      });
  });

const holds = (evidence) => {
  try {
    return Boolean(verifyProof(evidence));
  } catch (error) {
    if (error instanceof InvalidProofError) return false;
    throw error;
  }
};

describe("a real node's proofs", () => {
  test('are all here', () => {
    expect(recorded).toHaveLength(15);
  });

  test.each(recorded)('$rid of $file verifies, and not with any one byte changed', (evidence) => {
    const { proof, rid } = evidence;
    expect(verifyProof(evidence)).toMatchObject({ rid, transaction: decodeTransaction(evidence.data) });
    const unnoticed = [...proof.keys()].filter((at) =>
      holds({ ...evidence, proof: proof.with(at, proof[at] ^ 1) }),
    );
    expect(unnoticed).toEqual([]);
  });

  const [first, second] = recorded;

  test('name the block that the node names', () => {
    const { responseBody } = recording('rest/2-transactions').find(({ step }) => step === 'transaction info');
    const { blockRID, blockHeight, timestamp, txHash } = JSON.parse(responseBody);
    expect(verifyProof(first)).toMatchObject({
      hash: fromHex(txHash),
      block: { rid: blockRID, height: blockHeight, timestamp },
    });
  });

  test.each([
    ['another transaction', { data: second.data }, 'of another transaction'],
    ['another signature on the transaction', { data: first.data.with(-1, 0) }, 'of another transaction'],
    ['half a transaction', { data: first.data.slice(0, 99) }, 'its transaction cannot be read'],
    ['another chain', { chainRid: '11'.repeat(32) }, 'of another chain'],
    ['other signers', { signers: SIGNERS.slice(1) }, "a key that is not the chain's"],
    ['no signers', { signers: [] }, "a key that is not the chain's"],
    ['more signers', { signers: SIGNERS }, 'has 1 of the 3 signatures'],
  ])('do not hold for %s', (_, change, cause) => {
    expect(() => verifyProof({ ...first, ...change })).toThrow(cause);
  });
});

const chain = { rid: '11'.repeat(32), hashVersion: 2 };
const blockOf = (size, keys) =>
  scriptedBlock(
    chain,
    Array.from({ length: size }, (_, i) => [{ name: 'count', args: [i] }]),
    keys,
  ).entries;
const withParts = (entry, change) => ({
  ...entry,
  proof: encodeGtv({ ...decodeGtv(entry.proof), ...change }),
});

test.each([1, 2, 3, 4, 5, 6, 7, 11])(
  'in a block of %i, each transaction is proven at its own place only',
  (size) => {
    const entries = blockOf(size);
    expect(entries.map((entry) => verifyProof(entry).rid)).toEqual(entries.map(({ rid }) => rid));

    const { merkleProofTree } = decodeGtv(entries[0].proof);
    const renumber = (node, to) =>
      node[0] === 101
        ? node.with(1, to)
        : node.map((part) => (Array.isArray(part) ? renumber(part, to) : part));
    for (let txIndex = 1; txIndex <= size; txIndex++) {
      expect(
        holds(withParts(entries[0], { txIndex, merkleProofTree: renumber(merkleProofTree, txIndex) })),
      ).toBe(false);
    }
  },
);

test('the version that a header names outranks the one that is given', () => {
  expect(verifyProof({ ...blockOf(1)[0], hashVersion: 1 }).hashVersion).toBe(2);
});

test.each([
  ['four', [0, 1, 2, 3], true],
  ['three', [3, 0, 2], true],
  ['two', [0, 1], false],
  ['one three times', [0, 0, 0], false],
  ['none', [], false],
])('a block of four signers needs three: %s signed', (_, signing, expected) => {
  expect(
    holds(
      blockOf(
        1,
        signing.map((i) => NODE_KEYS[i]),
      )[0],
    ),
  ).toBe(expected);
});

test('an unsigned block does not hold even if no signers are known', () => {
  expect(holds({ ...blockOf(1, [])[0], signers: [] })).toBe(false);
});
