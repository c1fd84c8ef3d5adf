import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import { SignerId } from '../../../shared/ids.ts';
import { STAKE } from '../../../shared/staking.ts';
import { integer } from '../../postchain/gtv/value.ts';
import { ABORT_EARLY, int64, wire } from '../../postchain/shapes.ts';
import type { Operation } from '../../postchain/transaction.ts';

export const DELEGATE = 'staking_delegate';
export const WITHDRAW = 'staking_request_withdrawal';
export const CANCEL_WITHDRAWAL = 'staking_cancel_withdrawal';

const provider = z.nullable(wire(SignerId));

/** Unlike FT4's amounts, a stake is a plain integer. */
export const STAKE_ARGUMENTS = z.tuple([z.pipe(int64, z.bigint().positive()), provider]);
export const DELEGATE_ARGUMENTS = z.tuple([provider]);

export function stakeOperation(amount: bigint, provider: SignerId | null): Operation {
  return { name: STAKE, args: [integer(amount), provider && fromHex(provider)] };
}

export function delegateOperation(provider: SignerId | null): Operation {
  return { name: DELEGATE, args: [provider && fromHex(provider)] };
}

/** What this operation stakes, if it does. */
export function stakedBy({ name, args }: Operation): bigint | undefined {
  return name === STAKE ? STAKE_ARGUMENTS.safeParse(args, ABORT_EARLY).data?.[0] : undefined;
}
