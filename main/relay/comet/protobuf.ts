const VARINT = 0;
const FIXED_64 = 1;
const LENGTH_DELIMITED = 2;
const NOTHING = new Uint8Array();

// Just enough protobuf to rebuild what CometBFT hashes and signs. A scalar that is zero or empty is left out.

export function integerField(field: number, value: number | string): Uint8Array {
  return BigInt(value) === 0n ? NOTHING : Buffer.concat([tag(field, VARINT), varint(BigInt(value))]);
}

export function fixed64Field(field: number, value: number | string): Uint8Array {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64LE(BigInt(value));
  return BigInt(value) === 0n ? NOTHING : Buffer.concat([tag(field, FIXED_64), bytes]);
}

export function bytesField(field: number, bytes: Uint8Array): Uint8Array {
  return bytes.length === 0 ? NOTHING : messageField(field, bytes);
}

/** A nested message is written even when it is empty. */
export function messageField(field: number, ...fields: Uint8Array[]): Uint8Array {
  return Buffer.concat([tag(field, LENGTH_DELIMITED), withLength(message(...fields))]);
}

export function message(...fields: Uint8Array[]): Uint8Array {
  return Buffer.concat(fields);
}

export function withLength(bytes: Uint8Array): Uint8Array {
  return Buffer.concat([varint(BigInt(bytes.length)), bytes]);
}

function tag(field: number, wireType: number): Uint8Array {
  return varint(BigInt(field * 8 + wireType));
}

function varint(value: bigint): Uint8Array {
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, value);
  for (; rest > 0x7fn; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  return Uint8Array.of(...bytes, Number(rest));
}
