import { NoMajorityError } from '../errors.ts';
import { type FailoverRequest, isRetryable, type Outcome } from './outcome.ts';

/** How many of so many nodes or signers must agree, given that under a third may be faulty. */
export function quorum(count: number): number {
  return count - Math.floor((count - 1) / 3);
}

/** How many nodes must agree: `atOnce` whatever the others say, or `unopposed` if all the others have failed. */
export interface Quorum {
  atOnce: number;
  unopposed: number;
}

/** Of all the listed nodes: one that is down does not lower it. */
export function supermajority(count: number): Quorum {
  return { atOnce: quorum(count), unopposed: quorum(count) };
}

/** Within reach where many of the listed nodes are dead, yet never the word of one node among several. */
export function simpleMajority(count: number): Quorum {
  return { atOnce: Math.floor(count / 2) + 1, unopposed: Math.min(count, 2) };
}

type Vote<T> = Outcome<T> & { key: string | undefined };

/** Asks all nodes at once, and ends as soon as enough agree. A node's vote is its latest reply. */
export async function askMajority<T>(request: FailoverRequest<T>, { atOnce, unopposed }: Quorum): Promise<T> {
  const { nodes, attempts, health } = request;
  const votes = new Map<string, Vote<T>>();
  for (const node of nodes) attempts.start(node);

  for (let round = 1; ; ) {
    const outcome = await attempts.next();
    if (outcome) votes.set(outcome.node, { ...outcome, key: keyOf(outcome) });
    const { agreeing, isOpposed } = tally([...votes.values()]);
    const { running, isAnyDue } = attempts;
    // A node that is resting has just failed or run out of time, and is not waited out again.
    const haveOthersFailed = !isOpposed && !isAnyDue && running.every(({ node }) => health.isResting(node));
    const [winner] = agreeing.length >= (haveOthersFailed ? unopposed : atOnce) ? agreeing : [];
    if (winner?.kind === 'answer') return winner.answer;
    if (winner) throw winner.error;
    if (isAnyDue) continue;

    // Honest nodes differ for a moment around each new block, so a split is worth another round at once.
    const areAllOverdue = running.every(({ stage }) => stage === 'overdue');
    const again = [...votes]
      .filter(([node]) => !running.some((attempt) => attempt.node === node))
      .filter(([, vote]) => vote.kind !== 'failure' || isRetryable(vote.error));
    const mayChange = again.length > agreeing.length && again.length + running.length >= unopposed;
    if (mayChange && (isOpposed || areAllOverdue) && round++ < request.rounds) {
      await request.pause();
      for (const [node] of again) attempts.start(node);
    } else if (running.length === 0 || (isOpposed && areAllOverdue)) {
      const [first] = votes.values();
      if (agreeing.length === 0 && first?.kind === 'failure') throw first.error;
      throw new NoMajorityError(agreeing.length, isOpposed ? atOnce : unopposed, nodes.length);
    }
  }
}

/** Nodes of different versions word the same refusal differently. */
function keyOf(outcome: Outcome<unknown>): string | undefined {
  return outcome.kind === 'answer' ? outcome.voteKey() : outcome.error.name;
}

function tally<T>(votes: Vote<T>[]): { agreeing: Vote<T>[]; isOpposed: boolean } {
  const cast = votes.filter(({ kind }) => kind !== 'failure');
  const groups = cast.map(({ key }) => cast.filter((other) => other.key === key));
  const [agreeing = []] = groups.sort((a, b) => b.length - a.length);
  return { agreeing, isOpposed: agreeing.length < cast.length };
}
