import { setMaxListeners } from 'node:events';
import { NoMajorityError } from '../errors.ts';
import { isWorthRepeating, type Outcome, type Round } from './outcome.ts';

/** How many of so many nodes or signers must agree, given that under a third may be faulty. */
export function quorum(count: number): number {
  return count - Math.floor((count - 1) / 3);
}

/** Asks all nodes at once. The quorum is of all of them: a node that is down does not lower it. */
export async function askMajority<T>(round: Round<T>): Promise<T> {
  const needed = quorum(round.nodes.length);
  for (let attempt = 1; ; attempt++) {
    const { outcomes, agreeing } = await vote(round, needed);
    const [winner] = agreeing.length >= needed ? agreeing : [];
    if (winner?.kind === 'answer') return winner.answer;
    if (winner) throw winner.error;

    // Honest nodes differ for a moment around each new block, so a split is worth another attempt.
    const mayChange = outcomes.filter((one) => one.kind !== 'failure' || isWorthRepeating(one.error));
    if (attempt === round.attempts || mayChange.length < needed) {
      const [first] = outcomes;
      if (agreeing.length === 0 && first?.kind === 'failure') throw first.error;
      throw new NoMajorityError(agreeing.length, needed, round.nodes.length);
    }
    await round.pause();
  }
}

/** Ends as soon as enough nodes agree, and drops the requests still under way. */
async function vote<T>(round: Round<T>, needed: number) {
  const done = new AbortController();
  setMaxListeners(round.nodes.length, done.signal);
  const outcomes: Outcome<T>[] = [];
  const camps = new Map<string | undefined, Outcome<T>[]>();
  let agreeing: Outcome<T>[] = [];

  await new Promise((decided, cancelled) => {
    const count = (outcome: Outcome<T>) => {
      outcomes.push(outcome);
      if (outcome.kind === 'failure') return;
      // Nodes of different versions word the same refusal differently.
      const ballot = outcome.kind === 'answer' ? outcome.ballot() : outcome.error.name;
      const camp = [...(camps.get(ballot) ?? []), outcome];
      camps.set(ballot, camp);
      if (camp.length > agreeing.length) agreeing = camp;
      if (camp.length >= needed) decided(undefined);
    };
    Promise.all(round.nodes.map((node) => round.ask(node, done.signal).then(count))).then(decided, cancelled);
  }).finally(() => done.abort());
  return { outcomes, agreeing };
}
