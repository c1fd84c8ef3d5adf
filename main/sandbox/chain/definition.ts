import type { ChainRid } from '../../../shared/ids.ts';
import type { GtvDict } from '../../postchain/gtv/value.ts';
import type { HashVersion } from '../../postchain/merkle.ts';
import type { Operation } from '../../postchain/transaction.ts';
import type { Module } from '../dapp/module.ts';

/** A Postchain configuration. These are the entries that the sandbox obeys; any other is only passed on. */
export type Configuration = {
  features?: { merkle_hash_version: HashVersion };
  gtx: { modules: string[]; max_transaction_size?: number; rell: { modules: string[]; moduleArgs: GtvDict } };
};

export interface ChainDefinition {
  iid: number;
  name: string;
  rid: ChainRid;
  library: 'ft4' | 'ft3' | null;
  modules: Module[];
  configuration: Configuration;
  /** What the admin does in block 1 of a new chain. */
  setUp?: Operation[];
  /** The admin operation by which the faucet pays an account. */
  faucet?: (accountId: Uint8Array) => Operation;
  /** An account that `setUp` registers, for newcomers to pay. */
  shop?: Uint8Array;
  /** Leaves the hash version out of block headers, as nodes from before version 2 do. */
  hasBareHeaders?: boolean;
}
