import type { LatchkeyError } from '../../../shared/errors.ts';
import { MalformedReplyError, type NodeError, NodeUnreachableError, ReplyTooLargeError } from '../errors.ts';
import type { Call } from '../rest/reply.ts';
import type { Attempts } from './attempts.ts';
import type { HealthTracker } from './health.ts';

/** What came of asking one node once. A refusal blames the request, and a failure the node. */
export type Outcome<T> =
  | { kind: 'answer'; answer: T; voteKey: () => string | undefined }
  | { kind: 'refusal'; error: LatchkeyError }
  | { kind: 'failure'; error: NodeError };

/** One request, as a strategy sees it. */
export interface FailoverRequest<T> {
  call: Call<T>;
  /** In the order in which to ask them. */
  nodes: string[];
  health: HealthTracker;
  attempts: Attempts<T>;
  /** How often a node may be asked. */
  rounds: number;
  /** Waits out the interval between rounds. */
  pause(): Promise<void>;
}

/** A node that ran out of time has had its chance, and one that declined would decline again. */
export function isRetryable(error: NodeError): boolean {
  if (error instanceof NodeUnreachableError) return error.reason !== 'timeout';
  return error instanceof MalformedReplyError && !(error instanceof ReplyTooLargeError);
}

/** Whether the node may have acted on the request although it did not say so. */
export function mayHaveBeenProcessed(error: NodeError): boolean {
  if (error instanceof NodeUnreachableError) return error.reason !== 'absent';
  return error instanceof MalformedReplyError;
}
