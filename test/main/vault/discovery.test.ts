import { expect, test } from 'vitest';
import { TooManyKeysError } from '../../../main/vault/discovery.ts';
import { VaultLockedError } from '../../../main/vault/errors.ts';
import { parsePhrase } from '../../../main/vault/phrase.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { CHR, CHR_UNCHECKED, keyByEthers } from '../../support/phrases.ts';
import { emptyVault, reopened } from '../../support/stocked-vault.ts';

const idAt = (scheme, index) => keyByEthers(CHR.words, scheme, index).id;
const idsOf = (keys) => keys.map(({ id }) => id);

async function holding(phrase = parsePhrase(CHR.words)) {
  const { store, vault } = await emptyVault();
  const phraseId = await vault.addPhrase(phrase);
  const asked = [];
  const discover = async (used, options?) => {
    const isUsed = async (id) => asked.push(id) && used.includes(id);
    return idsOf(await vault.discover(phraseId, isUsed, options));
  };
  return { store, vault, phraseId, asked, discover };
}

test("an unused phrase is tried for 20 keys on each path, and for chr's key", async () => {
  const { asked, discover } = await holding();
  expect(await discover([])).toEqual([]);
  expect(asked).toHaveLength(61);
  expect(asked).toEqual(
    expect.arrayContaining([idAt('chromia', 19), idAt('evm', 19), idAt('ledger', 20), CHR.publicKey]),
  );
});

test('the used keys of all schemes are found and stored', async () => {
  const { store, discover } = await holding();
  const used = [idAt('chromia', 3), idAt('evm', 0), idAt('ledger', 1), CHR.publicKey];
  expect(await discover(used)).toEqual(used);
  expect(idsOf((await (await reopened(store)).contents()).keys).sort()).toEqual(used.sort());
});

test.each(['chromia', 'evm'])('the search of %s keys crosses 19 unused in a row, not 20', async (scheme) => {
  const { discover } = await holding();
  const [first, second, beyond] = [19, 39, 60].map((index) => idAt(scheme, index));
  expect(await discover([first, second, beyond])).toEqual([first, second]);
});

test('a later search, of a network that knows none of the held keys, reaches past them', async () => {
  const { discover } = await holding();
  await discover([idAt('evm', 15)]);
  expect(await discover([idAt('evm', 35)])).toEqual([idAt('evm', 35)]);
  expect(await discover([idAt('evm', 15), idAt('evm', 35)])).toEqual([]);
});

test('a removed key comes back only when that is asked for', async () => {
  const { vault, discover } = await holding();
  const used = [idAt('chromia', 0)];
  await discover(used);
  await vault.removeKey(used[0]);
  expect(await discover(used)).toEqual([]);
  expect(await discover(used, { includeRemoved: true })).toEqual(used);
});

test('an imported key that the phrase turns out to give is no longer marked as imported', async () => {
  const { vault, discover } = await holding();
  await vault.importKey(fromHex(CHR.privateKey), 'chromia');
  await discover([CHR.publicKey]);
  expect((await vault.contents()).keys).toMatchObject([{ id: CHR.publicKey, origin: { kind: 'derived' } }]);
  expect(await vault.revealKey(CHR.publicKey, undefined)).toBe(CHR.privateKey);
});

test("a phrase with a wrong checksum is tried for chr's key alone", async () => {
  const { asked, discover } = await holding({ words: CHR_UNCHECKED.words, chrOnly: true });
  await discover([]);
  expect(asked).toEqual([CHR_UNCHECKED.publicKey]);
});

test('a node that fails is not taken to say "unused"', async () => {
  const { vault, phraseId } = await holding();
  const failure = new Error('The node is down.');
  await expect(vault.discover(phraseId, () => Promise.reject(failure))).rejects.toBe(failure);
});

test('a node that calls every key used does not fill the keychain', async () => {
  const { vault, phraseId } = await holding();
  await expect(vault.discover(phraseId, async () => true)).rejects.toThrow(TooManyKeysError);
  expect((await vault.contents()).keys).toEqual([]);
});

test('the vault serves others while a search waits for a node, and a lock ends the search', async () => {
  const { vault, phraseId } = await holding();
  const [appRequest, answer] = [Promise.withResolvers(), Promise.withResolvers()];
  const search = vault.discover(phraseId, () => {
    appRequest.resolve();
    return answer.promise;
  });
  await appRequest.promise;
  expect((await vault.deriveKey(phraseId, 'evm')).id).toBe(idAt('evm', 0));
  vault.lock();
  answer.resolve(false);
  await expect(search).rejects.toThrow(VaultLockedError);
});
