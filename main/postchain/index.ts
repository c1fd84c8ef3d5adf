// The public surface of `latchkey/postchain`. What is exported here is kept in every later release.
export { decodeGtv } from './gtv/decode.ts';
export { encodeGtv } from './gtv/encode.ts';
export { type Gtv, type GtvInput, Int64 } from './gtv/value.ts';
export { type HashVersion, merkleHash } from './merkle.ts';
