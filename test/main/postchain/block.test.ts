import { describe, expect, test } from 'vitest';
import {
  blockRid,
  decodeHeader,
  decodeWitness,
  encodeHeader,
  encodeWitness,
  InvalidBlockError,
} from '../../../main/postchain/block.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { merkleHash } from '../../../main/postchain/merkle.ts';
import { verifySignature } from '../../../main/postchain/signature.ts';
import { decodeTransaction, transactionHash, transactionRid } from '../../../main/postchain/transaction.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { recordedKeys, recording } from '../../support/recordings.ts';

const lastReply = (name) => JSON.parse(recording(name).at(-1).responseBody);

describe.each([
  ['rest/3-transaction-errors', 1],
  ['ft4-1.1.0-hash-v2/03-transfers', 2],
])('the blocks of %s', (name, version) => {
  const blocks = lastReply(name);

  test('their headers decode, encode and hash as the node says', () => {
    expect(blocks.length).toBeGreaterThan(10);
    for (const { header, rid, prevBlockRID, height, timestamp, transactions } of blocks) {
      const decoded = decodeHeader(fromHex(header));
      const hashes = transactions.map(({ hash }) => fromHex(hash));
      const merkleRoot = merkleHash(hashes, version);
      expect(decoded).toMatchObject({ previousRid: prevBlockRID, height, timestamp, merkleRoot });
      expect(encodeHeader(decoded)).toEqual(fromHex(header));
      expect(blockRid(fromHex(header), version)).toBe(rid);
    }
  });

  test("their witnesses hold the node's signature over the RID", () => {
    for (const { witness, rid } of blocks) {
      const decoded = decodeWitness(fromHex(witness));
      expect(decoded.map(({ signer }) => signer)).toEqual([fromHex(recordedKeys.node.pubKey)]);
      expect(verifySignature(decoded[0].signature, fromHex(rid), decoded[0].signer)).toBe(true);
      expect(encodeWitness(decoded)).toEqual(fromHex(witness));
    }
  });
});

test("a block's transactions have the RIDs and hashes that the node gives", () => {
  const { responseBody } = recording('rest/2-transactions').find(
    (s) => s.step === 'newest block with transactions',
  );
  const [{ transactions }] = JSON.parse(responseBody);
  const ours = transactions.map(({ data }) => decodeTransaction(fromHex(data)));
  expect(ours).toHaveLength(3);
  expect(ours.map((one) => transactionRid(one, 1))).toEqual(transactions.map(({ rid }) => rid));
  expect(ours.map((one) => transactionHash(one, 1))).toEqual(transactions.map(({ hash }) => fromHex(hash)));
});

test.each([
  ['nothing', ''],
  ['a count with no signatures', 'FFFFFFFF'],
  ['a length past the end', '00000001FFFFFFFF00'],
  ['a byte too many', '0000000000'],
])('%s is no witness', (_, hex) => {
  expect(() => decodeWitness(fromHex(hex))).toThrow(InvalidBlockError);
});

test('other GTV is no header', () => {
  expect(() => decodeHeader(encodeGtv([1, 2]))).toThrow(InvalidBlockError);
});
