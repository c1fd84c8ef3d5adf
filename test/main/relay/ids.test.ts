import { expect, test } from 'vitest';
import {
  getChainId,
  getFingerprint,
  masterSigner,
  pubKeyToAddress,
  rawTxToTransaction,
  transactionToRawTx,
} from '../../../main/relay/index.ts';
import { removalItem } from '../../../main/relay/items.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { cometReply } from '../../support/recordings.ts';
import { record } from './users.ts';

const ZERO_KEY = 'O2onvM62pC1io6jQKm8Nc2UyFXcd4kOmOsBIoYtZ2ik=';
const ZERO_ADDRESS = '139E3940E64B5491722088D9A0D741628FC826E0';

test.each([
  ['posts', 'A44F1B9751711635'],
  ['likes', 'B0AA8A6C35B4DEEC'],
  ['a44f1b9751711635', 'A44F1B9751711635'],
])('the fingerprint of %s is %s', (scope, fingerprint) => {
  expect(getFingerprint(scope)).toBe(fingerprint);
});

test("a removal history's prefix goes before the scope's name, and then it is hashed", () => {
  const historyOf = (scope) => removalItem(scope, new Uint8Array(32)).fingerprint;
  expect(historyOf('posts')).toBe('E264698777B96A23');
  expect(historyOf('a44f1b9751711635')).toBe('9AB66DCC0A25944E');
});

test('an address is the one that CometBFT gives the same key', () => {
  const { validators } = cometReply('genesis').result.genesis;
  expect(validators.map(({ pub_key }) => pubKeyToAddress(pub_key.value))).toEqual(
    validators.map(({ address }) => address),
  );
});

test('a key is taken as bytes, hex or base64, and at no other length', () => {
  const { publicKey } = masterSigner(new Uint8Array(32));
  const forms = [publicKey, ZERO_KEY, toHex(publicKey), ` 0x${toHex(publicKey).toLowerCase()}\n`];
  expect(forms.map(pubKeyToAddress)).toEqual(forms.map(() => ZERO_ADDRESS));
  expect(() => pubKeyToAddress(`02${toHex(publicKey)}`)).toThrow('has 32 bytes, and this has 33');
});

test("a master signer gives RFC 8032's first signature", () => {
  const signer = masterSigner(fromHex('9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60'));
  expect(toHex(signer.sign(new Uint8Array()))).toMatch(
    /^E5564300C360AC729086E2CC806E828A.*655141438E7A100B$/,
  );
});

test('a chain ID joins the address and the fingerprint', () => {
  expect(getChainId(ZERO_ADDRESS.toLowerCase(), 'posts')).toBe(`mx-chain-${ZERO_ADDRESS}-A44F1B9751711635`);
  expect(() => getChainId('139E', 'posts')).toThrow('40 hex digits');
});

test("the raw form is the data and then the fingerprint, and comes back without the scope's name", () => {
  const raw = transactionToRawTx(record('posts', 'hello'));
  expect(raw.toString()).toBe('helloA44F1B9751711635');
  expect(rawTxToTransaction(raw)).toEqual(record('A44F1B9751711635', 'hello'));
  for (const text of ['', 'A44F1B97', 'helloa44f1b9751711635']) {
    expect(() => rawTxToTransaction(Buffer.from(text))).toThrow('16 upper-case hex digits');
  }
});
