import { describe, expect, test } from 'vitest';
import { keySigner, TransactionBuilder } from '../../../main/postchain/builder.ts';
import { encodeTransaction } from '../../../main/postchain/transaction.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { recordedChains, recordedKeys, recording } from '../../support/recordings.ts';

const PROBE = recordedChains[0].blockchainRid;
const [alice, bob, carol] = ['alice', 'bob', 'carol'].map((name) => keySigner(recordedKeys[name].privKey));
const steps = [...recording('rest/2-transactions'), ...recording('rest/3-transaction-errors')];
const posted = (name) => fromHex(steps.find(({ step }) => step === name).requestBodyHex);

const twoSigners = () =>
  new TransactionBuilder(PROBE, 1)
    .addOperation('signed_by', bob.publicKey)
    .addOperation('nop', 8)
    .addSigners(alice.publicKey, recordedKeys.bob.pubKey);

describe('a transaction that a real node confirmed is built to the byte', () => {
  test('by signers in any order', async () => {
    expect((await twoSigners().sign(bob, alice)).encode()).toEqual(posted('two signers'));
  });

  test('with the digest taken out and a signature put in', async () => {
    const builder = await twoSigners().sign(alice);
    expect(builder.missingSigners).toEqual([bob.publicKey]);
    builder.addSignature(bob.publicKey, bob.sign(builder.digest));
    expect([builder.encode(), builder.missingSigners]).toEqual([posted('two signers'), []]);
  });

  test.each([0, 64])('from bytes whose open slot holds %i zeros', async (length) => {
    const { transaction } = await twoSigners().sign(bob);
    const partly = encodeTransaction({
      ...transaction,
      signatures: transaction.signatures.with(0, new Uint8Array(length)),
    });
    expect((await TransactionBuilder.decode(partly, 1).sign(alice)).encode()).toEqual(posted('two signers'));
  });

  test('with one signer listed twice', async () => {
    const builder = new TransactionBuilder(PROBE, 1)
      .addOperation('set_note', 'a', 'twice')
      .addOperation('nop', 9);
    await builder.addSigners(alice.publicKey, alice.publicKey).sign(alice);
    expect(builder.encode()).toEqual(posted('the same signer twice'));
  });

  test('from booleans and values that convert themselves', async () => {
    const point = { toGtv: () => [1, 2, null] };
    const builder = new TransactionBuilder(PROBE, 1)
      .addOperation('typed', 1, 2n, 't', Buffer.of(0), true, 1, point)
      .addOperation('nop', 24);
    await builder.addSigners(alice.publicKey).sign(alice);
    expect(builder.encode()).toEqual(posted('every argument type right'));
  });
});

test.each([
  [1, '312672E2ACC3E14FA1AC5B5D4FAE2E874C2DC7A28F3B815726D074759081D675'],
  [2, '0E083EAF085027C925C2CDB1C379658CD51932D809C25965F37258195E67B067'],
])('one operation has its own RID under version %i', (version, rid) => {
  const builder = new TransactionBuilder('11'.repeat(32), version).addOperation('foo', 1);
  expect(builder.addSigners(recordedKeys.node.pubKey).rid).toBe(rid);
});

test('a provider is shown the body, and cannot change it', async () => {
  const meddler = {
    publicKey: bob.publicKey,
    async sign(digest, body) {
      expect(body.operations[0]).toEqual({ name: 'signed_by', args: [bob.publicKey] });
      body.operations[0].args[0].fill(0);
      return bob.sign(digest);
    },
  };
  expect((await twoSigners().sign(meddler, alice)).encode()).toEqual(posted('two signers'));
});

test('a high S is put in as the low one', () => {
  const builder = TransactionBuilder.decode(posted('high-s signature'), 1);
  expect(builder.transaction.signatures).toEqual([alice.sign(builder.digest)]);
  expect(builder.encode()).not.toEqual(posted('high-s signature'));
});

test('a nop makes each transaction unique, and is added once', () => {
  const unique = () => new TransactionBuilder(PROBE, 1).addOperation('a').addNop().addNop();
  expect(unique().transaction.operations.map(({ name }) => name)).toEqual(['a', 'nop']);
  expect(unique().rid).not.toBe(unique().rid);
});

test('a signed transaction cannot be changed', async () => {
  const builder = await twoSigners().sign(alice);
  expect(() => builder.addOperation('more')).toThrow('would void the signatures');
  expect(() => builder.addSigners(carol.publicKey)).toThrow('would void the signatures');
});

test('nobody is asked to sign if one of the providers is no signer', async () => {
  const builder = twoSigners();
  await expect(builder.sign(alice, carol)).rejects.toThrow(
    `${toHex(carol.publicKey)} is not among the signers`,
  );
  expect(builder.missingSigners).toHaveLength(2);
});

test.each([
  ['bad signature', 'not a signature of this transaction'],
  ['signatures in the wrong order', 'not a signature of this transaction'],
  ['one operation hashed with version 2 on a version 1 chain', 'under hash version 1'],
  ['one signature too many', 'more signatures than signers'],
  ['signer is a 20-byte address', 'A signer must be a public key'],
])('what a real node refused is refused sooner: %s', (name, cause) => {
  expect(() => TransactionBuilder.decode(posted(name), 1)).toThrow(cause);
});
