export { type ConnectOptions, connect } from './connect.ts';
export { BridgeError, errorCode } from './errors.ts';
export type { Notice } from './notices.ts';
export type { Wallet } from './wallet.ts';
