import { setTimeout as sleep } from 'node:timers/promises';
import { ChainClient } from '../../../main/postchain/client.ts';
import { merkleHash } from '../../../main/postchain/merkle.ts';
import { publicKeyOf } from '../../../main/postchain/signature.ts';
import { toHex } from '../../../shared/bytes.ts';
import { APPROVAL_DELAY_MS } from '../../../shared/contract/signing.ts';
import { thiefWith } from '../../support/thief.ts';
import { provePhrase, readPhrase } from './steps.ts';
import { expect } from './test.ts';

const SHOP = toHex(merkleHash(publicKeyOf(merkleHash('Practice shop', 2)), 2));

export const alarmOf = (app) => app.page.getByRole('region', { name: /^Alarm/, includeHidden: true });
export const dappsOf = ({ chains }) => chains.filter(({ library }) => library);

async function confirm(app, { requestId }) {
  const { digest } = await app.call('approvals.show', { requestId });
  await sleep(APPROVAL_DELAY_MS + 50);
  const { txRid } = await app.call('approvals.approve', { requestId, digest });
  await expect
    .poll(async () => (await app.call('activity.receipt', { txRid })).progress.state)
    .toBe('confirmed');
}

async function fund(url, { chainRid, accountId }) {
  const body = JSON.stringify({ accountId });
  const headers = { 'content-type': 'application/json' };
  expect((await fetch(`${url}/sandbox/faucet/${chainRid}`, { method: 'POST', headers, body })).ok).toBe(true);
}

/** Opens and funds an account on each of the sandbox's chains, and gives a script with its key for each. */
export async function stealKey(app, node) {
  const [{ id: key }] = (await app.call('keys.list')).keys;
  const stolen = await app.call('keys.revealKey', { id: key, passphrase: null });
  const accountOn = async (rid) => (await app.call('accounts.list')).find(({ chain }) => chain.rid === rid);
  return Promise.all(
    dappsOf(node).map(async ({ rid: chainRid, name, library }) => {
      const client = new ChainClient({ nodeUrls: node.url, chainRid });
      if (name === 'Economy') {
        const { id } = await client.query('get_chr_asset');
        const way = { kind: 'fee', assetId: toHex(id) };
        const application = { signers: [key], required: 1, way, login: null };
        const { account } = await app.call('registration.start', { chainRid, application });
        await fund(node.url, account);
        await confirm(app, await app.call('registration.finish', { account }));
      } else {
        await confirm(app, await app.call('registration.openWithKey', { chainRid, key }));
      }
      await expect.poll(() => accountOn(chainRid)).toBeDefined();
      const { id: accountId } = await accountOn(chainRid);
      await fund(node.url, { chainRid, accountId });
      await app.call('accounts.refresh');
      const holding = async () => (await accountOn(chainRid)).balances[0]?.amount;
      // The fee for opening an account has taken 10 of the first 1,000.
      const had = { Economy: 1_990_000_000n, Classic: 1000n }[name] ?? 1_000_000_000n;
      await expect.poll(holding).toBe(had);
      const [{ asset }] = (await accountOn(chainRid)).balances;
      const thief = thiefWith(stolen, { client, accountId, library });
      return { thief, assetId: asset.id, had, holding };
    }),
  );
}

/** The script adds a key and pays. From the alarm to the plan's review, which leaves the sixth click to approve it. Gives a script with the added key. */
export async function robAndPlan(app, { thief, assetId }, look) {
  const accomplice = await thief.addKey();
  expect(await thief.pay(SHOP, assetId, 500n)).toBe('confirmed');
  await expect(alarmOf(app)).toContainText('Access given');
  await expect(alarmOf(app)).toContainText('Sent 0.0005 PLAY');
  await app.press('Secure my account');
  await look('rescue-choice');
  await app.press('Continue');
  const words = await readPhrase(app);
  await app.press('I have written them down');
  await provePhrase(app, words);
  await expect(app.title).toHaveText('Review before signing');
  await expect(app.dialog).toContainText('Hand 2 accounts on 5 chains over to “Recovery phrase 2”');
  await app.toggle('I have read the warning and accept the risk');
  await expect(app.button('Approve and sign')).toBeEnabled();
  await look('rescue-plan');
  return accomplice;
}

const holdingsOf = (places) => Promise.all(places.map(({ holding }) => holding()));

export async function expectSafe(app, places, accomplices) {
  await expect(app.dialog.getByText('Safe', { exact: true })).toHaveCount(5);
  const scripts = [...places.map(({ thief }) => thief), ...accomplices];
  await Promise.all(scripts.map((script) => expect(script.addKey()).rejects.toThrow('not added')));
  expect(await places[0].thief.pay(SHOP, places[0].assetId, 1n)).toBe('rejected');
  await app.call('accounts.refresh');
  expect(await holdingsOf(places)).toEqual(places.map(({ had }, i) => (i === 0 ? had - 500n : had)));
}
