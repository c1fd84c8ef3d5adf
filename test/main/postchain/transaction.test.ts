import { describe, expect, test } from 'vitest';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import {
  InvalidPrivateKeyError,
  publicKeyOf,
  signDigest,
  verifySignature,
} from '../../../main/postchain/signature.ts';
import {
  decodeTransaction,
  encodeTransaction,
  InvalidTransactionError,
  nop,
  timeb,
  transactionRid,
} from '../../../main/postchain/transaction.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { recordedKeys, recording } from '../../support/recordings.ts';

const keys = Object.values(recordedKeys).filter((key) => key.privKey);
const privateKeyOf = (signer) =>
  fromHex(keys.find(({ pubKey }) => pubKey.toUpperCase() === toHex(signer)).privKey);

const errors = recording('rest/3-transaction-errors');
const posted = (name) => decodeTransaction(fromHex(errors.find(({ step }) => step === name).requestBodyHex));

describe.each([
  ['rest/4-postchain-client-1.22.0-on-hash-v1', 1],
  ['rest/4-postchain-client-2.1.5-on-hash-v2', 2],
  ['ft4-1.1.0/06-registration-and-multisig', 1],
  ['ft4-1.1.0-hash-v2/06-registration-and-multisig', 2],
])('%s', (name, version) => {
  const steps = recording(name);
  const accepted = steps.filter((s) => s.path.startsWith('/tx/') && s.requestBodyHex && s.status === 200);

  test('each transaction that the node took is signed and encoded to the same bytes', () => {
    expect(accepted.length).toBeGreaterThan(1);
    for (const { requestBodyHex } of accepted) {
      const body = decodeTransaction(fromHex(requestBodyHex));
      const digest = fromHex(transactionRid(body, version));
      const signatures = body.signers.map((signer) => signDigest(digest, privateKeyOf(signer)));
      expect(toHex(encodeTransaction({ ...body, signatures }))).toBe(requestBodyHex.toUpperCase());
    }
  });

  test('the node knows each by the RID that we compute', () => {
    const known = steps
      .filter((s) => /confirmed|rejected/.test(s.responseBody))
      .map((s) => s.path.toUpperCase());
    for (const { requestBodyHex } of accepted) {
      const transaction = decodeTransaction(fromHex(requestBodyHex));
      expect(known).toContain(`/TX/${transaction.chainRid}/${transactionRid(transaction, version)}/STATUS`);
    }
  });
});

test.each([
  ['high-s signature', true],
  ['operation and nop hashed with version 2 on a version 1 chain', true],
  ['one operation hashed with version 2 on a version 1 chain', false],
  ['bad signature', false],
  ['signed by another key', false],
  ['empty signature', false],
  ['signatures in the wrong order', false],
  ['signer is a 20-byte address', false],
])('%s: it verifies as on the real node (%s)', (name, isValid) => {
  const transaction = posted(name);
  const digest = fromHex(transactionRid(transaction, 1));
  expect(verifySignature(transaction.signatures[0], digest, transaction.signers[0])).toBe(isValid);
});

test('the public keys are those of the recordings', () => {
  for (const { privKey, pubKey } of keys) expect(publicKeyOf(fromHex(privKey))).toEqual(fromHex(pubKey));
});

test.each([['00'.repeat(32)], ['FF'.repeat(32)], ['01'.repeat(31)]])('%s is no private key', (hex) => {
  expect(() => publicKeyOf(fromHex(hex))).toThrow(InvalidPrivateKeyError);
  expect(() => signDigest(new Uint8Array(32), fromHex(hex))).toThrow(InvalidPrivateKeyError);
});

test('timeb and nop have the forms that the real node confirmed', () => {
  expect(posted('timeb open now').operations[0]).toEqual(timeb(0, 1798149311439));
  expect(posted('timeb without an end').operations[0]).toEqual(timeb(0, null));
  expect(posted('nop with 64 bytes').operations[1]).toEqual(nop(new Uint8Array(64)));
  expect(nop()).not.toEqual(nop());
});

const chain = new Uint8Array(32);

test.each([
  ['a body alone', [chain, [], []]],
  ['a chain RID as text', [[toHex(chain), [], []], []]],
  ['a short chain RID', [[chain.slice(1), [], []], []]],
  ['an operation with a third member', [[chain, [['a', [], []]], []], []]],
  ['a null signature', [[chain, [], [chain]], [null]]],
  ['a third member', [[chain, [], []], [], []]],
])('%s is no transaction', (_, value) => {
  expect(() => decodeTransaction(encodeGtv(value))).toThrow(InvalidTransactionError);
});
