import { expect, test } from 'vitest';
import { ft3Lib, ft3Wallet, keyWith } from '../support/ft3.ts';

const ft3 = ft3Lib();
const bytes = (hex) => Buffer.from(hex, 'hex');
const idOf = ({ id }) => id.toString('hex').toUpperCase();

test('ft3-lib computes the ids that the wallet made, and pays from its account', async () => {
  const wallet = await ft3Wallet();
  const { chainRid, from, other, assetId, key } = wallet;
  const [second, third] = [await wallet.newKey(), await wallet.newKey()];
  const rules = [
    ['op_count', 'le', 2],
    ['block_height', 'ge', 1],
    ['block_time', 'lt', 4e12],
  ];
  await wallet.confirm(
    await wallet.change({ kind: 'add', descriptor: keyWith(second, ['T', 'A'], ...rules) }),
  );
  const application = { signers: [third, second], required: 2, way: { kind: 'open' }, login: null };
  await wallet.confirm(await wallet.call('registration.start', { chainRid, application }));
  await wallet.confirm(await wallet.draft(30n));

  const keyPair = new ft3.KeyPair(await wallet.call('keys.revealKey', { id: key, passphrase: null }));
  const own = new ft3.SingleSignatureAuthDescriptor(keyPair.pubKey, ['A', 'T']);
  const limits = ft3.Rules.operationCount
    .lessOrEqual(2)
    .and.blockHeight.greaterOrEqual(1)
    .and.blockTime.lessThan(4e12);
  const limited = new ft3.SingleSignatureAuthDescriptor(bytes(second), ['A', 'T'], limits);
  const joint = new ft3.MultiSignatureAuthDescriptor([third, second].map(bytes), 2, ['A', 'T']);
  expect((await wallet.descriptors()).map(({ id }) => id)).toEqual([own, limited].map(idOf));
  expect((await wallet.call('accounts.list')).map(({ id }) => id)).toContain(idOf(joint));

  const blockchain = await new ft3.Postchain(wallet.sandbox.url).blockchain(chainRid);
  const account = await blockchain.newSession(new ft3.User(keyPair, own)).getAccountById(own.id);
  await account.transfer(bytes(other.accountId), bytes(assetId), 12);
  await expect
    .poll(() => wallet.movements(other))
    .toMatchObject([12n, 30n].map((amount) => ({ amount, counterparty: { id: from.accountId } })));
});
