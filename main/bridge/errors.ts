import type { ErrorCode, WireError } from '../../shared/bridge.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { NodeError, NoMajorityError } from '../postchain/errors.ts';
import { NoQuorumError } from '../relay/client/health.ts';
import { RequestRejectedError, StaleRequestError } from '../signing/approvals.ts';
import { SpentTransactionError } from '../signing/external.ts';
import { TooManySignersError } from '../signing/signer-limit.ts';
import { ChainNotOnError } from '../wallet/chains/chains.ts';

/** A failure in the words that a requester gets. */
export class BridgeRefusal extends LatchkeyError {
  override name = 'BridgeRefusal';
  readonly code: ErrorCode;
  readonly txRid: string | undefined;

  constructor(code: ErrorCode, message: string, txRid?: string) {
    super(message);
    this.code = code;
    this.txRid = txRid;
  }
}

/** Which nodes the user asks is no business of an app, so their failures are told without their words. */
export function toWireError(error: unknown, report: (error: unknown) => void): WireError {
  if (error instanceof BridgeRefusal) return { code: error.code, message: error.message, txRid: error.txRid };
  if (error instanceof NodeError || error instanceof NoMajorityError || error instanceof ChainNotOnError) {
    return {
      code: 'chain-unavailable',
      message: 'The wallet cannot read that chain now. Nothing was signed.',
    };
  }
  if (error instanceof NoQuorumError) {
    return { code: 'chain-unavailable', message: 'Too few relays answer now. Nothing was signed.' };
  }
  if (error instanceof RequestRejectedError) return { code: 'rejected', message: error.message };
  if (error instanceof StaleRequestError) return { code: 'stale', message: error.message };
  if (error instanceof SpentTransactionError) return { code: 'spent', message: error.message };
  if (error instanceof TooManySignersError) return { code: 'too-large', message: error.message };
  if (error instanceof LatchkeyError) return { code: 'invalid', message: error.message };
  report(error);
  return { code: 'internal', message: 'Something unexpected went wrong in the wallet.' };
}
