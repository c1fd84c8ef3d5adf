import * as z from 'zod/mini';
import type { IdSchema } from '../../shared/ids.ts';
import { truncated } from '../../shared/text.ts';
import { type Gtv, type GtvDict, Int64, isDict } from './gtv/value.ts';
import { inPlainWords, type Mismatch } from './mismatch.ts';

/** A schema that checks a value and gives it a type. Any of zod's fits. */
export interface Shape<T> {
  safeParse(
    value: unknown,
    options?: object,
  ): { success: true; data: T } | { success: false; error: Mismatch };
}

/**
 * For what comes from outside and may hold a list. Left to itself, zod notes every mismatch, and a list of
 * millions of wrong items then fills the heap. Only the first mismatch is ever shown. A check on a list's
 * small items needs `abort: true` as well. The mismatch is put in plain words.
 */
export const ABORT_EARLY: z.core.ParseContextInternal<z.core.$ZodIssue> = {
  abortEarly: true,
  error: inPlainWords,
};

/**
 * The parts from which schemas of decoded GTV are built. Each takes its own GTV type only. This folder uses zod/mini,
 * since all of zod would nearly double the time that `latchkey/postchain` takes to load.
 */
export const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'must be bytes');
/** Cut if it is too long, and not refused: one bad item must not hide the rest of a list. */
export const shortText = z.pipe(
  z.string(),
  z.transform((text) => truncated(text)),
);
export const flag = z.pipe(
  z.literal([0, 1]),
  z.transform((value) => value === 1),
);
export const int64 = z.union([
  z.pipe(
    z.int(),
    z.transform((value) => BigInt(value)),
  ),
  z.pipe(
    z.instanceof(Int64),
    z.transform(({ value }) => value),
  ),
]);
export const anyGtv = z.custom<Gtv>((value) => value !== undefined, 'is missing');
export const dict = z.pipe(
  anyGtv,
  z.custom<GtvDict>((value) => isDict(value), 'must be a dict'),
);

/** An id in one of its spellings. */
export function asId<Id extends string>(spelling: z.core.$ZodType<string | Uint8Array>, id: IdSchema<Id>) {
  return z.pipe(spelling, id);
}

/** An id that must come as bytes. Hex text in its place would hash to something else. */
export function wire<Id extends string>(id: IdSchema<Id>) {
  return asId(bytes, id);
}
