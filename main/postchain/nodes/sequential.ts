import type { LatchkeyError } from '../../../shared/errors.ts';
import {
  type NodeError,
  NodeUnreachableError,
  QueryNotFoundError,
  TransactionRefusedError,
} from '../errors.ts';
import { type FailoverRequest, isRetryable, mayHaveBeenProcessed } from './outcome.ts';

/**
 * Asks one node after another: the next when the last has failed or is late. The first good answer wins. Every node
 * has had its first attempt before any has its second.
 */
export async function askSequentially<T>(
  request: FailoverRequest<T>,
  triesNextOnRefusal: boolean,
): Promise<T> {
  const { call, attempts, health } = request;
  const failures: NodeError[] = [];
  const refusals: LatchkeyError[] = [];
  const stale: { answer: T }[] = [];
  let [waiting, again]: [string[], string[]] = [[...request.nodes], []];

  for (let round = 1; ; ) {
    const replies = stale.length + refusals.length;
    if (replies > 0) waiting = waiting.filter((node) => !health.isResting(node));
    // An answer that may be stale is checked with all the others at once.
    const count = stale.length > 0 ? waiting.length : attempts.isAnyDue ? 0 : 1;
    for (const node of waiting.splice(0, count)) attempts.start(node);

    if (replies > 0) {
      const isRefusedPost = refusals[0] instanceof TransactionRefusedError;
      if (waiting.length === 0 && !isWorthWaiting(request, isRefusedPost ? 0 : replies)) break;
    } else if (!attempts.isAnyDue && again.length > 0 && round++ < request.rounds) {
      await request.pause();
      [waiting, again] = [again, []];
      continue;
    } else if (attempts.running.length === 0) break;

    const outcome = await attempts.next();
    if (outcome?.kind === 'answer') {
      if (!call.mayBeStale?.(outcome.answer)) return outcome.answer;
      stale.push(outcome);
    } else if (outcome?.kind === 'refusal') {
      refusals.push(outcome.error);
      if (stale.length > 0 || (triesNextOnRefusal && !(outcome.error instanceof QueryNotFoundError)))
        continue;
      if (!(outcome.error instanceof TransactionRefusedError)) throw refusals[0];
      waiting = [];
    } else if (outcome) {
      failures.push(outcome.error);
      if (isRetryable(outcome.error)) again.push(outcome.node);
    }
  }

  for (const { node, stage } of attempts.running) {
    const silence = new NodeUnreachableError(node, 'timeout');
    failures.push(silence);
    if (stage === 'overdue') health.failed(silence);
  }
  if (stale[0]) return stale[0].answer;
  const [refusal] = refusals;
  const uncertain = failures.find(mayHaveBeenProcessed);
  // One node's refusal does not undo what another may have taken.
  if (refusal && !(refusal instanceof TransactionRefusedError)) throw refusal;
  throw uncertain ?? refusal ?? failures.at(-1);
}

/** Silent nodes that are outnumbered by the replies are left once they are late. Others get until they are overdue. */
function isWorthWaiting<T>(
  { attempts: { running }, call, health }: FailoverRequest<T>,
  replies: number,
): boolean {
  if (replies <= running.length) return running.some(({ stage }) => stage !== 'overdue');
  return running.some(
    ({ node, stage }) => stage === 'due' && (node === call.firstNode || !health.isSlow(node)),
  );
}
