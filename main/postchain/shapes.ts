import * as z from 'zod';
import { truncated } from '../../shared/text.ts';
import { type Gtv, Int64, isDict } from './gtv/value.ts';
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

/** The parts from which schemas of decoded GTV are built. Each takes its own GTV type only. */
export const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'must be bytes');
/** Cut if it is too long, and not refused: one bad item must not hide the rest of a list. */
export const shortText = z.string().transform((text) => truncated(text));
export const flag = z.literal([0, 1]).transform((value) => value === 1);
export const int64 = z.union([
  z.int().transform(BigInt),
  z.instanceof(Int64).transform(({ value }) => value),
]);
export const anyGtv = z.custom<Gtv>((value) => value !== undefined, 'is missing');
export const dict = anyGtv.refine(isDict, 'must be a dict');

/** An id that must come as bytes. Hex text in its place would hash to something else. */
export function wire<Id extends z.ZodType<string, string | Uint8Array>>(id: Id) {
  const given: z.ZodType<string | Uint8Array, Uint8Array> = bytes;
  return given.pipe(id);
}
