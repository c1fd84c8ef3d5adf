import { expect } from 'vitest';
import { merkleHash } from '../../main/postchain/merkle.ts';
import { publicKeyOf } from '../../main/postchain/signature.ts';
import { fromHex, toHex } from '../../shared/bytes.ts';
import { adminOf } from './admin.ts';
import { clientOf, recordedDapp, testSandbox } from './sandbox.ts';
import { hurriedClock, startWallet } from './wallet.ts';

/** What a treasurer does with a payout from this account. */
export function payoutSteps(wallet, from, assetId) {
  const steps = {
    load: (sheet, options = {}) =>
      wallet.call('payouts.load', {
        from,
        source: typeof sheet === 'string' ? { pasted: sheet } : sheet,
        assetId,
        decimalMark: null,
        ...options,
      }),
    view: (id) => wallet.call('payouts.get', { id }),
    rows: async (id, flagged = false) => (await wallet.call('payouts.rows', { id, flagged, offset: 0 })).rows,
    /** Presses the option with this label, and gives the id of the payout that comes of it. */
    async answer(id, label) {
      const options = (await steps.view(id)).reading.questions.flatMap(({ options }) => options);
      return wallet.call('payouts.choose', {
        id,
        choice: options.find((each) => each.label === label).choice,
      });
    },
    draft: (id) => wallet.call('payouts.draft', { id }),
    sign: async (id) => wallet.approve(await steps.draft(id)),
    comesTo: (id, counts) => expect.poll(async () => (await steps.view(id)).counts).toMatchObject(counts),
  };
  return steps;
}

/**
 * A wallet whose account holds a million TST on a chain outside it, and accounts to pay there.
 * `descriptorOf` makes the account's descriptor, and `gtx` changes the chain's configuration.
 */
export async function treasury({ chain = 'ft4', payees = 3, gtx = {}, descriptorOf = undefined } = {}) {
  const clock = hurriedClock();
  const dapp = recordedDapp(chain);
  Object.assign(dapp.configuration.gtx, gtx);
  const sandbox = await testSandbox({ chains: [dapp], now: clock.now });
  const client = clientOf(sandbox, dapp.iid);
  const admin = adminOf(client);
  const wallet = await startWallet({ clock });
  await wallet.create();

  const single = (signer) => [0, [['A', 'T'], signer], null];
  const own = descriptorOf
    ? await descriptorOf(wallet)
    : single(fromHex((await wallet.call('keys.list')).keys[0].id));
  const keys = Array.from({ length: payees }, (_, i) => publicKeyOf(new Uint8Array(32).fill(i + 1)));
  for (const descriptor of [own, ...keys.map(single)]) {
    await admin.send({ name: 'ft4.admin.register_account', args: [descriptor] });
  }
  const chainRid = await wallet.call('networks.addChain', {
    url: sandbox.url,
    chain: dapp.rid,
    name: 'Books',
  });
  await wallet.call('accounts.refresh');
  const from = { chainRid, accountId: (await wallet.call('accounts.list'))[0].id };
  const assetId = await admin.asset('Test Token');
  await admin.mint(from, assetId, 10n ** 12n);
  const ids = keys.map((key) => toHex(merkleHash(key, 1)));

  /** By the chain's own word: the amounts that an account has received, oldest first. */
  async function received(id) {
    const amounts = [];
    let page = { next_cursor: null };
    do {
      const args = { account_id: fromHex(id), filter: [1], page_size: null, page_cursor: page.next_cursor };
      page = await client.query('ft4.get_transfer_history', args);
      amounts.push(...page.data.map(({ delta }) => delta));
    } while (page.next_cursor);
    return amounts.reverse();
  }

  const posted = async () => (await client.transactions({ limit: 600 })).reverse();
  const tick = () => admin.send({ name: 'tick', args: [] });
  return {
    wallet,
    client,
    admin,
    from,
    assetId,
    ids,
    received,
    posted,
    tick,
    ...payoutSteps(wallet, from, assetId),
  };
}

export const isPost = (url, init) => init.method === 'POST' && url.includes('/tx/');
