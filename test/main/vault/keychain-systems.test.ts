import keytar from 'keytar';
import { expect, onTestFinished, test, vi } from 'vitest';
import { keychainService, keychainStore } from '../../../main/vault/keychain-store.ts';

test.for([
  ['Linux', 'Unknown or unsupported transport “disabled” for address “disabled:”', 'NoKeychainError'],
  ['macOS', 'A default keychain could not be found.', 'NoKeychainError'],
  ['macOS', 'User canceled the operation.', 'KeychainLockedError'],
  ['macOS', 'User interaction is not allowed.', 'KeychainLockedError'],
  ['Windows', 'Access is denied.', 'KeychainLockedError'],
])('on %s, "%s" is a %s', async ([, message, name]) => {
  vi.spyOn(keytar, 'setPassword').mockRejectedValue(new Error(message));
  await expect(keychainStore('Latchkey (test)').write('item', 'text')).rejects.toMatchObject({ name });
});

test.for([
  ['win32', true],
  ['darwin', false],
  ['linux', false],
])('on %s, whether a data folder in other letter case has the same items is %s', ([system, isSame]) => {
  const { platform } = process;
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: platform }));
  Object.defineProperty(process, 'platform', { value: system });
  expect(keychainService('/Data/Wallet', '/data/wallet') === 'Latchkey (default)').toBe(isSame);
});
