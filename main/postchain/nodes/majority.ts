import { setMaxListeners } from 'node:events';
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

/** Asks all nodes at once. */
export async function askMajority<T>(request: FailoverRequest<T>, { atOnce, unopposed }: Quorum): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    const { outcomes, agreeing } = await vote(request, atOnce);
    const isOpposed = outcomes.some((one) => one.kind !== 'failure' && !agreeing.includes(one));
    const needed = isOpposed ? atOnce : unopposed;
    const [winner] = agreeing.length >= needed ? agreeing : [];
    if (winner?.kind === 'answer') return winner.answer;
    if (winner) throw winner.error;

    // Honest nodes differ for a moment around each new block, so a split is worth another attempt.
    const mayChange = outcomes.filter((one) => one.kind !== 'failure' || isRetryable(one.error));
    if (attempt === request.attempts || mayChange.length < unopposed) {
      const [first] = outcomes;
      if (agreeing.length === 0 && first?.kind === 'failure') throw first.error;
      throw new NoMajorityError(agreeing.length, needed, request.nodes.length);
    }
    await request.pause();
  }
}

/** Ends as soon as enough nodes agree, and drops the requests still under way. */
async function vote<T>(request: FailoverRequest<T>, needed: number) {
  const done = new AbortController();
  setMaxListeners(request.nodes.length, done.signal);
  const outcomes: Outcome<T>[] = [];
  const groups = new Map<string | undefined, Outcome<T>[]>();
  let agreeing: Outcome<T>[] = [];

  await new Promise((decided, cancelled) => {
    const count = (outcome: Outcome<T>) => {
      outcomes.push(outcome);
      if (outcome.kind === 'failure') return;
      // Nodes of different versions word the same refusal differently.
      const voteKey = outcome.kind === 'answer' ? outcome.voteKey() : outcome.error.name;
      const group = [...(groups.get(voteKey) ?? []), outcome];
      groups.set(voteKey, group);
      if (group.length > agreeing.length) agreeing = group;
      if (group.length >= needed) decided(undefined);
    };
    Promise.all(request.nodes.map((node) => request.ask(node, done.signal).then(count))).then(
      decided,
      cancelled,
    );
  }).finally(() => done.abort());
  return { outcomes, agreeing };
}
