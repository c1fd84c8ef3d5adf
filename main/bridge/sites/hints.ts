import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { HINT_QUERIES } from '../../../shared/extension.ts';
import { decodeBoundedGtv } from '../../postchain/gtv/decode.ts';
import { ABORT_EARLY, anyGtv } from '../../postchain/shapes.ts';
import type { Operation } from '../../postchain/transaction.ts';

const args = z.array(anyGtv);
const call = z.tuple([z.string(), args]).transform(([name, args]): Operation => ({ name, args }));
const operationQuery = z
  .tuple([z.literal(HINT_QUERIES.operation), z.object({ op_name: z.string(), op_args: args.nullish() })])
  .transform(([, { op_name, op_args }]): Operation => ({ name: op_name, args: op_args ?? [] }));
const registrationQuery = z
  .tuple([
    z.literal(HINT_QUERIES.registration),
    z.object({ strategy_operation: call, register_account_operation: call }),
  ])
  .transform(([, asked]) => [asked.strategy_operation, asked.register_account_operation]);

/** What a page says that it has asked its node for, newest first. It can make up any of it. */
export interface Hints {
  operations: Operation[];
  /** Each is a strategy and the operation that registers. */
  registrations: Operation[][];
}

/** One that cannot be read is one hint fewer. */
export function readHints(queries: string[]): Hints {
  const decoded = queries.map((hex) => {
    try {
      return decodeBoundedGtv(fromHex(hex));
    } catch (error) {
      if (error instanceof LatchkeyError) return null;
      throw error;
    }
  });
  const all = <Hint>(shape: z.ZodType<Hint>) =>
    decoded.map((query) => shape.safeParse(query, ABORT_EARLY).data).filter((hint) => hint !== undefined);
  return { operations: all(operationQuery), registrations: all(registrationQuery) };
}
