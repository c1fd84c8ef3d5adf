import { equalBytes, fromHex } from '../../../../shared/bytes.ts';
import { encodeGtv } from '../../../postchain/gtv/encode.ts';
import { type Transaction, transactionToGtv } from '../../../postchain/transaction.ts';
import { at, bytesToText, ensure } from '../../dapp/errors.ts';
import type { Context, OperationContext } from '../../dapp/module.ts';
import { ensureProof } from '../../network/iccf.ts';
import { argumentsOf, type canceled, type Transfer } from './model.ts';

/** The chain at a place on the route. The source comes before hop 0. */
export function chainAt({ source, hops }: Transfer, hop: number): Uint8Array {
  return hop === -1 ? source : at(hops, hop);
}

export function ensureAtHop({ chainRid }: Context, transfer: Transfer, hop: number): void {
  const expected = chainAt(transfer, hop);
  ensure(
    equalBytes(expected, chainRid),
    `WRONG BLOCKCHAIN: This transaction hop must happen on a chain with blockchain_rid ${bytesToText(expected)}`,
  );
}

/** Demands the proof that the chain at `hop` ran one of these operations for this very transfer. */
export function ensureHopProof(
  context: OperationContext,
  transfer: Transfer,
  hop: number,
  [transaction, index]: [Transaction, number],
  names: string[],
): void {
  const proved = transactionToGtv(transaction);
  ensureProof(context, proved);
  ensure(
    equalBytes(fromHex(transaction.chainRid), chainAt(transfer, hop)),
    `WRONG BLOCKCHAIN: The proved transaction must be of blockchain ${bytesToText(chainAt(transfer, hop))}`,
  );
  const [init = null, initIndex, , , itsHop = hop] =
    hop === -1 ? [proved, index] : argumentsOf(transaction, index, ...names);
  // By bytes: under hash version 1, two transactions can have one hash.
  const isSame = equalBytes(encodeGtv(init), encodeGtv(transactionToGtv(transfer.init)));
  ensure(
    isSame && initIndex === transfer.key.init_op_index && itsHop === hop,
    'INVALID TRANSFER: The proved transaction is not the previous step of this transfer',
  );
}

export function ensureNotYet({ db }: Context, { key }: Transfer, done: typeof canceled, verb: string): void {
  ensure(
    !db.find(done, key),
    `INVALID TRANSACTION: Transaction <${bytesToText(key.init_tx_rid)}> transfer at index <${key.init_op_index}> ` +
      `has already been ${verb} on this chain.`,
  );
}

export function ensureInTime({ time }: Context, { deadline }: Transfer): void {
  ensure(
    time <= deadline,
    `TRANSFER EXPIRED: This transfer has expired at timestamp <${deadline}> (evaluated at timestamp <${time}>). ` +
      'It can only be reverted.',
  );
}

export function ensureExpired({ time }: Context, { deadline }: Transfer): void {
  ensure(
    time > deadline,
    `TRANSFER NOT EXPIRED: This transfer has not yet expired. It can not be reverted before <${deadline}> ` +
      `(evaluated at timestamp <${time}>).`,
  );
}
