import type * as z from 'zod';
import { describeMismatch } from '../postchain/mismatch.ts';
import { ABORT_EARLY } from '../postchain/shapes.ts';
import { BridgeRefusal } from './errors.ts';

export function parsed<Value>(shape: z.ZodType<Value>, input: unknown): Value {
  const result = shape.safeParse(input, ABORT_EARLY);
  if (result.success) return result.data;
  throw new BridgeRefusal('invalid', `The request is not well formed: ${describeMismatch(result.error)}.`);
}
