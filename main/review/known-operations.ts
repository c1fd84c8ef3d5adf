import { z } from 'zod';
import type { ChainRid } from '../../shared/ids.ts';
import { Int64 } from '../postchain/gtv/value.ts';
import { bytes } from '../postchain/shapes.ts';
import type { Operation, TransactionBody } from '../postchain/transaction.ts';
import { FT3_ACCESS_OPERATIONS } from './ft3/access.ts';
import { FT3_ASSET_OPERATIONS } from './ft3/assets.ts';
import { FT4_ACCESS_OPERATIONS } from './ft4/access.ts';
import { FT4_ASSET_OPERATIONS } from './ft4/assets.ts';
import { FT4_CROSS_CHAIN_OPERATIONS } from './ft4/cross-chain.ts';
import { FT4_OPENING_OPERATIONS } from './ft4/opening.ts';
import {
  type ChainProfile,
  defineOperation,
  type KnownOperation,
  type ParsedOperation,
  type Payment,
  UnfitArgumentsError,
} from './operation.ts';
import { STAKING_OPERATIONS } from './staking.ts';

const integer = z.union([z.int(), z.instanceof(Int64)]);

/** Every operation that the wallet can put into words. Access lists their rights in this order. */
export const KNOWN_OPERATIONS: KnownOperation[] = [
  defineOperation({
    name: 'nop',
    args: z.array(z.union([z.null(), integer, bytes, z.string()])).max(1),
    describe: () => null,
  }),
  defineOperation({ name: 'timeb', args: z.tuple([integer, integer.nullable()]), describe: () => null }),
  ...FT4_ASSET_OPERATIONS,
  ...FT4_CROSS_CHAIN_OPERATIONS,
  ...FT4_ACCESS_OPERATIONS,
  ...FT4_OPENING_OPERATIONS,
  ...STAKING_OPERATIONS,
  ...FT3_ASSET_OPERATIONS,
  ...FT3_ACCESS_OPERATIONS,
];

export function findOperation(name: string, chain: ChainProfile): KnownOperation | undefined {
  return KNOWN_OPERATIONS.find((known) => known.name === name && (known.scope?.(chain) ?? true));
}

/** For where the chain cannot be asked: only a scope that goes by the RID holds. */
export function unaskedChain(rid: ChainRid): ChainProfile {
  return { rid, declares: () => false };
}

/** Nothing for an unknown operation. */
export function parseOperation({ name, args }: Operation, chain: ChainProfile): ParsedOperation | undefined {
  const parsed = findOperation(name, chain)?.parse(args);
  if (parsed instanceof UnfitArgumentsError) throw parsed;
  return parsed;
}

/** Each with the index of its operation. Arguments that do not fit pay nobody. */
export function paymentsIn({ chainRid, operations }: TransactionBody): (Payment & { opIndex: number })[] {
  const chain = unaskedChain(chainRid);
  return operations.flatMap(({ name, args }, opIndex) => {
    const parsed = findOperation(name, chain)?.parse(args);
    return parsed && 'payments' in parsed ? parsed.payments.map((each) => ({ ...each, opIndex })) : [];
  });
}
