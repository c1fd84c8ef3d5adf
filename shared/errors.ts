export const MAX_NODE_WORDS = 4000;

/**
 * A failure that was foreseen. Its message is fit to show: it says what happened and what to do.
 * Any other error is a bug.
 */
export class LatchkeyError extends Error {
  override name = 'LatchkeyError';
  /** A node's own message. It is untrusted, so it stays out of `message`. */
  readonly nodeWords: string | undefined;

  constructor(message: string, options: ErrorOptions & { nodeWords?: string | undefined } = {}) {
    super(message, options);
    this.nodeWords = options.nodeWords?.slice(0, MAX_NODE_WORDS);
  }
}

/** An error as plain data, for the window and the database. */
export interface Failure {
  name: string;
  message: string;
  nodeWords?: string | undefined;
}

export function toFailure(error: unknown): Failure {
  if (error instanceof LatchkeyError) {
    return { name: error.name, message: error.message, nodeWords: error.nodeWords };
  }
  const message = error instanceof Error ? error.message : String(error);
  // zod's message is a page of JSON.
  const detail =
    error instanceof Error && error.name.endsWith('ZodError')
      ? 'a value does not have the right form.'
      : message;
  return { name: 'UnexpectedError', message: `Something unexpected went wrong: ${detail}` };
}

/** For catching what can be expected to go wrong. Any other error is a bug, and is thrown again. */
export function expectedFailure(error: unknown): Failure {
  if (error instanceof LatchkeyError) return toFailure(error);
  throw error;
}

/** Such as ENOENT. An error that has none is given as text. */
export function systemCodeOf(error: unknown): string {
  return String(error instanceof Error && 'code' in error ? error.code : error);
}

const NODE_FAILURES = [
  'NodeError',
  'NodeUnreachableError',
  'MalformedReplyError',
  'UnknownChainError',
  'NoBlockYetError',
  'NodeDeclinedError',
  'WrongNetworkError',
  'NoMajorityError',
];

/** Whether a chain's nodes failed, so that the same question may be answered once they are back. */
export function isNodeFailure({ name }: Failure): boolean {
  return NODE_FAILURES.includes(name);
}

/** The names of the failures that logic branches on. Some are stored, so the values never change. */
export const Cause = {
  /** A chain's refusal whose words the wallet does not recognise. */
  refused: 'Refused',
  rateLimited: 'RateLimited',
  lastManager: 'LastManager',
  nothingToRescue: 'NothingToRescueError',
  expired: 'Expired',
  spent: 'Spent',
  superseded: 'Superseded',
  fulfilled: 'Fulfilled',
  reviewAgain: 'ReviewAgainError',
  outOfReach: 'OutOfReachError',
  invalidProof: 'InvalidProofError',
  noProofs: 'NoProofsError',
  undone: 'Undone',
  revived: 'Revived',
  phraseChecksum: 'PhraseChecksumError',
  possiblePassphrase: 'PossiblePassphraseError',
  keystorePassword: 'KeystorePasswordError',
} as const;
