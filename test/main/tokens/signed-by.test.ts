import { expect, test } from 'vitest';
import { signedByIn } from '../../../main/tokens/signed-by.ts';
import { fromHex } from '../../../shared/bytes.ts';

const [ACCOUNT, OTHER, LOGIN, MAIN, R, S] = ['11', '22', '33', '44', '55', '77'].map((byte) =>
  byte.repeat(32),
);
const KEY = `02${'66'.repeat(32)}`;
const pay = { name: 'ft4.transfer', args: [] };
const byKey = (account, descriptor) => ({
  name: 'ft4.ft_auth',
  args: [fromHex(account), fromHex(descriptor)],
});
const slots = [null, [fromHex(R), fromHex(S), 27]];
const byEvm = (account) => ({ name: 'ft4.evm_auth', args: [account, fromHex(MAIN), slots] });

test.each([
  [
    'its own auth operation',
    [byKey(ACCOUNT, MAIN), pay, byKey(ACCOUNT, LOGIN), pay],
    { descriptor: LOGIN, keys: [KEY] },
  ],
  [
    'the EVM signers in their slots',
    [byEvm(fromHex(ACCOUNT)), pay],
    { descriptor: MAIN, keys: [], evm: [null, S] },
  ],
  [
    "no descriptor, if only another account's is named",
    [byKey(OTHER, MAIN), pay],
    { descriptor: null, keys: [KEY] },
  ],
  [
    'nobody known, and not an earlier login, if its auth operation has hex text for bytes',
    [byKey(ACCOUNT, LOGIN), pay, byEvm(ACCOUNT), pay],
    { descriptor: null, keys: [], isUnreadable: true },
  ],
])('the last payment of a transaction is put down to %s', (_, operations, expected) => {
  expect(signedByIn({ operations, signers: [fromHex(KEY)] }, operations.length - 1, ACCOUNT)).toEqual(
    expected,
  );
});
