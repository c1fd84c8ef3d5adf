import type { TeamView } from '../../../shared/contract/teams.ts';
import type { Failure } from '../../../shared/errors.ts';
import { DAY_MS } from '../../../shared/time.ts';
import type { TeamRecord } from '../../store/tables/teams.ts';
import type { TeamDependencies } from './dependencies.ts';
import { readInvitation } from './invitation.ts';
import { codeFor } from './joining.ts';

const REFUSALS_SHOWN_MS = 7 * DAY_MS;

export async function viewOf(
  { host, store }: TeamDependencies,
  team: TeamRecord,
  trouble: Failure | null,
): Promise<TeamView> {
  const { id, name, status, carrier, self, admin, members, joining } = team;
  const set =
    carrier.kind === 'relays' && (await store.relaySets.list()).find((each) => each.chainId === carrier.set);
  const refused = await store.teamInbox.refused(id, host.clock.now() - REFUSALS_SHOWN_MS);
  return {
    id,
    name,
    status,
    isAdmin: status === 'member' && admin === self,
    trouble,
    carrier: {
      kind: carrier.kind,
      place: carrier.kind === 'folder' ? carrier.path : set ? set.name : carrier.set,
    },
    members: members.map(({ key, name, signer }) => ({
      key,
      name,
      signer,
      isAdmin: key === admin,
      isSelf: key === self,
    })),
    invitations: (await store.teams.invitations(id)).map((invitation) => {
      const { id, text, expiresAt, applicant, isAnswered } = invitation;
      const code = isAnswered && codeFor(invitation);
      const { name = '', signer } = applicant?.member ?? {};
      return { id, text, expiresAt, applicant: code && signer ? { name, signer, code } : null };
    }),
    joining: joining && {
      admin: readInvitation(joining.invitation).adminName,
      code: joining.code,
      isConfirmed: joining.isConfirmed,
    },
    refused: refused.map(({ author, receivedAt, refusal }) => ({
      member: members.find(({ key }) => key === author)?.name ?? 'a former member',
      at: receivedAt,
      cause: refusal,
    })),
  };
}
