import { randomBytes } from 'node:crypto';
import { integer } from '../../main/postchain/gtv/value.ts';
import { publicKeyOf, signDigest } from '../../main/postchain/signature.ts';
import { encodeTransaction, nop, transactionRid } from '../../main/postchain/transaction.ts';
import * as ft3 from '../../main/tokens/ft3/descriptor.ts';
import * as ft4 from '../../main/tokens/ft4/descriptor.ts';
import { fromHex, toHex } from '../../shared/bytes.ts';
import { soleOwner } from '../../shared/descriptors.ts';

const op = (name, ...args) => ({ name, args });

const LIBRARIES = {
  ft4: {
    idOf: ft4.descriptorIdOf,
    add: (account, by, added) => [
      op('ft4.ft_auth', account, by),
      op('ft4.add_auth_descriptor', ft4.descriptorToGtv(added)),
    ],
    pay: (account, by, to, asset, amount) => [
      op('ft4.ft_auth', account, by),
      op('ft4.transfer', to, asset, amount),
    ],
  },
  ft3: {
    idOf: ft3.idFor,
    add: (account, by, added) => [op('ft3.add_auth_descriptor', account, by, ft3.descriptorToGtv(added))],
    pay: (account, by, to, asset, amount) => [
      op('ft3.transfer', [[account, asset, by, integer(amount), []]], [[to, asset, integer(amount), []]]),
    ],
  },
};

/** A script with a private key that has full rights on an account, or else is in `descriptorId`. Each deed gives the chain's verdict. */
export function thiefWith(privateKey, { client, accountId, library = 'ft4', descriptorId = undefined }) {
  const { idOf, add, pay } = LIBRARIES[library];
  const ownerOf = (key) => soleOwner(toHex(publicKeyOf(key)));
  const own = fromHex(privateKey);
  const [account, by] = [fromHex(accountId), fromHex(descriptorId ?? idOf(ownerOf(own)))];

  /** `post` alone leaves the transaction waiting for its block. */
  async function post(keys, operations) {
    const body = {
      chainRid: client.chainRid,
      operations: [...operations, nop()],
      signers: keys.map(publicKeyOf),
    };
    const txRid = transactionRid(body, await client.hashVersion());
    const signatures = keys.map((key) => signDigest(fromHex(txRid), key));
    await client.post(encodeTransaction({ ...body, signatures }));
    return () => client.waitFor(txRid);
  }

  async function postKey() {
    const key = randomBytes(32);
    const verdict = await post([own, key], add(account, by, ownerOf(key)));
    return { verdict, accomplice: thiefWith(toHex(key), { client, accountId, library }) };
  }

  return {
    postKey,
    /** Any FT4 operation, with these keys as further signers. */
    async send(operation, ...keys) {
      const verdict = await post([own, ...keys], [op('ft4.ft_auth', account, by), operation]);
      const { status, reason } = await verdict();
      if (status !== 'confirmed') throw new Error(`${operation.name} was refused: ${reason}`);
    },
    /** Makes a key of its own the main key, on FT4. */
    takeOver() {
      const key = randomBytes(32);
      return this.send(op('ft4.update_main_auth_descriptor', ft4.descriptorToGtv(ownerOf(key))), key);
    },
    /** Gives a thief with the added key. */
    async addKey() {
      const { verdict, accomplice } = await postKey();
      const { status, reason } = await verdict();
      if (status !== 'confirmed') throw new Error(`The key was not added: ${reason}`);
      return accomplice;
    },
    async pay(to, assetId, amount) {
      const verdict = await post([own], pay(account, by, fromHex(to), fromHex(assetId), amount));
      return (await verdict()).status;
    },
  };
}
