import { checkIsCurrent, readInbox } from './inbox.ts';
import { answerInvitations, postRequest } from './joining.ts';
import { postLabels } from './label-posts.ts';
import { postProposals } from './proposal-posts.ts';
import { postRosters } from './rosters.ts';
import type { Session } from './session.ts';

export { openIdentity } from './identity.ts';
export { Session } from './session.ts';
export { viewOf } from './view.ts';

/** It reads before it posts, so that nothing leaves under a key that has been replaced. Gives why a message waits. */
export async function look(session: Session) {
  await postRequest(session);
  await readInbox(session, false);
  if (session.team.status !== 'member') return session.holdUp;
  await postRosters(session);
  checkIsCurrent(session);
  await answerInvitations(session);
  await postLabels(session);
  await postProposals(session);
  return session.holdUp;
}

/** Reads the whole inbox, and posts the rosters and proposals that are due. */
export async function exchange(session: Session): Promise<void> {
  await readInbox(session, true);
  checkIsCurrent(session);
  await postRosters(session);
  await postProposals(session);
}
