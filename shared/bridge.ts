/** What the wallet and `latchkey/provider` say to each other. Ids, keys and signatures are hex. */

export const BRIDGE_PORT = 7745;
export const BRIDGE_PATH = '/v1';

export const ERROR_CODES = [
  'rejected',
  'expired',
  'locked',
  'cancelled',
  'not-paired',
  'not-granted',
  'forbidden',
  'not-found',
  'invalid',
  'too-large',
  'too-many',
  'already-signed',
  'spent',
  'stale',
  'chain-unavailable',
  'chain-refused',
  'unconfirmed',
  'unreachable',
  'internal',
] as const;
export type ErrorCode = (typeof ERROR_CODES)[number];

export interface WireError {
  code: ErrorCode;
  message: string;
  /** Set once a transaction has been signed and sent. It may still land. */
  txRid?: string | undefined;
}

/** Its arguments are Rell literals. */
export interface WireOperation {
  name: string;
  args: string[];
}

export interface WireTransaction {
  chain: string;
  operations: WireOperation[];
  signers?: string[] | undefined;
  signatures?: string[] | undefined;
}

export const REQUEST_FILE = { format: 'latchkey-request', version: 1 } as const;

export interface SharedAccount {
  chain: string;
  /** Of a key that has no account on the chain, the id that it would open. */
  id: string;
  /** Public keys and EVM addresses. */
  keys: string[];
}

export interface Results {
  pair: { token: string };
  sign: { txRid: string; transaction: string; signatures: Record<string, string>; awaited: string[] };
  send: { txRid: string; transaction: string; height: number };
  'evm-sign': { message: string; r: string; s: string; v: number };
  login: Results['send'];
  /** What that command prints with `--json`. */
  command: object;
  /** An `unknown` batch may still commit, and the wallet keeps following it. */
  broadcast: { batchId: string } & (
    | { state: 'committed'; receipt: string }
    | { state: 'failed'; message: string }
    | { state: 'unknown' }
  );
}

export type TicketState<Result> =
  /** `code` is a pairing's, `locked` a request's. */
  | { state: 'waiting'; code?: string; locked?: boolean }
  /** Approved. The requester's own key must sign this digest before the wallet can send. */
  | { state: 'countersign'; txRid: string }
  /** A broadcast has no `txRid`. */
  | { state: 'sending'; txRid?: string | undefined }
  | { state: 'done'; result: Result }
  | { state: 'failed'; error: WireError };

/** A pairing or a request, as its requester sees it. */
export type WireTicket<Result, News = object> = {
  id: string;
  expiresAt: number;
  /** What a command has told so far. */
  news?: News | undefined;
} & TicketState<Result>;
