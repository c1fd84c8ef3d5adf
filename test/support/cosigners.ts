import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { chainOf, clientOf, faucet, testSandbox } from './sandbox.ts';
import { hurriedClock, startWallet, temporaryFolder } from './wallet.ts';

export const DAY = 24 * 60 * 60_000;

/** A chain that several wallets share, each with a data folder and a keychain of its own. */
export async function sharedChain({ iid = 1, kind = 'chromia' } = {}) {
  const clock = hurriedClock(500);
  const sandbox = await testSandbox({ now: clock.now });
  const chainRid = chainOf(sandbox, iid).rid;

  async function newWallet({ online = true } = {}) {
    const wallet = await startWallet({ clock });
    const words = await wallet.create();
    if (online) await wallet.call('networks.addChain', { url: sandbox.url, chain: chainRid, name: 'Shared' });
    const key = kind === 'evm' ? await wallet.newKey('evm') : (await wallet.call('keys.list')).keys[0].id;
    return Object.assign(wallet, { key, words }, cosigning(wallet));
  }

  /** Opens and funds an account, by a file that goes from each owner to the next and back to the first. */
  async function openAccount([first, ...others], required, { offline = false } = {}) {
    const signers = others.map(({ key }) => key).concat(offline ? [] : first.key);
    const application = { signers, required, way: { kind: 'open' }, login: null };
    const id = await first.propose(await first.call('registration.start', { chainRid, application }));
    let file = await first.save(id);
    for (const other of others) file = await other.cosign(file, { offline });
    await first.open(file);
    await first.send(id);
    await first.call('accounts.watch', { chainRid, who: others[0].key, name: 'Joint' }).catch(() => {});
    const [{ id: accountId }] = await first.call('accounts.list');
    await faucet(sandbox, accountId, iid);
    await first.call('accounts.refresh');
    const from = { chainRid, accountId };
    const [{ asset }] = (await first.account(from)).balances;

    const payee = await first.newKey();
    const to = (await first.register(chainRid, payee)).accountId;
    const pay = (wallet, amount) => wallet.call('payments.draft', { from, to, assetId: asset.id, amount });
    const paid = async () => {
      await first.call('accounts.refresh');
      return first.holdings({ chainRid, accountId: to });
    };
    return { from, to, asset, pay, paid };
  }

  /** Chain time moves only with a block. */
  async function passTime(time, accountId) {
    clock.skip(time);
    await faucet(sandbox, accountId, iid);
  }
  return { sandbox, client: clientOf(sandbox, iid), chainRid, clock, newWallet, openAccount, passTime };
}

export function cosigning(wallet) {
  const { call } = wallet;
  const user = {
    proposal: (id) => call('proposals.get', { id }),

    choose: ({ requestId }, signers = [], days = 7) =>
      call('proposals.draft', { requestId, way: 0, signers: signers.map(({ key }) => key), days }),

    async propose(offered, signers?, days?) {
      const drafted = await user.choose(offered, signers, days);
      return drafted.id ?? (await wallet.approve(drafted)).id;
    },

    async save(id, format = 'latchkey') {
      wallet.picked = join(temporaryFolder(), 'proposal');
      await call('proposals.save', { id, format });
      return wallet.picked;
    },

    text: async (id, format?) => readFileSync(await user.save(id, format), 'utf8'),
    paste: (text, offline = false) => call('proposals.open', { source: { text }, offline }),

    open: async (path, { offline = false } = {}) =>
      call('proposals.open', { source: { file: await wallet.pick(path, 'request') }, offline }),

    /** Opens a file, signs, and gives the signed copy. */
    async cosign(path, options?) {
      const { id } = await user.open(path, options);
      await wallet.approve(await call('proposals.sign', { id }));
      return user.save(id);
    },

    send: async (id) => wallet.reaches((await call('proposals.send', { id })).txRid, 'confirmed'),
    sees: (id, view) => expect.poll(() => user.proposal(id)).toMatchObject(view),
    codesOf: async (request) => (await wallet.reviewOf(request)).warnings.map(({ code }) => code),
  };
  return user;
}

export const missingOf = ({ tallies }) =>
  tallies.flatMap(({ signers }) => signers.flatMap(({ signer, hasSigned }) => (hasSigned ? [] : signer.id)));
