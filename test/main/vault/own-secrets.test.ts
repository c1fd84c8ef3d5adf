import { hash } from 'node:crypto';
import { computeAddress, SigningKey } from 'ethers';
import { expect, test } from 'vitest';
import { ownSecretsAmong } from '../../../main/vault/own-secrets.ts';

const ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;
const hex = (value) => value.toString(16).padStart(64, '0');
const bare = (id) => id.slice(2).toUpperCase();
const publicKeyOf = (key) => bare(new SigningKey(`0x${key}`).compressedPublicKey);
const addressOf = (key) => bare(computeAddress(`0x${key}`));

test.for([0, 3, 200, 2500])(
  'finds the keys of the wallet, of either kind, among %i other ids',
  async (count) => {
    const others = Array.from({ length: count }, (_, i) => hash('sha256', `id ${i}`));
    const extremes = [1n, 2n, 2n ** 128n, 2n ** 255n, ORDER - 1n].map(hex);
    const own = [...extremes, ...Array.from({ length: 20 }, (_, i) => hash('sha256', `key ${i}`))];
    const held = new Set(own.map((key, i) => (i % 2 ? addressOf(key) : publicKeyOf(key))));
    const noKeys = [0n, ORDER, ORDER + 1n, 2n ** 256n - 1n, ORDER - 2n].map(hex);
    const ids = [...own.slice(0, 9), ...noKeys, ...others, ...own.slice(9)];
    expect(await ownSecretsAmong(ids, held)).toEqual(own);
  },
);

test('finds nothing among no ids', async () => {
  expect(await ownSecretsAmong([], new Set([publicKeyOf(hex(1n))]))).toEqual([]);
});
