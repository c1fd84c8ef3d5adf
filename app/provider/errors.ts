import { ERROR_CODES, type ErrorCode, type WireError } from '../../shared/bridge.ts';
import { LatchkeyError } from '../../shared/errors.ts';

export interface RequestFile {
  name: string;
  text: string;
}

export class BridgeError extends LatchkeyError {
  override name = 'BridgeError';
  readonly code: ErrorCode;
  /** Set once a transaction has been signed and sent. It may still land. */
  readonly txRid: string | undefined;
  /** Set if the request never reached the wallet. The user can open this in Latchkey instead. */
  file: RequestFile | undefined;

  constructor({ code, message, txRid }: WireError) {
    super(message);
    this.code = code;
    this.txRid = txRid;
  }

  override toString(): string {
    return `${this.name} [${this.code}]: ${this.message}`;
  }
}

/** Why a request failed, also where @chromia/ft4 has wrapped the error, or postchain-client kept only its text. */
export function errorCode(error: unknown): ErrorCode | undefined {
  if (error instanceof BridgeError) return error.code;
  if (!(error instanceof Error)) return undefined;
  if ('originalError' in error) return errorCode(error.originalError);
  return ERROR_CODES.find((code) => error.message.startsWith(`BridgeError [${code}]`));
}

export function invalid(message: string): BridgeError {
  return new BridgeError({ code: 'invalid', message });
}
