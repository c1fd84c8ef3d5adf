import { toHex } from '../../../shared/bytes.ts';
import { LOCAL_SET } from '../../../shared/contract/relays.ts';
import type { SignerId } from '../../../shared/ids.ts';
import type { Files } from '../../io/files.ts';
import { parseRelaySet } from '../../relay/relay-set.ts';
import type { TeamRecord } from '../../store/tables/teams.ts';
import { toBase64 } from '../../vault/sealing.ts';
import type { Calls } from '../calls.ts';
import { revised } from '../proposals/sharing.ts';
import type { TeamDependencies } from './dependencies.ts';
import { TeamError } from './errors.ts';
import { findTeamFolder, makeTeamFolder } from './folder-carrier.ts';
import { newIdentity } from './identity.ts';
import { checkIsCurrent, readInbox } from './inbox.ts';
import { type Invitation, readInvitation, writeInvitation } from './invitation.ts';
import { admit, invite, writeRequest } from './joining.ts';
import { checkIsAdmin, writeRoster } from './rosters.ts';
import type { Session } from './session.ts';
import type { Teams } from './teams.ts';

const TEAM_ID_BYTES = 16;

export function teamCalls(
  deps: TeamDependencies & { teams: Teams; files: Files },
): Calls<'teams', 'teams.list'> {
  const { host, store, teams, files, relays, proposals } = deps;

  /** This wallet's keys for a team, and what a new team's record begins with. */
  async function newMember(id: string, name: string, signer: SignerId) {
    const key = (await store.keys.list()).find((each) => each.id === signer);
    if (!key || key.origin.kind === 'login') throw new TeamError('Choose one of this wallet’s own keys.');
    if (key.isLeaked) throw new TeamError('That key is marked as leaked. Choose another.');
    const { identity, secret } = await newIdentity(deps, id, host.random);
    const member = { key: identity.key, exchangeKey: identity.exchangeKey, name, signer };
    return { identity, member, start: { id, secret, self: identity.key, rosters: [] } };
  }

  async function newCarrier(
    id: string,
    chosen: { folder: string } | { relays: string },
  ): Promise<TeamRecord['carrier']> {
    if ('folder' in chosen)
      return { kind: 'folder', path: await makeTeamFolder(files.pathOf(chosen.folder), id) };
    if (chosen.relays === LOCAL_SET)
      throw new TeamError('Colleagues cannot reach this computer’s own relay.');
    return { kind: 'relays', set: (await relays.sets.link(chosen.relays)).set.chainId };
  }

  /** An invitation never changes a relay set that the wallet has. */
  async function carrierOf(invitation: Invitation, folder: string | null): Promise<TeamRecord['carrier']> {
    if (invitation.relays === null) {
      if (!folder) throw new TeamError('Choose the folder that the team shares.');
      return { kind: 'folder', path: await findTeamFolder(files.pathOf(folder), invitation.team) };
    }
    const set = parseRelaySet(invitation.relays);
    if (!(await store.relaySets.list()).some(({ chainId }) => chainId === set.chainId))
      await relays.sets.import(set);
    deps.announce('relays');
    return { kind: 'relays', set: set.chainId };
  }

  /** A roster follows the newest one, so the inbox is read first: this wallet may have been restored. */
  const asAdmin = (id: string, work: (session: Session) => Promise<void>) =>
    teams.change(id, async (session) => {
      await readInbox(session, true);
      checkIsAdmin(session.team);
      await work(session);
    });

  function checkIsColleague({ members, self }: TeamRecord, member: string): void {
    if (member === self || !members.some(({ key }) => key === member))
      throw new TeamError('That is not another member of the team.');
  }

  return {
    async 'teams.create'({ name, memberName, signer, carrier: chosen }) {
      const id = toHex(host.random(TEAM_ID_BYTES));
      const { identity, member, start } = await newMember(id, memberName, signer);
      const carrier = await newCarrier(id, chosen);
      await teams.add(
        { ...start, name, carrier, status: 'member', admin: member.key, members: [member], joining: null },
        identity,
        (session) => writeRoster(session, {}),
      );
      return id;
    },

    'teams.invite': ({ id }) => teams.change(id, invite),

    'teams.cancelInvitation': ({ id, invitation }) =>
      teams.change(id, () => store.teams.removeInvitation(invitation)),

    'teams.admit': ({ id, invitation, code }) =>
      asAdmin(id, (session) => {
        checkIsCurrent(session);
        return admit(session, invitation, code);
      }),

    'teams.readInvitation'({ invitation }) {
      const { name, adminName, relays } = readInvitation(invitation);
      return {
        name,
        admin: adminName,
        relays: relays === null ? null : parseRelaySet(relays).relays.map(({ url }) => url),
      };
    },

    async 'teams.join'({ invitation: text, memberName, signer, folder }) {
      const invitation = readInvitation(text);
      const { team: id, name, admin, expiresAt } = invitation;
      if (expiresAt < host.clock.now())
        throw new TeamError('That invitation has expired. Ask for a new one.');
      const { identity, member, start } = await newMember(id, memberName, signer);
      const carrier = await carrierOf(invitation, folder);
      const request = toBase64(await writeRequest(invitation, member, host.random));
      const joining = {
        invitation: writeInvitation(invitation),
        request,
        isPosted: false,
        code: null,
        isConfirmed: false,
      };
      await teams.add(
        { ...start, name, carrier, status: 'joining', admin, members: [], joining },
        identity,
        (session) => session.save({}),
      );
      return id;
    },

    'teams.confirmCode': ({ id, code }) =>
      teams.change(id, async (session) => {
        const { joining } = session.team;
        if (!joining) return;
        if (joining.code !== code) throw new TeamError('That is not the code of this invitation.');
        await session.save({ joining: { ...joining, isConfirmed: true } });
        session.retriedAt = Number.NEGATIVE_INFINITY;
      }),

    'teams.remove': ({ id, member }) =>
      asAdmin(id, async (session) => {
        checkIsColleague(session.team, member);
        await writeRoster(session, { members: session.team.members.filter(({ key }) => key !== member) });
        session.retriedAt = Number.NEGATIVE_INFINITY;
      }),

    'teams.makeAdmin': ({ id, member }) =>
      asAdmin(id, (session) => {
        checkIsColleague(session.team, member);
        return writeRoster(session, { admin: member });
      }),

    'teams.setFolder': ({ id, folder }) =>
      teams.change(id, async (session) => {
        if (session.team.carrier.kind !== 'folder')
          throw new TeamError('This team uses relays, not a folder.');
        await session.save({
          carrier: { kind: 'folder', path: await findTeamFolder(files.pathOf(folder), id) },
        });
      }),

    'teams.postAgain': ({ id }) =>
      teams.change(id, async (session) => {
        for (const each of await store.proposals.sharedWith(id))
          await proposals.share(each.id, (sharing) => sharing && revised(sharing));
        await store.teamLabels.postAgain(id);
        session.labelledAt = Number.NEGATIVE_INFINITY;
        await session.save({
          rosters: session.team.rosters.map((each) => ({ ...each, isPosted: !each.message })),
        });
      }),

    async 'teams.leave'({ id }) {
      const team = await store.teams.get(id);
      const hasColleagues = team?.status === 'member' && team.members.length > 1;
      if (hasColleagues && team.admin === team.self && teams.troubles.get(id) === null)
        throw new TeamError('Make another member the admin first, or nobody could change the team.');
      await teams.remove(id);
    },
  };
}
