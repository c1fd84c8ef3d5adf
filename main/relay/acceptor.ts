import type { Draft } from './batch.ts';
import { getChainId, pubKeyToAddress, type Transaction } from './ids.ts';
import { removedBy } from './items.ts';

export interface AcceptorContext {
  address: string;
  /** The networks that the batch touches. For a removal, their removal histories are among them. */
  chainIds: string[];
}

type Callback = (
  context: AcceptorContext,
  userAddress: string,
  ...transactions: Transaction[]
) => void | Promise<void>;

/** Rules for batches. To refuse one, throw: all of it is then discarded. */
export interface Acceptor {
  acceptBroadcastTx: Callback;
  acceptBroadcastTxRemoval: Callback;
  /** For a batch that this Acceptor accepted, once it is proven that it will never be committed. */
  rollbackTx: Callback;
  rollbackTxRemoval: Callback;
}

/** Accepts everything, and has nothing to undo. Extend it with the callbacks that you need. */
export class DefaultAcceptor implements Acceptor {
  acceptBroadcastTx(..._: Parameters<Callback>): ReturnType<Callback> {}
  acceptBroadcastTxRemoval(..._: Parameters<Callback>): ReturnType<Callback> {}
  rollbackTx(..._: Parameters<Callback>): ReturnType<Callback> {}
  rollbackTxRemoval(..._: Parameters<Callback>): ReturnType<Callback> {}
}

export const CALLBACKS = {
  write: { accept: 'acceptBroadcastTx', rollback: 'rollbackTx' },
  remove: { accept: 'acceptBroadcastTxRemoval', rollback: 'rollbackTxRemoval' },
} as const;

/** An Acceptor's two callbacks for one batch. A removal's `transactions` are the records that it removes. */
export function callbacksFor(acceptor: Acceptor, { owner, kind, items }: Draft, transactions: Transaction[]) {
  const address = pubKeyToAddress(owner);
  const scopes = [...(kind === 'remove' ? items.map(removedBy) : []), ...items];
  const chainIds = [...new Set(scopes.map(({ fingerprint }) => getChainId(address, fingerprint)))];
  const call = (name: keyof Acceptor) => async () => {
    await acceptor[name]({ address, chainIds }, address, ...transactions);
  };
  return { accept: call(CALLBACKS[kind].accept), rollback: call(CALLBACKS[kind].rollback) };
}
