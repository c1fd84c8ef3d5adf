import { createRequire } from 'node:module';
import { vi } from 'vitest';
import { ft3AdminOf } from './admin.ts';
import { clientOf, recordedDapp, testSandbox } from './sandbox.ts';
import { hurriedClock, startWallet } from './wallet.ts';

/** ft3-lib, with the `Rules` that its index forgets. It logs every answer. */
export function ft3Lib() {
  const require = createRequire(import.meta.url);
  vi.spyOn(console, 'log').mockImplementation(() => {});
  return { ...require('ft3-lib'), ...require('ft3-lib/dist/ft3/user/auth-descriptor/auth-descriptor-rule') };
}

/** A wallet on the twin of a recorded FT3 chain, with two accounts. The first holds 1,000 GOLD. */
export async function ft3Wallet({ dapp = 'ft3', via = async (url) => url } = {}) {
  const clock = hurriedClock(150);
  const chain = recordedDapp(dapp);
  const sandbox = await testSandbox({ chains: [chain], now: clock.now });
  const wallet = await startWallet({ clock });
  await wallet.create();
  const chainRid = chain.rid;
  await wallet.call('networks.addChain', { url: await via(sandbox.url), chain: chainRid, name: 'Old' });
  const client = clientOf(sandbox, chain.iid);
  const admin = ft3AdminOf(client);
  const assetId = await admin.asset('GOLD');
  const key = (await wallet.call('keys.list')).keys[0].id;
  const from = await wallet.register(chainRid, key);
  const other = await wallet.register(chainRid, await wallet.newKey());
  await admin.mint(from, assetId, 1000n);

  return Object.assign(wallet, {
    ...{ sandbox, client, admin, chainRid, assetId, key, from, other },
    draft: (amount) => wallet.call('payments.draft', { from, to: other.accountId, assetId, amount }),
    change: (change) => wallet.call('access.change', { account: from, change }),
    descriptors: async () => (await wallet.call('access.show', { account: from })).descriptors,
    /** Chain time moves only with a block. */
    pass(time) {
      clock.skip(time);
      sandbox.buildBlocks(chain.iid);
    },
  });
}

export const keyWith = (signer, flags, ...rules) => ({
  kind: 'single',
  signers: [signer],
  required: 1,
  flags,
  rules: rules.map(([variable, operator, value]) => ({ variable, operator, value: BigInt(value) })),
});
