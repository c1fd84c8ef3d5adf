import { LatchkeyError } from '../../shared/errors.ts';

type Details = ErrorOptions & { nodeWords?: string | undefined };

export class InvalidSettingError extends LatchkeyError {
  override name = 'InvalidSettingError';
}

export class RequestCancelledError extends LatchkeyError {
  override name = 'RequestCancelledError';

  constructor(signal: AbortSignal) {
    super('The request was cancelled.', { cause: signal.reason });
  }
}

/** One node failed to serve a request that another node may serve. It says nothing about the request. */
export class NodeError extends LatchkeyError {
  override name = 'NodeError';
  readonly node: string;

  constructor(node: string, fault: string, details?: Details) {
    super(`The node ${node} ${fault}`, details);
    this.node = node;
  }
}

const UNREACHABLE_REASONS = {
  absent: 'cannot be reached. Check its address and your connection, then try again.',
  broken: 'could not be reached, or broke off its reply. Check your connection, then try again.',
  timeout: 'did not answer in time. Try again, or choose another node.',
  busy: 'is too busy, or is not running this chain just now. Try again in a moment.',
  fault: 'had an internal fault. Try again later, or choose another node.',
};

/** No answer came. A transaction that was being posted may or may not have arrived. */
export class NodeUnreachableError extends NodeError {
  override name = 'NodeUnreachableError';
  /** `absent`: no connection was made. `busy` and `fault`: it answered with a server error. */
  readonly reason: keyof typeof UNREACHABLE_REASONS;

  constructor(node: string, reason: keyof typeof UNREACHABLE_REASONS, details?: Details) {
    super(node, UNREACHABLE_REASONS[reason], details);
    this.reason = reason;
  }
}

export class MalformedReplyError extends NodeError {
  override name = 'MalformedReplyError';

  constructor(node: string, fault: string, details?: Details) {
    const advice = 'Check that it is a Postchain node of the right chain, or choose another.';
    super(node, `sent a reply that cannot be used: ${fault}. ${advice}`, details);
  }
}

export class ReplyTooLargeError extends MalformedReplyError {
  override name = 'ReplyTooLargeError';
}

export class UnknownChainError extends NodeError {
  override name = 'UnknownChainError';

  constructor(node: string, details?: Details) {
    super(
      node,
      "does not know this chain just now. If the node is starting, try again in a moment. If not, check its address and the chain's id (RID) or number.",
      details,
    );
  }
}

export class NoBlockYetError extends NodeError {
  override name = 'NoBlockYetError';

  constructor(node: string) {
    super(
      node,
      'has no block of this chain yet. A new node usually makes the first within a minute, so try again then.',
    );
  }
}

/** A replica takes no transactions, and a proxy may want credentials. */
export class NodeDeclinedError extends NodeError {
  override name = 'NodeDeclinedError';

  constructor(node: string, status: number, details?: Details) {
    super(node, `does not take this request (HTTP ${status}). Choose another node.`, details);
  }
}

export class WrongNetworkError extends NodeError {
  override name = 'WrongNetworkError';

  constructor(node: string, directoryRid: string) {
    super(node, `belongs to another network, whose directory chain is ${directoryRid}. Check its address.`);
  }
}

export class NoMajorityError extends LatchkeyError {
  override name = 'NoMajorityError';

  constructor(agreeing: number, needed: number, asked: number) {
    super(
      `No ${needed} of the ${asked} nodes gave the same answer (at most ${agreeing} did). ` +
        'Some may be down, behind or dishonest. Try again, or check the nodes.',
    );
  }
}

export class RequestRefusedError extends LatchkeyError {
  override name = 'RequestRefusedError';

  constructor(details?: Details) {
    super('The node refused the request. Check what was asked for.', details);
  }
}

export class QueryFailedError extends LatchkeyError {
  override name = 'QueryFailedError';

  constructor(query: string, details?: Details) {
    super(`The chain refused the query ${query}. Check its arguments.`, details);
  }
}

export class QueryNotFoundError extends LatchkeyError {
  override name = 'QueryNotFoundError';

  constructor(query: string, details?: Details) {
    super(
      `The chain has no query named ${query}. Check the name, and that this is the right chain.`,
      details,
    );
  }
}

export class TransactionRefusedError extends LatchkeyError {
  override name = 'TransactionRefusedError';

  constructor(details?: Details) {
    super('The node refused the transaction. Check its operations, arguments and signatures.', details);
  }
}

/** A node that lacks one route serves the others, so this does not count against its health. */
export class MissingRouteError extends LatchkeyError {
  override name = 'MissingRouteError';
}
