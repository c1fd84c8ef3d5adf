import { expect, test } from 'vitest';
import { createIccfProof, openDirectory } from '../../../main/postchain/index.ts';
import { transactionToGtv } from '../../../main/postchain/transaction.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { census, HARBOUR, PLAY, PRACTICE, TRIP, WORKSHOP } from '../../support/cross-chain.ts';
import { testSandbox } from '../../support/sandbox.ts';
import { DAY, driver, op, person, TOKEN } from './actors.ts';

async function threeChains() {
  const sandbox = await testSandbox();
  const directory = await openDirectory({ nodeUrls: sandbox.url });
  const iids = [PRACTICE, HARBOUR, WORKSHOP];
  const [practice, harbour, workshop] = await Promise.all(iids.map((iid) => driver(sandbox, iid)));
  const prove = async (chain, transactionRid, index = 1) => {
    const sourceChain = chain.client.chainRid;
    const options = { sourceChain, transactionRid, targetChain: sourceChain, acrossClusters: true };
    const { operation, proven } = await createIccfProof(directory, options);
    return { proof: operation, at: [transactionToGtv(proven.transaction), index] };
  };
  return {
    sandbox,
    practice,
    harbour,
    workshop,
    prove,
    async begin(chain, who, to, asset, hops) {
      const route = hops.map(({ client }) => fromHex(client.chainRid));
      const terms = [to.id, fromHex(asset), 7n * TOKEN, route, (await chain.time()) + DAY];
      return prove(chain, await chain.as(who, 'ft4.crosschain.init_transfer', ...terms));
    },
    step: async (chain, name, init, last, ...hop) =>
      prove(
        chain,
        await chain.send([], last.proof, op(`ft4.crosschain.${name}`, ...init.at, ...last.at, ...hop)),
      ),
    later() {
      sandbox.advanceClock(2 * DAY);
      for (const iid of iids) sandbox.buildBlocks(iid);
    },
  };
}

test('a step takes only the proof of the step before it, of the same transfer, and only once', async () => {
  const { sandbox, practice, harbour, workshop, begin, step, later } = await threeChains();
  const alice = await harbour.funded(3);
  await Promise.all([practice.register(alice), workshop.register(alice)]);
  for (const _ of [1, 2]) {
    const stocking = await begin(harbour, alice, alice, TRIP, [practice]);
    await step(practice, 'apply_transfer', stocking, stocking, 0);
  }
  const one = await begin(practice, alice, alice, TRIP, [harbour, workshop]);
  const other = await begin(practice, alice, alice, TRIP, [harbour, workshop]);

  await expect(step(harbour, 'apply_transfer', one, other, 0)).rejects.toThrow('not the previous step');
  await expect(step(harbour, 'apply_transfer', one, { ...one, proof: other.proof }, 0)).rejects.toThrow(
    'No proof',
  );
  await expect(step(workshop, 'apply_transfer', one, one, 1)).rejects.toThrow('WRONG BLOCKCHAIN');
  const halfway = await step(harbour, 'apply_transfer', one, one, 0);
  await expect(step(workshop, 'apply_transfer', other, halfway, 1)).rejects.toThrow('not the previous step');

  later();
  await expect(step(practice, 'revert_transfer', one, halfway)).rejects.toThrow('INVALID OPERATION');
  await expect(step(harbour, 'cancel_transfer', one, one, 0)).rejects.toThrow('already been applied');
  const canceled = await step(workshop, 'cancel_transfer', one, halfway, 1);
  await expect(step(practice, 'revert_transfer', one, canceled)).rejects.toThrow('WRONG BLOCKCHAIN');
  const unapplied = await step(harbour, 'unapply_transfer', one, canceled, 0);
  await expect(step(harbour, 'unapply_transfer', one, canceled, 0)).rejects.toThrow('already been unapplied');
  await step(practice, 'revert_transfer', one, unapplied);
  await expect(step(practice, 'revert_transfer', one, unapplied)).rejects.toThrow('already been reverted');

  expect(await census(sandbox, TRIP)).toEqual({ held: 993n * TOKEN, travelling: 7n * TOKEN });
});

test("a deposit from the same id on another chain waives the new account's signatures, and no other does", async () => {
  const { practice, harbour, begin, step } = await threeChains();
  const [alice, bob] = [await practice.funded(3), person(4)];
  for (const to of [alice, bob]) {
    const init = await begin(practice, alice, to, PLAY, [harbour]);
    await step(harbour, 'apply_transfer', init, init, 0);
  }
  const unsigned = ({ descriptor }, strategy = 'ft4.ras_transfer_open') =>
    harbour.send([], op(strategy, descriptor, null), op('ft4.register_account'));

  await expect(unsigned(bob)).rejects.toThrow('MISSING SIGNATURE');
  await expect(unsigned(alice, 'ft4.ras_open')).rejects.toThrow('MISSING SIGNATURE');
  await unsigned(alice);
  const balance = await harbour.query('ft4.get_asset_balance', {
    account_id: alice.id,
    asset_id: fromHex(PLAY),
  });
  expect(balance.amount).toBe(7n * TOKEN);
});
