import { expect, test } from 'vitest';
import { asMember, createTeam, enrol, openTogether } from '../support/teams.ts';
import { temporaryFolder } from '../support/wallet.ts';

export function teamScenarios({ newWallet, join, adminOf }) {
  test('a team opens a 2-of-3 account, and the chain takes whichever variant its proposer signs', async () => {
    const members = [];
    let client = null;
    for (const name of ['Ann', 'Bob', 'Cat']) {
      const wallet = asMember(await newWallet(), name);
      await wallet.create();
      client = await join(wallet);
      members.push(Object.assign(wallet, { key: await wallet.newKey() }));
    }
    const [ann, bob, cat] = members;
    const { chainRid } = client;
    const folder = temporaryFolder();
    await createTeam(ann, { folder: await ann.pick(folder, 'folder') });
    await enrol(ann, [bob, cat], folder);
    const from = await openTogether(members, chainRid, 2);
    const admin = adminOf(client);
    const assetId = await admin.asset('Test Token');
    await admin.mint(from, assetId, 1000n);
    const { accountId: to } = await ann.register(chainRid, await ann.newKey());

    for (const [colleague, amount] of [
      [bob, 1n],
      [cat, 2n],
    ]) {
      const id = await ann.proposeToTeam(await ann.call('payments.draft', { from, to, assetId, amount }));
      await colleague.sign(id);
      const { review } = await ann.reaches(await ann.sign(id), 'confirmed');
      expect(review.signers.map((signer) => signer.id)).toEqual([ann.key, colleague.key]);
      for (const each of members) await each.sees(id, { state: 'confirmed' });
    }
    await expect.poll(() => ann.holdings(from)).toEqual([997n]);
  });
}
