import { findCallable } from '../../../shared/rell.ts';
import type { Chain } from '../../chain.ts';
import { type HashVersion, merkleHash } from '../../postchain/merkle.ts';
import { readStructure } from '../../postchain/structure.ts';
import type { Operation } from '../../postchain/transaction.ts';

/** As in FT4's guide, from which apps copy it: the admin adds a code's hash, and the code opens one account. */
const ADD_VOUCHER = 'add_voucher';

export async function offersVouchers({ client }: Chain): Promise<boolean> {
  const { parameters } = findCallable(await readStructure(client), 'operation', ADD_VOUCHER);
  return parameters.map(({ type }) => type.kind).join() === 'byte_array';
}

export function voucherOperation(code: string, version: HashVersion): Operation {
  return { name: ADD_VOUCHER, args: [merkleHash(code, version)] };
}
