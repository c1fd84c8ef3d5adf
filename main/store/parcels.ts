import { deserialize, serialize } from 'node:v8';
import { slicesOf } from '../async/in-slices.ts';
import { mapConcurrently } from '../async/map-concurrently.ts';

const LONG = 100;
const SLICE_SIZE = 25;

/** A long list on its way between main and the worker. Copied in one go, a payout's rows would stall main. */
interface Parcel {
  parcel: Uint8Array<ArrayBuffer>[];
}

export function isLong(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.length > LONG;
}

function isParcel(value: unknown): value is Parcel {
  return typeof value === 'object' && value !== null && 'parcel' in value;
}

/** For the worker, which has nothing else to do meanwhile. */
export const atOnce = {
  pack: (value: unknown) => (isLong(value) ? { parcel: slicesOf(value, SLICE_SIZE).map(serialize) } : value),
  unpack: (value: unknown) => (isParcel(value) ? value.parcel.flatMap(deserialize) : value),
};

/** For main. */
export const gradually = {
  pack: async (value: unknown) =>
    isLong(value) ? { parcel: await mapConcurrently(slicesOf(value, SLICE_SIZE), serialize) } : value,
  unpack: async (value: unknown) =>
    isParcel(value) ? (await mapConcurrently(value.parcel, deserialize)).flat() : value,
};

/** What a message may hand over instead of copying it. */
export function buffersOf(values: unknown[]): ArrayBuffer[] {
  return values.filter(isParcel).flatMap(({ parcel }) => parcel.map(({ buffer }) => buffer));
}
