// The public surface of `latchkey/postchain`. What is exported here is kept in every later release.
export { LatchkeyError } from '../../shared/errors.ts';
export { keySigner, type SignatureProvider, TransactionBuilder } from './builder.ts';
export { type ChainClient, createClient, type Query } from './client.ts';
export { type Directory, openDirectory } from './directory.ts';
export { decodeGtv } from './gtv/decode.ts';
export { encodeGtv } from './gtv/encode.ts';
export { type Gtv, type GtvInput, Int64 } from './gtv/value.ts';
export { type HashVersion, merkleHash } from './merkle.ts';
export type { NetworkOptions } from './options.ts';
export { type Anchoring, isBlockAnchored, proveAnchoring } from './proofs/anchoring.ts';
export { createIccfProof } from './proofs/iccf.ts';
export { proveTransaction } from './proofs/prove.ts';
export { checkReceiptFile, formatReceiptFile } from './proofs/receipt-file.ts';
export { type ProvenTransaction, verifyProof } from './proofs/verify.ts';
export type { Receipt } from './sending.ts';
export { decodeTransaction, type Transaction } from './transaction.ts';
