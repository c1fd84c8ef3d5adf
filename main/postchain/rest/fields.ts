import { hash } from 'node:crypto';
import * as z from 'zod/mini';
import type { IdSchema } from '../../../shared/ids.ts';
import { InvalidSettingError } from '../errors.ts';
import { asId } from '../shapes.ts';

export const hexBytes = z.pipe(
  z.string().check(z.refine((hex) => hex.length % 2 === 0 && !/[^0-9a-f]/i.test(hex), 'must be hex')),
  z.transform((hex): Uint8Array => new Uint8Array(Buffer.from(hex, 'hex'))),
);
const signedBytes = z.pipe(
  z.array(z.int().check(z.gte(-128, { abort: true }), z.lte(127, { abort: true }))),
  z.transform((values): Uint8Array => Uint8Array.from(values)),
);

/** Bytes, as JSON replies carry them: as hex, or from older nodes as a list of signed numbers. */
export const jsonBytes = z.union([hexBytes, signedBytes], 'must be hex');

export function jsonId<Id extends string>(id: IdSchema<Id>) {
  return asId(jsonBytes, id);
}

export const natural = z.int().check(z.nonnegative());

/** Each node keeps its own choice of a block's signatures, so honest nodes agree on all but the witness. */
export function voteKeyWithoutWitness(answer: unknown): string {
  const comparable = (key: string, value: unknown) => {
    if (key === 'witness') return undefined;
    return value instanceof Uint8Array ? hash('sha256', value) : value;
  };
  return hash('sha256', JSON.stringify(answer, comparable));
}

/** A query string of the parameters that are set. */
export function queryString(parameters: Record<string, string | number | boolean | undefined>): string {
  const pairs = Object.entries(parameters).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${typeof value === 'number' ? urlNumber(name, value) : value}`],
  );
  return pairs.length > 0 ? `?${pairs.join('&')}` : '';
}

export function urlNumber(name: string, value: number): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new InvalidSettingError(`The ${name} must be a whole number, zero or more.`);
}
