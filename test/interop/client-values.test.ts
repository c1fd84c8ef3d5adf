import { Signature, Wallet } from 'ethers';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evmAddressOf, recoverEvmSigner, signEvmMessage } from '../../main/postchain/evm.ts';
import { decodeGtv } from '../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../main/postchain/gtv/encode.ts';
import { isDict } from '../../main/postchain/gtv/value.ts';
import { merkleHash } from '../../main/postchain/merkle.ts';
import { publicKeyOf, signDigest } from '../../main/postchain/signature.ts';
import { decodeTransaction, encodeTransaction, transactionRid } from '../../main/postchain/transaction.ts';
import { fromHex, toHex } from '../../shared/bytes.ts';
import { anyText, gtvValues, SEEDED } from '../support/arbitraries.ts';
import { officialClients } from '../support/postchain-client.ts';

// postchain-client throws on integers from 2^53, and misplaces keys that are numbers or that objects
// inherit. The real node's vectors cover those.
const values = gtvValues({ integers: fc.maxSafeInteger(), keys: anyText.map((key) => `k${key}`) });
const privateKeys = fc
  .bigInt({ min: 1n, max: 2n ** 255n })
  .map((n) => fromHex(n.toString(16).padStart(64, '0')));
const FEWER = { ...SEEDED, numRuns: 40 };

/** postchain-client takes bytes only as a `Buffer`. */
function theirs(value) {
  if (value instanceof Uint8Array) return Buffer.from(value);
  if (Array.isArray(value)) return value.map(theirs);
  return isDict(value) ? Object.fromEntries(Object.entries(value).map(([k, v]) => [k, theirs(v)])) : value;
}

describe.each(officialClients)('postchain-client %s', (_, { gtv, gtx }) => {
  test('encodes any value to the same bytes, which we decode to that value', () => {
    const agrees = (value) => {
      const encoded = gtv.encode(theirs(value));
      expect(toHex(encodeGtv(value))).toBe(toHex(encoded));
      expect(decodeGtv(encoded)).toEqual(value);
    };
    fc.assert(fc.property(values, agrees), SEEDED);
  });

  test.each([1, 2])('gives any value the same version %i hash', (version) => {
    const agrees = (value) => {
      expect(toHex(merkleHash(value, version))).toBe(toHex(gtv.gtvHash(theirs(value), version)));
    };
    fc.assert(fc.property(values, agrees), SEEDED);
  });

  test.each([1, 2])('signs any transaction to the same bytes under version %i', async (version) => {
    const operation = fc.record(
      { name: anyText, args: fc.array(values, { maxLength: 3 }) },
      { noNullPrototype: true },
    );
    const agrees = async (chain, operations, keys) => {
      const body = { chainRid: toHex(chain), operations, signers: keys.map(publicKeyOf) };
      const digest = fromHex(transactionRid(body, version));
      const ours = { ...body, signatures: keys.map((key) => signDigest(digest, key)) };

      let signed = {
        blockchainRid: theirs(chain),
        operations: operations.map(({ name, args }) => ({ opName: name, args: theirs(args) })),
        signers: theirs(body.signers),
        signatures: [],
      };
      for (const key of keys) signed = await gtx.sign(signed, theirs(key), version, theirs(publicKeyOf(key)));
      expect(toHex(digest)).toBe(toHex(gtx.getDigestToSign(signed, version)));
      expect(toHex(encodeTransaction(ours))).toBe(toHex(gtx.serialize(signed)));
      expect(decodeTransaction(gtx.serialize(signed))).toEqual(ours);
    };
    const chains = fc.uint8Array({ minLength: 32, maxLength: 32 });
    const signers = fc.uniqueArray(privateKeys, { maxLength: 3, selector: toHex });
    const operations = fc.array(operation, { minLength: 1, maxLength: 3 });
    await fc.assert(fc.asyncProperty(chains, operations, signers, agrees), FEWER);
  });
});

test('the generated values often tell the two hash versions apart', () => {
  const differs = (value) => toHex(merkleHash(value, 1)) !== toHex(merkleHash(value, 2));
  expect(fc.sample(values, SEEDED).filter(differs).length).toBeGreaterThan(50);
});

describe('ethers', () => {
  test('gives any key the same address, and any message the same signature', () => {
    const agrees = (key, message) => {
      const wallet = new Wallet(`0x${toHex(key)}`);
      const { r, s, v } = Signature.from(wallet.signMessageSync(message));
      const signature = [fromHex(r.slice(2)), fromHex(s.slice(2)), v];
      const address = fromHex(wallet.address.slice(2));
      expect(evmAddressOf(key)).toEqual(address);
      expect(signEvmMessage(message, key)).toEqual(signature);
      expect(recoverEvmSigner(message, signature)).toEqual(address);
      expect(recoverEvmSigner(`${message} `, signature)).not.toEqual(address);
    };
    fc.assert(fc.property(privateKeys, anyText, agrees), FEWER);
  });

  test('what is no signature has no signer', () => {
    const [r, s, v] = signEvmMessage('text', fromHex('03'.repeat(32)));
    expect(recoverEvmSigner('text', [r, s, v - 27])).toBeUndefined();
    expect(recoverEvmSigner('text', [new Uint8Array(32), s, v])).toBeUndefined();
    expect(recoverEvmSigner('text', [r.slice(0, 31), Uint8Array.of(r[31], ...s), v])).toBeUndefined();
  });
});
