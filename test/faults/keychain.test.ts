import { expect, test } from 'vitest';
import { KeychainLockedError, NoKeychainError } from '../../main/vault/keychain-store.ts';
import { CHR } from '../support/phrases.ts';
import { practiceWallet } from '../support/wallet.ts';

test('a keychain that vanishes, is locked or shows nothing in mid-use fails the call, and is not written over', async () => {
  const wallet = await practiceWallet();
  const { keychain } = wallet;
  const [items, listed] = [new Map(keychain.items), await wallet.call('keys.list')];
  const request = await wallet.draft(7n);
  const faults = [
    [{ failure: new NoKeychainError('No keychain service answers.') }, /No keychain service/],
    [{ failure: new KeychainLockedError(null) }, /keychain is locked/],
    [{ failure: undefined, hides: () => true }, /unlock the keychain/i],
  ];
  for (const [fault, message] of faults) {
    await wallet.call('vault.unlock', { passphrase: '' });
    Object.assign(keychain, fault);
    await expect(wallet.call('keys.importHex', { hex: CHR.privateKey, kind: 'chromia' })).rejects.toThrow(
      message,
    );
    await expect(wallet.call('vault.setPassphrase', { current: null, next: 'a long one' })).rejects.toThrow(
      message,
    );
    await wallet.call('vault.lock');
    await expect(wallet.approve(request)).rejects.toThrow(message);
    expect(await wallet.call('keys.list')).toEqual(listed);
    expect(keychain.items).toEqual(items);
    Object.assign(keychain, { failure: undefined, hides: () => false });
  }
  await wallet.confirm(request);
  // Each failed change also fails to list the keys again.
  expect(wallet.reported.splice(0)).toHaveLength(2 * faults.length);
});

test('with no passphrase, a lock lets a search for keys end, and then drops the secrets', async () => {
  const wallet = await practiceWallet();
  let locks = 0;
  wallet.intercept = async (_url, { body }, pass) => {
    if (Buffer.from(body ?? '').includes('get_accounts_by_signer') && ++locks)
      await wallet.call('vault.lock');
    return pass();
  };
  expect(await wallet.call('keys.scan')).toMatchObject({ keys: 0, unreached: [] });
  expect(locks).toBeGreaterThan(40);

  wallet.keychain.failure = new KeychainLockedError(null);
  await expect(wallet.approve(await wallet.draft(7n))).rejects.toThrow(KeychainLockedError);
});
