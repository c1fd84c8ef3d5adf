import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { expect } from 'vitest';
import { identityOf } from '../../main/wallet/teams/identity.ts';
import { messageId } from '../../main/wallet/teams/messages.ts';
import { cosigning, sharedChain } from './cosigners.ts';
import { quickVault } from './memory-store.ts';
import { payoutSteps } from './payouts.ts';
import { faucet } from './sandbox.ts';
import { startWallet, temporaryFolder } from './wallet.ts';

export const PASSWORD = 'a backup password';

export const teamOf = async (wallet) => (await wallet.call('teams.list'))[0];
export const seesTeam = (wallet, view) => expect.poll(() => teamOf(wallet)).toMatchObject(view);

export async function createTeam(admin, carrier) {
  return admin.call('teams.create', { name: 'Acme', memberName: admin.name, signer: admin.key, carrier });
}

export async function invite(admin) {
  await admin.call('teams.invite', { id: (await teamOf(admin)).id });
  return (await teamOf(admin)).invitations.at(-1);
}

export async function apply(wallet, invitation, folder = null) {
  const picked = folder && (await wallet.pick(folder, 'folder'));
  return wallet.call('teams.join', {
    invitation,
    memberName: wallet.name,
    signer: wallet.key,
    folder: picked,
  });
}

/** Gives the two codes that would be read aloud. */
export async function codesOf(admin, newcomer, invitationId) {
  const applicant = async () =>
    (await teamOf(admin)).invitations.find(({ id }) => id === invitationId).applicant;
  await expect.poll(applicant).toBeTruthy();
  await seesTeam(newcomer, { joining: { code: expect.any(String) } });
  return [(await applicant()).code, (await teamOf(newcomer)).joining.code];
}

/** Brings them all in, side by side. */
export async function enrol(admin, newcomers, folder = null) {
  const invitations = [];
  for (const _ of newcomers) invitations.push(await invite(admin));
  const joined = newcomers.map(async (newcomer, i) => {
    const id = await apply(newcomer, invitations[i].text, folder);
    const [code, heard] = await codesOf(admin, newcomer, invitations[i].id);
    await admin.call('teams.admit', { id, invitation: invitations[i].id, code: heard });
    await newcomer.call('teams.confirmCode', { id, code });
  });
  await Promise.all(joined);
  const count = (await teamOf(admin)).members.length;
  for (const each of newcomers)
    await expect.poll(async () => (await teamOf(each)).members).toHaveLength(count);
}

/** What a member does with proposals. */
export function asMember(wallet, name) {
  const steps = {
    name,
    async proposeToTeam({ requestId, offer }, { signers = null, title = '', note = '', days = 7 } = {}) {
      const team = { id: offer.teams[0].id, title, note, anySigners: signers === null };
      const keys = (signers ?? []).map(({ key }) => key);
      const drafted = await wallet.call('proposals.draft', { requestId, way: 0, signers: keys, days, team });
      return drafted.id ?? (await wallet.approve(drafted)).id;
    },
    /** Waits until it is this member's turn. */
    async review(id) {
      await wallet.sees(id, { canSign: true });
      return wallet.call('proposals.sign', { id });
    },
    sign: async (id) => wallet.approve(await steps.review(id)),
    async backUp() {
      wallet.picked = join(temporaryFolder(), 'backup');
      await wallet.call('backup.save', { password: PASSWORD, passphrase: null });
      return wallet.picked;
    },
  };
  return Object.assign(wallet, cosigning(wallet), steps);
}

/** Opens an account for which `required` of the members sign. The last one's signature sends it. */
export async function openTogether(members, chainRid, required) {
  const [admin, ...others] = members;
  const application = {
    signers: members.map(({ key }) => key),
    required,
    way: { kind: 'open' },
    login: null,
  };
  const opening = await admin.proposeToTeam(
    await admin.call('registration.start', { chainRid, application }),
    { signers: [] },
  );
  for (const [i, member] of others.entries()) {
    const signed = async () =>
      (await member.proposal(opening))?.tallies[0].signers.filter(({ hasSigned }) => hasSigned);
    await expect.poll(signed).toHaveLength(i + 1);
    await member.sign(opening);
  }
  await admin.sees(opening, { state: 'confirmed' });
  await admin.call('accounts.refresh');
  const [{ id: accountId }] = await admin.call('accounts.list');
  return { chainRid, accountId };
}

/** A team over one folder, with a funded account for which `required` of them sign. The first is the admin. */
export async function treasuryTeam({
  names = ['Ann', 'Bob', 'Cat'],
  required = 2,
  newCarrier = null,
  kind = 'chromia',
} = {}) {
  const chain = await sharedChain({ kind });
  const { chainRid, sandbox, clock } = chain;
  const newMember = async (name) => asMember(await chain.newWallet(), name);
  const members = await Promise.all(names.map(newMember));
  const [admin, ...others] = members;
  const folder = newCarrier ? null : temporaryFolder();
  const carrier = newCarrier ? await newCarrier(admin) : { folder: await admin.pick(folder, 'folder') };
  const teamId = await createTeam(admin, carrier);
  await enrol(admin, others, folder);

  const from = await openTogether(members, chainRid, required);
  await faucet(sandbox, from.accountId);
  await Promise.all(members.map((member) => member.call('accounts.refresh')));
  const [{ asset }] = (await admin.account(from)).balances;
  const payee = await admin.register(chainRid, await admin.newKey());
  const to = payee.accountId;

  return {
    ...{ ...chain, members, newMember, folder, teamId, from, to, asset },
    pay: (wallet, amount) => wallet.call('payments.draft', { from, to, assetId: asset.id, amount }),
    payouts: (wallet) => payoutSteps(wallet, from, asset.id),
    /** What the payee has received by the chain's word, oldest first. */
    async received() {
      const { data } = await chain.client.query('ft4.get_transfer_history', {
        ...{ account_id: Buffer.from(to, 'hex'), filter: [1], page_size: 100, page_cursor: null },
      });
      return data.map(({ delta }) => delta).reverse();
    },
    /** A new computer. */
    async restored(backup, name) {
      const wallet = await startWallet({ clock });
      await wallet.call('vault.create', { passphrase: null });
      await wallet.call('backup.restore', { file: await wallet.pick(backup, 'backup'), password: PASSWORD });
      return asMember(wallet, name);
    },
  };
}

/** Gives the member a copy of the shared folder for themselves, which only the test syncs. */
export async function ownCopyOf(folder, member) {
  const copy = temporaryFolder();
  cpSync(folder, copy, { recursive: true, filter: (path) => !path.endsWith('.part') });
  await member.call('teams.setFolder', {
    id: (await teamOf(member)).id,
    folder: await member.pick(copy, 'folder'),
  });
  return copy;
}

/** The messages that one copy of the folder has and the other lacks, by their paths in it. */
export function missingIn(to, from) {
  return readdirSync(from, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.message') && !existsSync(join(to, path)))
    .map((path) => ({ path, bytes: readFileSync(join(from, path)) }));
}

export function deliver(folder, ...files) {
  for (const { path, bytes } of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
}

export const sync = (from, to) => deliver(to, ...missingIn(to, from));

/** Ends once the member has gone through all that is in their folder now: a change starts a look, and the next waits for it. */
export async function looked(member) {
  const { id } = await teamOf(member);
  await member.call('teams.cancelInvitation', { id, invitation: '0'.repeat(64) });
  await new Promise(setImmediate);
  await member.call('teams.cancelInvitation', { id, invitation: '0'.repeat(64) });
}

/** Under the name that its content calls for, as a carrier that knows the format would put it. */
export const filed = (mailbox, bytes) => ({
  path: join(mailbox, `${messageId(bytes).slice(0, 32)}.message`),
  bytes,
});
export const mailboxIn = (folder, key) => join(readdirSync(folder)[0], key.slice(0, 32));

/** All that a member who takes their own wallet apart can get out of it. */
export async function secretsOf(member) {
  const db = new DatabaseSync(join(member.dataFolder, 'wallet.db'), { readOnly: true });
  const { id, secret, rosters } = db.prepare('SELECT * FROM teams').get();
  db.close();
  const { master, sealed } = JSON.parse(secret);
  const vault = quickVault(member.keychain.restarted());
  await vault.unlock(undefined);
  const seed = await (await vault.masterKey(master)).withCipher((cipher) =>
    cipher.open(Buffer.from(sealed, 'base64'), `team ${id}`),
  );
  const identity = identityOf(seed);
  return {
    identity,
    keys: JSON.parse(rosters).map(({ epoch, key }) => ({ epoch, key: identity.unwrap(key) })),
  };
}
