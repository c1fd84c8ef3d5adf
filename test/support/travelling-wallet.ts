import { expect } from 'vitest';
import { toHex } from '../../shared/bytes.ts';
import { HARBOUR, PRACTICE, TRIP, WORKSHOP } from './cross-chain.ts';
import { notOffered } from './recorded-chain.ts';
import { chainOf, faucet, testSandbox } from './sandbox.ts';
import { hurriedClock, startWallet } from './wallet.ts';

export const TOKEN = 1_000_000n;
export const DAY = 86_400_000;
export const OWN_KEY = Buffer.alloc(32, 3);

/** An `intercept` that hides the lists which came with FT4 1.1. */
export const asFt4Before11 = (_, init, pass) =>
  /ft4\.[\w.]+_filtered/.test(Buffer.from(init.body ?? '').toString('latin1')) ? notOffered() : pass();

/** A wallet on a sandbox that outlives it, with some of that sandbox's chains and an account on each of `on`. */
export async function walletOn(on, { chains = on, sandbox: options = {} } = {}) {
  const clock = hurriedClock(100);
  const sandbox = await testSandbox({ ...options, now: clock.now });
  const wallet = await startWallet({ clock });
  const { call } = wallet;
  const rid = (iid) => chainOf(sandbox, iid).rid;
  await call('vault.create', { passphrase: null });
  await call('keys.importHex', { hex: toHex(OWN_KEY), kind: 'chromia' });
  const [{ id: key }] = (await call('keys.list')).keys;
  const id = await call('networks.addDirectory', { name: 'Islands', nodes: sandbox.url });
  for (const iid of chains) await call('catalogue.add', { id, chainRid: rid(iid) });
  const accounts = {};
  for (const iid of on) accounts[iid] = await wallet.register(rid(iid), key);
  const { accountId } = accounts[on[0]];

  const latest = async () => (await call('crossChain.list'))[0];
  return Object.assign(wallet, {
    sandbox,
    key,
    rid,
    accounts,
    accountId,
    latest,
    fund: (iid) => faucet(sandbox, accountId, iid),
    send: (from, toChain, amount, { to = accountId, assetId = TRIP, ...rest } = {}) =>
      call('payments.draft', { from: accounts[from], toChain: rid(toChain), to, assetId, amount, ...rest }),
    async transferIs(state) {
      await expect.poll(async () => (await latest())?.progress, { timeout: 60_000 }).toMatchObject({ state });
      return latest();
    },
    /** Time passes, and each chain makes a block. */
    skip(time, iids = [PRACTICE, WORKSHOP, HARBOUR]) {
      clock.skip(time);
      for (const iid of iids) sandbox.buildBlocks(iid);
    },
  });
}
