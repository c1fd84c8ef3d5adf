import * as z from 'zod';
import { OperationRef } from '../../../shared/contract/activity.ts';
import { MAX_NOTE_LENGTH, Note } from '../../../shared/contract/call.ts';
import { since } from '../../async/clock.ts';
import type { TeamLabel } from '../../store/tables/team-labels.ts';
import type { Session } from './session.ts';

/** So many of the longest notes fit in one message. */
const LABELS_PER_POST = 300;
const LABELS_INTERVAL_MS = 5000;

export const LabelsPost = z.object({
  type: z.literal('labels'),
  labels: z
    .array(
      OperationRef.extend({
        kind: z.enum(['note', 'payee']),
        text: Note,
        at: z
          .int()
          .nonnegative()
          .max(2 ** 52),
      }),
    )
    .max(LABELS_PER_POST),
});

/** A team's account is one for which this member and a colleague both sign, by the keys with which they joined. */
async function reconcile({ team, deps }: Session, arrived: TeamLabel[]): Promise<void> {
  const { store, keyStore, host, announce } = deps;
  const [accounts, held] = await Promise.all([store.accounts.list(), keyStore.held()]);
  const colleagues = team.members.map(({ signer }) => signer).filter((signer) => !held.has(signer));
  const shared = accounts.filter(
    ({ signers }) => signers.some((id) => held.has(id)) && signers.some((id) => colleagues.includes(id)),
  );
  if (await store.teamLabels.reconcile(team.id, shared, arrived, host.clock.now())) announce('activity');
}

export function takeLabels(session: Session, { labels }: z.output<typeof LabelsPost>): Promise<void> {
  return reconcile(session, labels);
}

export async function postLabels(session: Session): Promise<void> {
  const { store, host } = session.deps;
  const { id } = session.team;
  if (since(session.labelledAt, host.clock) < LABELS_INTERVAL_MS) return;
  await reconcile(session, []);
  const labels = await store.teamLabels.due(id, LABELS_PER_POST);
  if (labels.length > 0) {
    await session.post({
      type: 'labels',
      labels: labels.map((each) => ({ ...each, text: each.text.slice(0, MAX_NOTE_LENGTH) })),
    });
    await store.teamLabels.markPosted(id, labels);
  }
  if (labels.length < LABELS_PER_POST) session.labelledAt = host.clock.now();
}
