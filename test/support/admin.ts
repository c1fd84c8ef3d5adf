import { expect } from 'vitest';
import { integer } from '../../main/postchain/gtv/value.ts';
import { merkleHash } from '../../main/postchain/merkle.ts';
import { signDigest } from '../../main/postchain/signature.ts';
import { encodeTransaction, nop, transactionRid } from '../../main/postchain/transaction.ts';
import { fromHex, toHex } from '../../shared/bytes.ts';
import { recordedKeys } from './recordings.ts';

/** Sends operations behind the wallet's back, and waits until they are in a block. */
export async function sendAs(client, keys, ...operations) {
  const signers = keys.map(({ pubKey }) => fromHex(pubKey));
  const body = { chainRid: client.chainRid, operations: [...operations, nop()], signers };
  const txRid = transactionRid(body, await client.hashVersion());
  const signatures = keys.map(({ privKey }) => signDigest(fromHex(txRid), fromHex(privKey)));
  await client.post(encodeTransaction({ ...body, signatures }));
  await expect.poll(() => client.status(txRid)).toEqual({ status: 'confirmed' });
  return txRid;
}

/** The admin of a chain that runs the recorded FT4 dapp. */
export function adminOf(client) {
  const send = (...operations) => sendAs(client, [recordedKeys.admin], ...operations);
  const find = async (name) =>
    (await client.query('ft4.get_assets_by_name', { name, page_size: null, page_cursor: null })).data[0];
  return {
    send,
    /** The id of the asset with this name, registered now if it is new. */
    async asset(name) {
      if (!(await find(name))) await send({ name: 'ft4.admin.register_asset', args: [name, 'TST', 6, ''] });
      return toHex((await find(name)).id);
    },
    mint: ({ accountId }, assetId, ...amounts) =>
      send(
        ...amounts.map((amount) => ({
          name: 'ft4.admin.mint',
          args: [fromHex(accountId), fromHex(assetId), amount],
        })),
      ),
  };
}

/** The same on FT3, whose `dev_` operations need no admin. Minting leaves no history there, so an account pays. */
export function ft3AdminOf(client) {
  const send = (...operations) => sendAs(client, [recordedKeys.admin], ...operations);
  const key = fromHex(recordedKeys.admin.pubKey);
  const descriptor = ['S', [key], [['T'], key], null];
  const mint = merkleHash(descriptor, 1);
  return {
    send,
    accountId: toHex(mint),
    async asset(name) {
      const args = [name, fromHex(client.chainRid)];
      const known = await client.query('ft3.get_asset_by_name', { name });
      if (known.length === 0) await send({ name: 'ft3.dev_register_asset', args });
      return toHex(merkleHash(args, 1));
    },
    async mint({ accountId }, assetId, ...amounts) {
      const [asset, total] = [fromHex(assetId), integer(amounts.reduce((sum, amount) => sum + amount))];
      const outputs = amounts.map((amount) => [fromHex(accountId), asset, integer(amount), []]);
      const exists = await client.query('ft3.get_account_by_id', { id: mint });
      return send(
        ...(exists ? [] : [{ name: 'ft3.dev_register_account', args: [descriptor] }]),
        { name: 'ft3.dev_give_balance', args: [asset, mint, total] },
        { name: 'ft3.transfer', args: [[[mint, asset, mint, total, []]], outputs] },
      );
    },
  };
}
