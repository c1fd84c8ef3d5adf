import { deserialize, serialize } from 'node:v8';
import { slicesOf } from './in-slices.ts';
import { mapConcurrently } from './map-concurrently.ts';

const LONG = 100;
const SLICE_SIZE = 50;

/** A long list on its way between main and a worker. Copied in one go, a payout's rows would stall main. */
export interface Parcel {
  parcel: Uint8Array<ArrayBuffer>[];
}

export function isLong(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.length > LONG;
}

export function isParcel(value: unknown): value is Parcel {
  return typeof value === 'object' && value !== null && 'parcel' in value;
}

/** For a worker, which has nothing else to do meanwhile. */
export const atOnce = {
  pack: (items: unknown[]): Parcel => ({ parcel: slicesOf(items, SLICE_SIZE).map(serialize) }),
  unpack: ({ parcel }: Parcel) => parcel.flatMap(deserialize),
};

/** For main. */
export const gradually = {
  pack: async (items: unknown[]): Promise<Parcel> => ({
    parcel: await mapConcurrently(slicesOf(items, SLICE_SIZE), serialize),
  }),
  unpack: async ({ parcel }: Parcel) => (await mapConcurrently(parcel, deserialize)).flat(),
};

/** What a message may hand over instead of copying it. */
export function buffersOf(values: unknown[]): ArrayBuffer[] {
  return values.filter(isParcel).flatMap(({ parcel }) => parcel.map(({ buffer }) => buffer));
}
