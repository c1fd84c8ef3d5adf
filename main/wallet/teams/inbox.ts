import * as z from 'zod';
import { expectedFailure, type Failure } from '../../../shared/errors.ts';
import { DAY_MS } from '../../../shared/time.ts';
import { since } from '../../async/clock.ts';
import { InvalidTransactionError } from '../../postchain/transaction.ts';
import { ConflictError } from '../../signing/conflict-warnings.ts';
import type { Delivery } from '../../store/tables/team-inbox.ts';
import { UnfitSlotError } from '../../tokens/ft4/evm-slots.ts';
import { ProposalError } from '../proposals/errors.ts';
import { InvalidMessageError, TeamError } from './errors.ts';
import { readInvitation } from './invitation.ts';
import { takeAnswer } from './joining.ts';
import { LabelsPost, takeLabels } from './label-posts.ts';
import { type Message, readMessage } from './messages.ts';
import { ProposalPost, takeProposal } from './proposal-posts.ts';
import { takeRoster } from './rosters.ts';
import type { Session } from './session.ts';

/** A message that cannot be taken in yet, as for a chain that is off, is tried this often and for this long. */
const RETRY_MS = 15_000;
const PATIENCE_MS = 30 * DAY_MS;
/** What no later try can mend. */
const FAULTS = [InvalidMessageError, InvalidTransactionError, ProposalError, UnfitSlotError];

const Post = z.discriminatedUnion('type', [ProposalPost, LabelsPost]);

class BehindError extends TeamError {
  constructor() {
    super(
      'The team’s members have changed, and that change has not arrived. Nothing is posted until it has. The admin can choose “Post everything again”.',
    );
  }
}

/** Fetches what is new in the members' mailboxes, and takes in all that can be. */
export async function readInbox(session: Session, isThorough: boolean): Promise<void> {
  const { clock } = session.deps.host;
  for (let epoch = -1; epoch !== session.epoch && session.team.status !== 'removed'; ) {
    epoch = session.epoch;
    const { members, admin, joining } = session.team;
    const authors = joining ? [admin] : members.map(({ key }) => key);
    const fetched = await Promise.allSettled(authors.map((author) => session.fetch(author)));
    const isQuiet = fetched.every((each) => each.status === 'fulfilled' && !each.value);
    if (isThorough || !isQuiet || since(session.retriedAt, clock) >= RETRY_MS) await takeWaiting(session);
    for (const each of fetched) if (each.status === 'rejected') throw each.reason;
  }
}

export function checkIsCurrent({ isBehind, team }: Session): void {
  if (team.status !== 'member') throw new TeamError(`You are not a member of ${team.name}.`);
  if (isBehind) throw new BehindError();
}

async function takeWaiting(session: Session): Promise<void> {
  const { store, host, announce, keyStore } = session.deps;
  const finished: (Delivery & { refusal: string | null })[] = [];
  let holdUp: Failure | null = null;
  let news: string | null = null;
  let isBehind = false;

  /** `take` tells whether the message is dealt with. */
  async function attempt(delivery: Delivery, take: (message: Message) => Promise<boolean> | boolean) {
    const bytes = await store.teamInbox.bytes(delivery);
    try {
      if (bytes && (await take(readMessage(bytes, session.team.id))))
        finished.push({ ...delivery, refusal: null });
    } catch (error) {
      const failure = expectedFailure(error);
      const isFinal =
        FAULTS.some((fault) => error instanceof fault) ||
        since(delivery.receivedAt, host.clock) > PATIENCE_MS;
      // A conflict is with what this wallet has sent already, so the message brings nothing.
      if (error instanceof ConflictError) finished.push({ ...delivery, refusal: null });
      else if (isFinal) finished.push({ ...delivery, refusal: failure.message });
      else holdUp ??= failure;
      isBehind ||= error instanceof BehindError && !isFinal;
    }
  }

  // Rosters come first, and in their order: they say who is a member, and bring the keys.
  const queue: { delivery: Delivery; rank: number }[] = [];
  for (const delivery of await store.teamInbox.waiting(session.team.id)) {
    await attempt(delivery, ({ header }) => {
      queue.push({ delivery, rank: header.kind === 'post' ? Number.MAX_SAFE_INTEGER : header.epoch });
      return false;
    });
  }
  for (const { delivery } of queue.sort((a, b) => a.rank - b.rank)) {
    const { author } = delivery;
    await attempt(delivery, async (message) => {
      const { status, members, admin, joining, rosters } = session.team;
      const { kind, epoch } = message.header;
      if (status === 'removed' || !(author === admin || members.some(({ key }) => key === author)))
        return true;
      if (kind === 'answer') await takeAnswer(session, message);
      if (kind === 'answer' || kind === 'request') return true;
      const firstEpoch = joining ? readInvitation(joining.invitation).epoch + 1 : (rosters[0]?.epoch ?? 0);
      if (epoch < firstEpoch || (kind === 'roster' && (await takeRoster(session, author, message))))
        return true;
      if (joining) return false;
      if (epoch > session.epoch) throw new BehindError();
      const key = session.keyOf(epoch);
      const post = key && message.open(key, Post);
      if (!post) throw new InvalidMessageError('It is not encrypted with the team’s key.');
      if (post.type === 'labels') await takeLabels(session, post);
      else news = (await takeProposal(session, author, post)) ?? news;
      return true;
    });
  }

  if (finished.length > 0) await store.teamInbox.finish(finished);
  Object.assign(session, { holdUp, isBehind, retriedAt: host.clock.now() });
  if (finished.some(({ refusal }) => refusal)) announce('teams');
  // It may be seen on a locked screen, so it says nothing of the payment.
  if (news)
    host.desktop.notify(news, `${keyStore.isLocked ? 'Unlock' : 'Open'} Latchkey, and see Approvals.`);
}
