import { HDNodeWallet, Mnemonic, Signature, Wallet } from 'ethers';
import { describe, expect, test } from 'vitest';
import { verifySignature } from '../../../main/postchain/signature.ts';
import { NoSuchKeyError } from '../../../main/vault/derived-keys.ts';
import { parsePhrase } from '../../../main/vault/phrase.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { ABANDON, BAD_CHECKSUM, CHR, CHR_UNCHECKED, keyByEthers, LEGAL } from '../../support/phrases.ts';
import { emptyVault } from '../../support/stocked-vault.ts';

async function holding(words) {
  const { vault } = await emptyVault();
  return { vault, phraseId: await vault.addPhrase(parsePhrase(words, { allowBadChecksum: true })) };
}

describe("MetaMask's path", () => {
  test.each([
    [ABANDON, '9858EfFD232B4033E47d90003D41EC34EcaEda94'],
    [`${'test '.repeat(11)}junk`, 'f39Fd6e51aad88F6F4ce6aB8827279cffFb92266'],
  ])('gives the well-known first address of "%s"', async (words, address) => {
    const { vault, phraseId } = await holding(words);
    expect((await vault.deriveKey(phraseId, 'evm')).id).toBe(address.toUpperCase());
  });

  test('signs a message as the ethers wallet of the same phrase does', async () => {
    const { vault, phraseId } = await holding(LEGAL);
    const { id } = await vault.deriveKey(phraseId, 'evm');
    const text = 'Överför 5 € till\nSparkontot';
    const { r, s, v } = Signature.from(await Wallet.fromPhrase(LEGAL).signMessage(text));
    expect(await vault.signer(id).signMessage(text)).toEqual([fromHex(r.slice(2)), fromHex(s.slice(2)), v]);
  });
});

describe.each(['chromia', 'evm'])('%s keys', (scheme) => {
  test.each([16, 20, 24, 28, 32])('of a phrase of %i bytes are those that ethers derives', async (bytes) => {
    const { phrase } = Mnemonic.fromEntropy(new Uint8Array(bytes).map((_, i) => 37 * i + bytes));
    const { vault, phraseId } = await holding(phrase);
    for (const index of [0, 1, 2 ** 31 - 1]) {
      const { id, privateKey, path } = keyByEthers(phrase, scheme, index);
      const origin = { kind: 'derived', phraseId, scheme, index, path };
      expect(await vault.deriveKey(phraseId, scheme, index)).toEqual({ id, origin });
      expect(await vault.revealKey(id, undefined)).toBe(privateKey);
    }
  });

  test.each([-1, 0.5, 2 ** 31, Number.NaN])('have no number %d', async (index) => {
    const { vault, phraseId } = await holding(ABANDON);
    await expect(vault.deriveKey(phraseId, scheme, index)).rejects.toThrow(NoSuchKeyError);
  });
});

test("a Chromia key grows from BIP-39's seed, and its signatures verify", async () => {
  const seed =
    '0x5eb00bbddcf069084889a8ab9155568165f5c453ccb85e70811aaed6f6da5fc1' +
    '9a5ac40b389cd370d086206dec8aa6c43daea6690f20ad3d8d48b2d2ce9e38e4';
  const publicKey = fromHex(HDNodeWallet.fromSeed(seed).derivePath("4409426'/0'/0'").publicKey.slice(2));
  const { vault, phraseId } = await holding(ABANDON);
  const { id } = await vault.deriveKey(phraseId, 'chromia');
  const digest = new Uint8Array(32).fill(7);
  expect(id).toBe(toHex(publicKey));
  expect(verifySignature(await vault.signer(id).signDigest(digest), digest, publicKey)).toBe(true);
});

describe("chr keygen's scheme", () => {
  test.each([CHR, CHR_UNCHECKED])('gives the key $publicKey that chr gives', async (vector) => {
    const { vault } = await emptyVault();
    const phraseId = await vault.addPhrase({ words: vector.words, chrOnly: vector === CHR_UNCHECKED });
    const key = await vault.deriveKey(phraseId, 'chr');
    expect(key).toMatchObject({ id: vector.publicKey, origin: { path: 'chr keygen' } });
    expect(await vault.revealKey(key.id, undefined)).toBe(vector.privateKey);
  });

  test('takes a phrase of 12 words too', async () => {
    const { vault, phraseId } = await holding(ABANDON);
    expect((await vault.deriveKey(phraseId, 'chr')).id).toBe(
      '03F18FD05E7873B0BA2BC3F48C72318C4E2849144A4C9A380AB07628EFE9278CF1',
    );
  });

  test('has one key only', async () => {
    const { vault, phraseId } = await holding(CHR.words);
    await vault.deriveKey(phraseId, 'chr');
    expect((await vault.deriveKey(phraseId, 'chr')).id).toBe(CHR.publicKey);
    await expect(vault.deriveKey(phraseId, 'chr', 1)).rejects.toThrow(NoSuchKeyError);
  });

  test('is the only scheme for a phrase with a wrong checksum', async () => {
    const { vault, phraseId } = await holding(BAD_CHECKSUM);
    await expect(vault.deriveKey(phraseId, 'evm')).rejects.toThrow(/wrong checksum/);
  });
});

test('the next key is the first that was never held, in each scheme apart', async () => {
  const { vault, phraseId } = await holding(ABANDON);
  const next = async (scheme) => (await vault.deriveKey(phraseId, scheme)).origin.index;
  await vault.removeKey((await vault.deriveKey(phraseId, 'chromia')).id);
  await vault.deriveKey(phraseId, 'chromia', 2);
  expect([await next('chromia'), await next('chromia'), await next('evm')]).toEqual([1, 3, 0]);
});

test('keys asked for at the same moment are different keys', async () => {
  const { vault, phraseId } = await holding(ABANDON);
  const keys = await Promise.all([0, 1, 2].map(() => vault.deriveKey(phraseId, 'evm')));
  expect(keys.map(({ origin }) => origin.index)).toEqual([0, 1, 2]);
});

test('a phrase has one id on every computer, and another phrase has another', async () => {
  const [here, there, other] = await Promise.all([ABANDON, ABANDON.toUpperCase(), LEGAL].map(holding));
  expect(there.phraseId).toBe(here.phraseId);
  expect(other.phraseId).not.toBe(here.phraseId);
});
