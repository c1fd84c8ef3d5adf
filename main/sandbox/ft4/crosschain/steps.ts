import { equalBytes, fromHex } from '../../../../shared/bytes.ts';
import { encodeGtv } from '../../../postchain/gtv/encode.ts';
import { type Transaction, transactionToGtv } from '../../../postchain/transaction.ts';
import { at, demand, shown } from '../../dapp/failure.ts';
import type { Context, OperationContext } from '../../dapp/module.ts';
import { demandProof } from '../../network/iccf.ts';
import { argumentsOf, type canceled, type Transfer } from './model.ts';

/** The chain at a place on the route. The source comes before hop 0. */
export function chainAt({ source, hops }: Transfer, hop: number): Uint8Array {
  return hop === -1 ? source : at(hops, hop);
}

export function demandPlace({ chainRid }: Context, transfer: Transfer, hop: number): void {
  const place = chainAt(transfer, hop);
  demand(
    equalBytes(place, chainRid),
    `WRONG BLOCKCHAIN: This transaction hop must happen on a chain with blockchain_rid ${shown(place)}`,
  );
}

/** Demands the proof that the chain at `hop` ran one of these operations for this very transfer. */
export function demandStep(
  context: OperationContext,
  transfer: Transfer,
  hop: number,
  [transaction, index]: [Transaction, number],
  names: string[],
): void {
  const proved = transactionToGtv(transaction);
  demandProof(context, proved);
  demand(
    equalBytes(fromHex(transaction.chainRid), chainAt(transfer, hop)),
    `WRONG BLOCKCHAIN: The proved transaction must be of blockchain ${shown(chainAt(transfer, hop))}`,
  );
  const [init = null, initIndex, , , itsHop = hop] =
    hop === -1 ? [proved, index] : argumentsOf(transaction, index, ...names);
  // By bytes: under hash version 1, two transactions can have one hash.
  const isSame = equalBytes(encodeGtv(init), encodeGtv(transactionToGtv(transfer.init)));
  demand(
    isSame && initIndex === transfer.key.init_op_index && itsHop === hop,
    'INVALID TRANSFER: The proved transaction is not the previous step of this transfer',
  );
}

export function demandNotYet({ db }: Context, { key }: Transfer, done: typeof canceled, verb: string): void {
  demand(
    !db.find(done, key),
    `INVALID TRANSACTION: Transaction <${shown(key.init_tx_rid)}> transfer at index <${key.init_op_index}> ` +
      `has already been ${verb} on this chain.`,
  );
}

export function demandInTime({ time }: Context, { deadline }: Transfer): void {
  demand(
    time <= deadline,
    `TRANSFER EXPIRED: This transfer has expired at timestamp <${deadline}> (evaluated at timestamp <${time}>). ` +
      'It can only be reverted.',
  );
}

export function demandExpired({ time }: Context, { deadline }: Transfer): void {
  demand(
    time > deadline,
    `TRANSFER NOT EXPIRED: This transfer has not yet expired. It can not be reverted before <${deadline}> ` +
      `(evaluated at timestamp <${time}>).`,
  );
}
