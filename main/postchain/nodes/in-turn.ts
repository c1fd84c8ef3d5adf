import type { LatchkeyError } from '../../../shared/errors.ts';
import { type NodeError, QueryNotFoundError, TransactionRefusedError } from '../errors.ts';
import { isWorthRepeating, leavesDoubt, type Round } from './outcome.ts';

interface Rules<T> {
  triesNextOnRefusal: boolean;
  isBlank(answer: T): boolean;
  isResting(node: string): boolean;
}

/** Asks one node after another. Every node has had its first attempt before any has its second. */
export async function askInTurn<T>(round: Round<T>, rules: Rules<T>): Promise<T> {
  const failures: NodeError[] = [];
  let refusal: LatchkeyError | undefined;
  let blank: { answer: T } | undefined;

  for (let nodes = round.nodes, attempt = 1; ; attempt++) {
    const again: string[] = [];
    for (const node of nodes) {
      if ((blank || refusal) && rules.isResting(node)) continue;
      const outcome = await round.ask(node);
      if (outcome.kind === 'answer') {
        if (!rules.isBlank(outcome.answer)) return outcome.answer;
        blank = outcome;
      } else if (outcome.kind === 'refusal') {
        refusal ??= outcome.error;
        if (!rules.triesNextOnRefusal || outcome.error instanceof QueryNotFoundError) break;
      } else {
        failures.push(outcome.error);
        if (isWorthRepeating(outcome.error)) again.push(node);
      }
    }
    if (blank) return blank.answer;
    const doubt = failures.find(leavesDoubt);
    // One node's refusal does not undo what another may have taken.
    if (refusal) throw refusal instanceof TransactionRefusedError ? (doubt ?? refusal) : refusal;
    if (again.length === 0 || attempt === round.attempts) throw doubt ?? failures.at(-1);
    await round.pause();
    nodes = again;
  }
}
