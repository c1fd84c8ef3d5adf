import type { LatchkeyError } from '../../../shared/errors.ts';
import { type NodeError, QueryNotFoundError, TransactionRefusedError } from '../errors.ts';
import { type FailoverRequest, isRetryable, mayHaveBeenProcessed } from './outcome.ts';

interface SequentialOptions<T> {
  triesNextOnRefusal: boolean;
  mayBeStale(answer: T): boolean;
  isResting(node: string): boolean;
}

/** Asks one node after another. Every node has had its first attempt before any has its second. */
export async function askSequentially<T>(
  request: FailoverRequest<T>,
  options: SequentialOptions<T>,
): Promise<T> {
  const failures: NodeError[] = [];
  let refusal: LatchkeyError | undefined;
  let stale: { answer: T } | undefined;

  for (let nodes = request.nodes, attempt = 1; ; attempt++) {
    const again: string[] = [];
    for (const node of nodes) {
      if ((stale || refusal) && options.isResting(node)) continue;
      const outcome = await request.ask(node);
      if (outcome.kind === 'answer') {
        if (!options.mayBeStale(outcome.answer)) return outcome.answer;
        stale = outcome;
      } else if (outcome.kind === 'refusal') {
        refusal ??= outcome.error;
        if (!options.triesNextOnRefusal || outcome.error instanceof QueryNotFoundError) break;
      } else {
        failures.push(outcome.error);
        if (isRetryable(outcome.error)) again.push(node);
      }
    }
    if (stale) return stale.answer;
    const uncertain = failures.find(mayHaveBeenProcessed);
    // One node's refusal does not undo what another may have taken.
    if (refusal) throw refusal instanceof TransactionRefusedError ? (uncertain ?? refusal) : refusal;
    if (again.length === 0 || attempt === request.attempts) throw uncertain ?? failures.at(-1);
    await request.pause();
    nodes = again;
  }
}
