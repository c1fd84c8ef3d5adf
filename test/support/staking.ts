import { randomBytes } from 'node:crypto';
import { expect } from 'vitest';
import { merkleHash } from '../../main/postchain/merkle.ts';
import { publicKeyOf } from '../../main/postchain/signature.ts';
import { readStructure } from '../../main/postchain/structure.ts';
import { fromHex, toHex } from '../../shared/bytes.ts';
import { sendAs } from './admin.ts';
import { recordedKeys } from './recordings.ts';

export const CHR = 1_000_000n;

const op = (name, ...args) => ({ name, args });

/** The admin of an economy chain: the recorded one, or the sandbox's. */
export async function economyAdminOf(client) {
  const isRecorded = (await readStructure(client)).callables.some(
    ({ mount }) => mount === 'standin_provider',
  );
  const send = (...operations) => sendAs(client, [recordedKeys.admin], ...operations);
  const assets = () => client.query('ft4.get_all_assets', { page_size: null, page_cursor: null });
  if ((await assets()).data.length === 0) await send(op('init'));
  const [{ id: assetId }] = (await assets()).data;
  const setProvider = (key, isActive) =>
    send(
      op(
        isRecorded ? 'standin_provider' : 'practice_provider',
        fromHex(key),
        'Live',
        '',
        0,
        1,
        Number(isActive),
      ),
    );
  return {
    assetId: toHex(assetId),
    async addProvider() {
      const key = toHex(publicKeyOf(randomBytes(32)));
      await setProvider(key, true);
      return key;
    },
    removeProvider: (key) => setProvider(key, false),

    /** An ordinary transfer. The recorded chain gives CHR to each account that its admin opens. */
    async pay(accountId, amount) {
      if (!isRecorded) return send(op('practice_transfer', fromHex(accountId), amount));
      const privateKey = randomBytes(32);
      const key = publicKeyOf(privateKey);
      await send(op('register_account', key));
      const auth = op(
        'ft4.ft_auth',
        merkleHash(key, 1),
        merkleHash([0, [['A', 'T'], key], null], await client.hashVersion()),
      );
      const payer = { pubKey: toHex(key), privKey: toHex(privateKey) };
      return sendAs(client, [payer], auth, op('ft4.transfer', fromHex(accountId), assetId, amount));
    },
  };
}

/** Opens an account by the fee, which leaves it 100,000 CHR. Gives what its owner does with a stake. */
export async function openStaker(wallet, chainRid, admin, key) {
  const application = {
    signers: [key],
    required: 1,
    way: { kind: 'fee', assetId: admin.assetId },
    login: null,
  };
  const { account } = await wallet.call('registration.start', { chainRid, application });
  await admin.pay(account.accountId, 100_010n * CHR);
  await wallet.confirm(await wallet.call('registration.finish', { account }));
  await expect.poll(async () => (await wallet.account(account))?.balances[0]?.amount).toBe(100_000n * CHR);
  return stakerOf(wallet, account);
}

export function stakerOf(wallet, account) {
  return {
    account,
    add: (amount, provider = null) => wallet.call('staking.add', { account, amount, provider }),
    delegate: (provider) => wallet.call('staking.delegate', { account, provider }),
    withdraw: () => wallet.call('staking.withdraw', { account }),
    cancel: () => wallet.call('staking.cancelWithdrawal', { account }),
    show: () => wallet.call('staking.show', { account }),
    titles: async () => (await wallet.movements(account)).map(({ title }) => title),
    /** What Home shows. */
    async home() {
      const { balances, stake } = await wallet.account(account);
      return { free: balances[0]?.amount ?? 0n, staked: stake.parts[0]?.amount ?? 0n };
    },
  };
}
