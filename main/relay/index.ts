// The public surface of `latchkey/relay`. What is exported here is kept in every later release.
export { LatchkeyError } from '../../shared/errors.ts';
export type { RelaySet } from '../../shared/relays.ts';
export { type Acceptor, type AcceptorContext, DefaultAcceptor } from './acceptor.ts';
export { type MasterSigner, masterSigner } from './batch.ts';
export { type BroadcastContext, type Client, DefaultClient } from './client/client.ts';
export type { RelayRecord } from './client/reading.ts';
export type { BroadcastStatus } from './client/reporter.ts';
export {
  getChainId,
  getFingerprint,
  pubKeyToAddress,
  rawTxToTransaction,
  type Transaction,
  transactionToRawTx,
} from './ids.ts';
export { checkReceipt } from './receipt.ts';
export { parseRelaySet } from './relay-set.ts';
export { DefaultServer, type Server } from './server/server.ts';
