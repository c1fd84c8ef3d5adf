import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { identityOf } from '../../main/wallet/teams/identity.ts';
import {
  commitmentTo,
  mailboxOf,
  readInvitation,
  writeInvitation,
} from '../../main/wallet/teams/invitation.ts';
import { writeRequest } from '../../main/wallet/teams/joining.ts';
import { messageId, readMessage, writeMessage } from '../../main/wallet/teams/messages.ts';
import { toHex } from '../../shared/bytes.ts';
import {
  apply,
  asMember,
  codesOf,
  createTeam,
  deliver,
  filed,
  invite,
  looked,
  mailboxIn,
  missingIn,
  ownCopyOf,
  secretsOf,
  seesTeam,
  sync,
  teamOf,
  treasuryTeam,
} from '../support/teams.ts';
import { startWallet, temporaryFolder } from '../support/wallet.ts';

const openIds = async (wallet) =>
  (await wallet.call('proposals.list', { onlyOpen: true })).map(({ id }) => id);

test('a carrier that drops, cuts, doubles, reorders, alters and replays, and a removed member, get no signature and read nothing new', async () => {
  const { members, folder, teamId, pay, to, received, clock, restored } = await treasuryTeam();
  const [ann, bob, cat] = members;
  await Promise.all(members.map(looked));
  const bobs = await ownCopyOf(folder, bob);
  const keyOf = async (name) => (await teamOf(ann)).members.find((each) => each.name === name).key;
  const [annsBox, catsBox] = [mailboxIn(folder, await keyOf('Ann')), mailboxIn(folder, await keyOf('Cat'))];
  const posted = (wallet, id) => wallet.sees(id, { team: { isPosted: true } });

  const id = await ann.proposeToTeam(await pay(ann, 5n), { title: 'Secret title' });
  await posted(ann, id);
  const [proposal] = missingIn(bobs, folder).filter(({ path }) => dirname(path) === annsBox);
  const flipped = (at) => Buffer.from(proposal.bytes).fill(proposal.bytes.at(at) ^ 1, at, at + 1);
  deliver(
    bobs,
    { ...proposal, bytes: proposal.bytes.subarray(0, 300) },
    ...[3, 100, proposal.bytes.length - 1].map((at) => filed(annsBox, flipped(at))),
    filed(catsBox, proposal.bytes),
    filed(annsBox, Buffer.alloc(0)),
    filed(annsBox, randomBytes(2 ** 20)),
  );
  await looked(bob);
  expect(await openIds(bob)).toEqual([]);

  // Cat's answer overtakes the proposal, which then comes twice.
  await cat.sees(id, { canSign: true });
  await cat.call('proposals.decline', { id, reason: 'No' });
  await posted(cat, id);
  const declined = missingIn(bobs, folder).filter(({ path }) => dirname(path) === catsBox);
  await cat.sign(id);
  await posted(cat, id);
  deliver(
    bobs,
    ...missingIn(bobs, folder).filter(
      ({ path }) => dirname(path) === catsBox && !declined.some((each) => each.path === path),
    ),
  );
  // For all that Bob knows, its proposer has been removed.
  await bob.sees(id, { team: { proposer: null }, canSign: false });
  await expect(bob.call('proposals.sign', { id })).rejects.toThrow(/only by way of a colleague/);
  deliver(bobs, ...declined, proposal, {
    ...proposal,
    path: proposal.path.replace('.message', ' (conflicted copy).message'),
  });
  await bob.sees(id, { team: { proposer: 'Ann', title: 'Secret title' } });
  await looked(bob);
  expect((await bob.proposal(id)).team.declines).toEqual([]);

  // Bob never hears that Ann has signed, and his copy follows the chain.
  await ann.reaches(await ann.sign(id), 'confirmed');
  await bob.sees(id, { state: 'confirmed' });

  const stolen = await secretsOf(cat);
  const unsent = await ann.propose(await pay(ann, 666n), [ann, bob]);
  const request = await ann.text(unsent);
  sync(folder, bobs);
  const before = temporaryFolder();
  sync(bobs, before);
  await ann.call('teams.remove', { id: teamId, member: stolen.identity.key });
  await seesTeam(cat, { status: 'removed' });
  const [removal] = missingIn(before, folder).filter(
    ({ bytes }) => readMessage(bytes, teamId).header.kind === 'roster',
  );
  const later = await ann.proposeToTeam(await pay(ann, 8n));
  await posted(ann, later);

  // The carrier holds the removal back. Bob sees that he is behind, and posts nothing under the old key.
  deliver(bobs, ...missingIn(bobs, folder).filter(({ path }) => path !== removal.path));
  await seesTeam(bob, { trouble: { message: expect.stringMatching(/members have changed/) } });
  const his = await bob.proposeToTeam(await pay(bob, 9n));
  await looked(bob);
  expect((await bob.proposal(his)).team.isPosted).toBe(false);
  deliver(bobs, removal);
  clock.skip(15_000);
  await bob.sees(later, { canSign: true });
  await posted(bob, his);

  const news = missingIn(before, bobs);
  expect(news.length).toBeGreaterThanOrEqual(3);
  for (const { bytes } of news) {
    for (const { key } of stolen.keys)
      expect(readMessage(bytes, teamId).open(key, z.unknown())).toBeUndefined();
  }
  const everything = Buffer.concat(missingIn(temporaryFolder(), folder).map(({ bytes }) => bytes)).toString(
    'latin1',
  );
  for (const secret of ['Secret title', 'Acme', to, ann.key]) expect(everything).not.toContain(secret);

  // Cat goes on writing with all the keys that she had, in her mailbox and in Ann's, and makes herself a member again.
  const { epoch, key } = stolen.keys.at(-1);
  const sealing = { key, signer: stolen.identity.signer, random: randomBytes };
  const post = {
    type: 'proposal',
    request,
    words: { title: 'Urgent', note: '', payees: [] },
    stance: null,
    choice: null,
  };
  const forgeries = await Promise.all([
    writeMessage({ kind: 'post', team: teamId, epoch }, post, sealing),
    writeMessage({ kind: 'post', team: teamId, epoch: epoch + 1 }, post, sealing),
    writeMessage(
      { kind: 'roster', team: teamId, epoch: epoch + 2, previous: messageId(removal.bytes), keys: [] },
      {},
      sealing,
    ),
  ]);
  deliver(bobs, ...forgeries.flatMap((bytes) => [filed(catsBox, bytes), filed(annsBox, bytes)]));
  // And after a restore all that was ever written is played again.
  const backup = await bob.backUp();
  await bob.close();
  const again = await restored(backup, 'Bob');
  const last = await ann.proposeToTeam(await pay(ann, 10n));
  await posted(ann, last);
  sync(folder, bobs);
  await again.sees(last, { canSign: true });
  await looked(again);
  expect((await teamOf(again)).members.map(({ name }) => name)).toEqual(['Ann', 'Bob']);
  expect(await again.call('contacts.signers')).toContainEqual(
    expect.objectContaining({ name: 'Cat (former member)' }),
  );
  expect((await openIds(again)).sort()).toEqual([later, his, last].sort());
  expect(await openIds(cat)).toEqual([]);
  expect(await received()).toEqual([5n]);

  renameSync(join(bobs, readdirSync(bobs)[0]), join(bobs, 'unmounted'));
  await seesTeam(again, {
    trouble: { message: expect.stringMatching(/is missing. .* choose the folder again/) },
  });
});

test('whoever comes between two people who join gives them different codes, and has one try', async () => {
  const [ann, bob, eve] = await Promise.all(
    ['Ann', 'Bob', 'Eve'].map(async (name) => {
      const wallet = asMember(await startWallet(), name);
      await wallet.create();
      return Object.assign(wallet, { key: (await wallet.call('keys.list')).keys[0].id });
    }),
  );
  const folder = temporaryFolder();
  const id = await createTeam(ann, { folder: await ann.pick(folder, 'folder') });
  const sent = await invite(ann);
  const invitation = readInvitation(sent.text);
  for (const [text, cause] of [
    ['hello', /not an invitation/],
    [sent.text.slice(0, -20), /cut short/],
    [sent.text.replace(':1:', ':2:'), /newer Latchkey/],
  ]) {
    await expect(apply(bob, text, folder)).rejects.toThrow(cause);
  }
  await expect(apply(bob, sent.text, temporaryFolder())).rejects.toThrow(/wait until it has synced/);
  expect(readInvitation(`Hi Bob,\r\n> ${sent.text.replace(/.{60}/g, '$&\r\n> ')}\r\nAnn`)).toEqual(
    invitation,
  );

  // Eve answers Ann in Bob's name, and gives Bob an invitation with her own key in the place of Ann's.
  const between = identityOf(randomBytes(32));
  const nonce = toHex(randomBytes(32));
  const swapped = {
    ...invitation,
    admin: between.key,
    secret: toHex(randomBytes(32)),
    commitment: commitmentTo(nonce),
  };
  await apply(bob, writeInvitation(swapped), folder);
  const requestTo = (invitation, { key, exchangeKey }) =>
    writeRequest(invitation, { key, exchangeKey, name: 'Bob', signer: bob.key }, randomBytes);
  deliver(folder, filed(mailboxIn(folder, sent.id), await requestTo(invitation, between)));
  await looked(bob);
  const bobsBox = join(folder, mailboxIn(folder, mailboxOf(swapped).author));
  const request = messageId(readFileSync(join(bobsBox, readdirSync(bobsBox)[0])));
  const answer = async (nonce) => {
    const sealing = { key: mailboxOf(swapped).key, signer: between.signer, random: randomBytes };
    const bytes = await writeMessage({ kind: 'answer', team: id, epoch: 0 }, { request, nonce }, sealing);
    deliver(folder, filed(mailboxIn(folder, between.key), bytes));
    await looked(bob);
  };
  // She cannot try other nonces until the codes agree.
  await answer(toHex(randomBytes(32)));
  expect((await teamOf(bob)).joining.code).toBeNull();
  await answer(nonce);
  const [anns, bobs] = await codesOf(ann, bob, sent.id);
  expect(anns).toMatch(/^\d{4} \d{4}$/);
  expect(anns).not.toBe(bobs);
  await expect(ann.call('teams.admit', { id, invitation: sent.id, code: bobs })).rejects.toThrow(
    /not the code/,
  );

  // Nor can she try other keys on Ann, now that she has Ann's nonce, also after a restart.
  for (let tries = 0; tries < 5; tries++)
    deliver(
      folder,
      filed(mailboxIn(folder, sent.id), await requestTo(invitation, identityOf(randomBytes(32)))),
    );
  await ann.restart();
  await looked(ann);
  expect((await teamOf(ann)).invitations[0].applicant.code).toBe(anns);
  await apply(eve, sent.text, folder);
  await seesTeam(eve, { trouble: { message: expect.stringMatching(/Someone else has used/) } });

  // Being let in is not enough: the newcomer must have compared the code too.
  await eve.call('teams.leave', { id });
  const second = await invite(ann);
  await apply(eve, second.text, folder);
  const [code] = await codesOf(ann, eve, second.id);
  await ann.call('teams.admit', { id, invitation: second.id, code });
  await looked(ann);
  await looked(eve);
  expect((await teamOf(eve)).status).toBe('joining');
  await eve.call('teams.confirmCode', { id, code });
  await seesTeam(eve, { status: 'member' });
});
