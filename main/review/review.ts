import * as z from 'zod';
import { toHex } from '../../shared/bytes.ts';
import type { SignerId } from '../../shared/ids.ts';
import type { Review, Warning } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { Int64 } from '../postchain/gtv/value.ts';
import { formatLiteral } from '../postchain/literal/format.ts';
import { bytes } from '../postchain/shapes.ts';
import type { Operation, TransactionBody } from '../postchain/transaction.ts';
import { authorisedAccount, memoOf, namedEvmSigners } from '../tokens/ft4/operations.ts';
import { balanceChanges } from './balances.ts';
import { type Describer, type Description, describer } from './describer.ts';
import type { Facts } from './facts.ts';
import { FT3_ACCESS_DESCRIBERS } from './ft3/access.ts';
import { FT3_ASSET_DESCRIBERS } from './ft3/assets.ts';
import { ACCESS_DESCRIBERS } from './ft4/access.ts';
import { ASSET_DESCRIBERS } from './ft4/assets.ts';
import { CROSSCHAIN_DESCRIBERS } from './ft4/crosschain.ts';
import { describeUnknown } from './unknown.ts';
import { partyOf } from './words.ts';

const integer = z.union([z.int(), z.instanceof(Int64)]);

/** Every operation that the wallet can put into words. */
const DESCRIBERS = new Map<string, Describer>(
  Object.entries({
    nop: describer(z.array(z.union([z.null(), integer, bytes, z.string()])).max(1), () => null),
    timeb: describer(z.tuple([integer, integer.nullable()]), () => null),
    ...ASSET_DESCRIBERS,
    ...ACCESS_DESCRIBERS,
    ...CROSSCHAIN_DESCRIBERS,
    ...FT3_ASSET_DESCRIBERS,
    ...FT3_ACCESS_DESCRIBERS,
  }),
);

/** `evmSigners` are those who will sign an `evm_auth`, which does not name them. */
export function review(body: TransactionBody, facts: Facts, evmSigners: SignerId[] = []): Review {
  const { chainRid, operations } = body;
  const described = describeAll(body, facts).flatMap((each) => each ?? []);
  const signers = [...body.signers.map(toHex), ...operations.flatMap(namedEvmSigners), ...evmSigners];
  const changes = balanceChanges(
    described.flatMap(({ moves }) => moves ?? []),
    facts,
  );
  return {
    chainRid,
    ...(changes.length > 0 && { balanceChanges: changes }),
    effects: described.map(({ sentence, details }) => ({ sentence, details })),
    warnings: distinct(described.flatMap(({ warnings }) => warnings ?? [])),
    signers: [...new Set(signers)].map((id) => partyOf(id, facts)),
    deadline: deadlineOf(operations),
    operations: operations.map(({ name, args }) => ({ name: visible(name), args: args.map(formatLiteral) })),
  };
}

/** One description for each operation. A memo is told with its transfer. */
export function describeAll({ operations }: TransactionBody, facts: Facts): Description[] {
  return operations.map((operation, i) => {
    if (memoOf(operations, i + 2) !== null) return null;
    const describe = DESCRIBERS.get(operation.name) ?? describeUnknown;
    return describe(operation, {
      facts,
      account: authorisedAccount(operations[i - 1]),
      memo: memoOf(operations, i),
    });
  });
}

/** A bound too far off for a `number` is none. */
export function deadlineOf(operations: Operation[]): number | null {
  const until = operations.find(({ name }) => name === 'timeb')?.args[1];
  return typeof until === 'number' ? until : null;
}

function distinct(warnings: Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}
